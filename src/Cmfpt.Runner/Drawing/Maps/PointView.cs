using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Lays points flat, and finds the part of the plane that their map should show.</summary>
internal static class PointView
{
    private const double Strays = 0.005,
        LongestShape = 20;

    /// <summary>Projects degrees in place. The view leaves out a few points that would shrink the rest.</summary>
    public static OxyRect Of(ScreenPoint[] places, bool inDegrees, int[] shown)
    {
        if (inDegrees)
        {
            Func<ScreenPoint, ScreenPoint> project = Projection([.. shown.Select(node => places[node])]);
            Array.ConvertAll(places, place => project(place)).CopyTo(places, 0);
        }

        var (left, right) = Range([.. shown.Select(node => places[node].X)]);
        var (foot, top) = Range([.. shown.Select(node => places[node].Y)]);
        double longer = Math.Max(right - left, top - foot) is > 0 and var length ? length : 1,
            wide = Math.Max(right - left, longer / LongestShape),
            tall = Math.Max(top - foot, longer / LongestShape);
        return new((left + right - wide) / 2, (foot + top - tall) / 2, wide, tall);
    }

    /// <summary>Equirectangular, cut at the widest gap in longitude; or around a pole, as seen from above it.</summary>
    private static Func<ScreenPoint, ScreenPoint> Projection(ScreenPoint[] shown)
    {
        int[] meridians = [.. shown.Select(place => (int)Eastward(place.X, 0)).Distinct().Order()];
        var (west, east) = meridians.Zip([.. meridians[1..], meridians[0] + 360]).MaxBy(gap => gap.Second - gap.First);
        var (south, north) = (shown.Min(place => place.Y), shown.Max(place => place.Y));
        if (east - west < 180 && (south > 50 || north < -50))
        {
            int pole = Math.Sign(north);
            return place =>
                new(
                    (90 - (pole * place.Y)) * double.SinPi(place.X / 180),
                    (place.Y - (90 * pole)) * double.CosPi(place.X / 180)
                );
        }

        double cut = east - west < 30 ? -180 : (west + 1 + east) / 2.0,
            squeeze = Math.Max(0.01, double.CosPi((south + north) / 360));
        return place => new(squeeze * Eastward(place.X, cut), place.Y);
    }

    private static double Eastward(double longitude, double from) =>
        longitude - (360 * Math.Floor((longitude - from) / 360));

    private static (double Least, double Most) Range(double[] values)
    {
        Array.Sort(values);
        int few = (int)(Strays * values.Length);
        var (low, high) = (values[few], values[^(few + 1)]);
        double room = (high - low) / 4;
        return (values.First(value => value >= low - room), values.Last(value => value <= high + room));
    }
}
