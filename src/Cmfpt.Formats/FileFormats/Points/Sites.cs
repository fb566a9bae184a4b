namespace Cmfpt.Formats;

/// <summary>
/// The distinct places of some points, in the order of their coordinates, so that the order of the rows decides no
/// tie. The points at one place are in the order of their lots.
/// </summary>
internal sealed class Sites
{
    private readonly int[] starts,
        points;

    public Sites(double[] x, double[] y, bool inDegrees, Func<int, ulong> lotOf)
    {
        var sorted = new (double X, double Y)[x.Length];
        for (int point = 0; point < x.Length; point++)
        {
            sorted[point] = inDegrees ? Rounded(x[point], y[point]) : (Flushed(x[point]), Flushed(y[point]));
        }

        points = Sort(sorted);
        starts = [.. Enumerable.Range(0, x.Length).Where(at => at == 0 || sorted[at] != sorted[at - 1]), x.Length];
        (AreOnSphere, Places) = (inDegrees, new Place[starts.Length - 1]);
        for (int site = 0; site < Count; site++)
        {
            var (east, north) = sorted[starts[site]];
            Places[site] = inDegrees ? Place.OnSphere(east, north) : new(east, north);
            if (this[site].Length > 1)
            {
                Span<int> here = points.AsSpan(starts[site]..starts[site + 1]);
                Array.ConvertAll(here.ToArray(), point => (lotOf(point), point)).AsSpan().Sort(here);
            }
        }
    }

    public bool AreOnSphere { get; }

    public Place[] Places { get; }

    public int Count => Places.Length;

    /// <summary>The points at a site.</summary>
    public ReadOnlySpan<int> this[int site] => points.AsSpan(starts[site]..starts[site + 1]);

    /// <summary>A number that looks random, and is the same for the same two numbers.</summary>
    public static ulong Scatter(long one, long other)
    {
        ulong bits = ((ulong)one * 0x9E3779B97F4A7C15) + ((ulong)other * 0xD1B54A32D192ED03) + 1;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Sorts by x and then by y, as plain numbers sort much faster than pairs. Returns the order.</summary>
    private static int[] Sort((double X, double Y)[] places)
    {
        int[] order = [.. Enumerable.Range(0, places.Length)];
        double[] x = Array.ConvertAll(places, place => place.X);
        Array.Sort(x, order);
        double[] y = Array.ConvertAll(order, point => places[point].Y);
        for (int start = 0, end = 1; end <= x.Length; end++)
        {
            if (end == x.Length || x[end] != x[start])
            {
                Array.Sort(y, order, start, end - start);
                start = end;
            }
        }

        for (int at = 0; at < places.Length; at++)
        {
            places[at] = (x[at], y[at]);
        }

        return order;
    }

    /// <summary>Smaller numbers would underflow in the exact tests.</summary>
    private static double Flushed(double value) => Math.Abs(value) < 1e-40 ? 0 : value;

    /// <summary>
    /// To about 0.01 mm, so that distinct places stay so in any projection. Each pole is one place, and so are
    /// longitudes a full turn apart.
    /// </summary>
    private static (double, double) Rounded(double longitude, double latitude)
    {
        const int Bits = 33;
        latitude = Math.ScaleB(Math.Round(Math.ScaleB(latitude, Bits)), -Bits);
        int bits = Bits + Math.ILogB(Math.Max(1e-30, double.CosPi(latitude / 180)));
        longitude = Math.ScaleB(Math.Round(Math.ScaleB(Math.IEEERemainder(longitude, 360), bits)), -bits);
        return (Math.Abs(longitude) >= 180 ? -180 : longitude, latitude);
    }
}
