namespace Cmfpt.Formats;

/// <summary>
/// A k-d tree of distinct points, held as their order. Each range is halved at its middle, across its longest side.
/// </summary>
internal sealed class PointTree
{
    public const int Leaf = 3;
    private const int Scanned = 12;

    private readonly Entry[] entries;
    private readonly (int Axis, double At)[] cuts;

    public PointTree(IEnumerable<Place> places, CancellationToken cancellation)
    {
        entries = [.. places.Select((place, index) => new Entry(place, index))];
        cuts = new (int, double)[entries.Length];
        Halve(0, entries.Length, cancellation);
    }

    public int Count => entries.Length;

    /// <summary>The point at a position in the tree's order.</summary>
    public (Place Place, int Index) this[int position] => (entries[position].Place, entries[position].Index);

    public static int Middle(int start, int end) => start + ((end - start) / 2);

    /// <summary>The order along an axis. In the plane, that along y is that along x after a quarter turn.</summary>
    public static bool Precedes(in Place one, in Place other, int axis) =>
        one[axis] != other[axis] ? one[axis] < other[axis]
        : one.X != other.X ? one.X > other.X
        : one.Y != other.Y ? one.Y < other.Y
        : one.Z < other.Z;

    public int AxisAt(int middle) => cuts[middle].Axis;

    public void Search(in Place from, Visitor search) => Search(from, search, 0, Count, default);

    /// <summary>The gap is that from the point to the range's box, along each axis.</summary>
    private void Search(in Place from, Visitor search, int start, int end, in Place gap)
    {
        if (end - start <= Scanned)
        {
            for (int position = start; position < end; position++)
            {
                if ((entries[position].Place - from).Square is var square && square <= search.SquaredReach)
                {
                    search.See(position, square);
                }
            }

            return;
        }

        int middle = Middle(start, end);
        var (axis, at) = cuts[middle];
        double beyond = from[axis] - at;
        Search(from, search, beyond < 0 ? start : middle, beyond < 0 ? middle : end, gap);
        Place far = new(axis == 0 ? beyond : gap.X, axis == 1 ? beyond : gap.Y, axis == 2 ? beyond : gap.Z);
        if (far.Square <= search.SquaredReach)
        {
            Search(from, search, beyond < 0 ? middle : start, beyond < 0 ? end : middle, far);
        }
    }

    private void Halve(int start, int end, CancellationToken cancellation)
    {
        if (end - start <= Leaf)
        {
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        var (least, most) = (entries[start].Place, entries[start].Place);
        foreach (ref readonly Entry entry in entries.AsSpan(start..end))
        {
            var (x, y, z) = entry.Place;
            least = new(double.MinNative(least.X, x), double.MinNative(least.Y, y), double.MinNative(least.Z, z));
            most = new(double.MaxNative(most.X, x), double.MaxNative(most.Y, y), double.MaxNative(most.Z, z));
        }

        Place size = most - least;
        int middle = Middle(start, end),
            axis = size.Z > Math.Max(size.X, size.Y) ? 2 : size.Y > size.X ? 1 : 0;
        Select(start, end - 1, middle, axis);
        cuts[middle] = (axis, entries[middle].Place[axis]);
        Halve(start, middle, cancellation);
        Halve(middle, end, cancellation);
    }

    /// <summary>Quickselect. Its pivots are scattered, so that no order of the points makes it slow.</summary>
    private void Select(int first, int last, int wanted, int axis)
    {
        while (first < last)
        {
            int lot = first + (int)(Sites.Scatter(first, last) % (ulong)(last - first + 1)),
                below = first;
            (entries[lot], entries[last]) = (entries[last], entries[lot]);
            Place pivot = entries[last].Place;
            double key = pivot[axis];

            // Swapping every entry costs less than a branch that goes either way.
            foreach (ref Entry next in entries.AsSpan(first..last))
            {
                Entry entry = next;
                double value = entry.Place[axis];
                (next, entries[below]) = (entries[below], entry);
                below += value == key ? (Precedes(entry.Place, pivot, axis) ? 1 : 0) : Convert.ToInt32(value < key);
            }

            (entries[below], entries[last]) = (entries[last], entries[below]);
            (first, last) = (below <= wanted ? below + 1 : first, below >= wanted ? below - 1 : last);
        }
    }

    /// <summary>Is shown the positions of the points within its reach, which it may narrow.</summary>
    public abstract class Visitor
    {
        public double SquaredReach { get; protected set; }

        public abstract void See(int position, double squaredDistance);
    }

    private readonly record struct Entry(Place Place, int Index);
}
