using System.Globalization;

namespace Cmfpt.Formats;

/// <summary>Which points are joined. Distances are in km for degrees, and else in the points' units.</summary>
public sealed record Neighbours
{
    private readonly string name;

    private Neighbours(string name) => this.name = name;

    /// <summary>The sides of the Delaunay triangles: points whose Voronoi cells touch.</summary>
    public static Neighbours Delaunay { get; } = new("delaunay");

    /// <summary>The cells of a grid that touch, by <see cref="ReadOptions.Contiguity"/>. Its steps are found.</summary>
    public static Neighbours Grid { get; } = new("grid");

    internal int? Count { get; private init; }

    internal double? Distance { get; private init; }

    /// <summary>Two points are joined if either is among the <paramref name="count"/> nearest to the other.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is below 1.</exception>
    public static Neighbours Nearest(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return new($"knn:{count.ToString(CultureInfo.InvariantCulture)}") { Count = count };
    }

    /// <summary>Two points are joined if they are no farther apart than <paramref name="distance"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The distance is not above 0.</exception>
    public static Neighbours Within(double distance) =>
        distance > 0
            ? new($"radius:{distance.ToString(CultureInfo.InvariantCulture)}") { Distance = distance }
            : throw new ArgumentOutOfRangeException(nameof(distance), distance, "The distance must be above 0.");

    /// <summary>As the command takes it: <c>delaunay</c>, <c>knn:6</c>, <c>radius:2.5</c> or <c>grid</c>.</summary>
    public override string ToString() => name;
}
