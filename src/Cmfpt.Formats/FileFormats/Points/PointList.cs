using System.Collections;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>The points of the nodes, longitude first if in degrees. A shape is made only when asked for.</summary>
internal sealed class PointList(double[] x, double[] y, bool inDegrees) : IReadOnlyList<Geometry>
{
    /// <summary>The mean radius of the Earth, in km.</summary>
    private const double Radius = 6371.0088;

    public double[] X => x;

    public double[] Y => y;

    public bool InDegrees => inDegrees;

    public int Count => x.Length;

    public Geometry this[int index] => new Point(x[index], y[index]);

    public Place At(int point) => inDegrees ? Place.OnSphere(x[point], y[point]) : new(x[point], y[point]);

    public double Distance(int one, int other) => Distance((At(one) - At(other)).Square);

    /// <summary>The distance, in km on the sphere, of two places whose straight line has this squared length.</summary>
    public double Distance(double square) =>
        inDegrees ? 2 * Radius * Math.Asin(Math.Min(1, Math.Sqrt(square) / 2)) : Math.Sqrt(square);

    /// <summary>The reverse, with room for rounding, so that 0.3 and 0.4 are within 0.1 of each other.</summary>
    public double SquaredReach(double distance)
    {
        double reach = inDegrees
            ? (2 * Math.Sin(Math.Min(distance / Radius, Math.PI) / 2)) + 1e-11
            : distance + (1e-15 * (distance + x.Max(Math.Abs) + y.Max(Math.Abs)));
        return reach * reach;
    }

    public IEnumerator<Geometry> GetEnumerator() => Enumerable.Range(0, Count).Select(at => this[at]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
