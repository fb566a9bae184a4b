using System.Text.Json;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>The shared arcs of a TopoJSON file, from which its polygons are put together.</summary>
internal sealed class Topology
{
    // In a sound file an arc borders two polygons. Without a cap, a small file could repeat a long arc without end.
    private const int UsesPerArc = 16;
    private static readonly GeometryFactory Factory = new();
    private readonly Coordinate[][] arcs;
    private long pointsLeft;

    public Topology(JsonElement root)
    {
        JsonElement transform = root.Member("transform");
        arcs = [.. root.GetProperty("arcs").EnumerateArray().Select(arc => Decode(arc, transform))];
        pointsLeft = 1_000_000 + (UsesPerArc * arcs.Sum(arc => (long)arc.Length));
    }

    /// <summary>The arcs of each outline that has been made.</summary>
    public List<List<int>> ArcsUsed { get; } = [];

    public Geometry Outline(JsonElement geometry)
    {
        ArcsUsed.Add([]);
        return Cells.Text(geometry.Member("type")).ToLowerInvariant() switch
        {
            "" => Polygon.Empty,
            "polygon" => Area(geometry.GetProperty("arcs")),
            "multipolygon" => Factory.CreateMultiPolygon([
                .. geometry.GetProperty("arcs").EnumerateArray().Select(Area),
            ]),
            var other => throw new InvalidDataException(
                $"It holds a {Phrases.Short(other)}, and only polygons have neighbours."
            ),
        };
    }

    /// <summary>With a transform, each point is a step on a grid from the point before.</summary>
    private static Coordinate[] Decode(JsonElement arc, JsonElement transform)
    {
        if (transform.ValueKind != JsonValueKind.Object)
        {
            return [.. arc.EnumerateArray().Select(Point)];
        }

        Coordinate scale = Point(transform.GetProperty("scale")),
            shift = Point(transform.GetProperty("translate"));
        double x = 0,
            y = 0;
        return
        [
            .. arc.EnumerateArray()
                .Select(Point)
                .Select(step => new Coordinate(
                    ((x += step.X) * scale.X) + shift.X,
                    ((y += step.Y) * scale.Y) + shift.Y
                )),
        ];
    }

    private static Coordinate Point(JsonElement pair) => new(pair[0].GetDouble(), pair[1].GetDouble());

    private Polygon Area(JsonElement rings) =>
        rings.EnumerateArray().Select(Ring).ToArray() is [var shell, .. var holes]
            ? Factory.CreatePolygon(shell, holes)
            : Polygon.Empty;

    /// <summary>Arc ~i is arc i backwards. Each arc starts where the last ended.</summary>
    private LinearRing Ring(JsonElement indices)
    {
        List<Coordinate> points = [];
        foreach (int index in indices.EnumerateArray().Select(index => index.GetInt32()))
        {
            ArcsUsed[^1].Add(index < 0 ? ~index : index);
            Coordinate[] arc = arcs.ElementAtOrDefault(ArcsUsed[^1][^1])
                ?? throw new InvalidDataException("A polygon names an arc that is not there.");
            points.AddRange((index < 0 ? Enumerable.Reverse(arc) : arc).Skip(points.Count > 0 ? 1 : 0));
            pointsLeft =
                pointsLeft >= arc.Length
                    ? pointsLeft - arc.Length
                    : throw new InvalidDataException("Its arcs are used too many times.");
        }

        // Quantisation can shrink a small island to a line or a point.
        while (points.Count > 0 && (points.Count < 4 || !points[^1].Equals2D(points[0])))
        {
            points.Add(points[0]);
        }

        return Factory.CreateLinearRing([.. points]);
    }
}
