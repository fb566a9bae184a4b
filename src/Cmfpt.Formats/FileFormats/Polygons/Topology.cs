using System.Globalization;
using System.Text.Json;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>The shared arcs of a TopoJSON file, from which its polygons are put together.</summary>
internal sealed class Topology
{
    // In a sound file an arc borders two polygons. Without a cap, a small file could repeat a long arc without end.
    private const int UsesPerArc = 16;
    private readonly Coordinate[][] arcs;
    private readonly JsonElement transform;
    private long pointsLeft;

    public Topology(JsonElement root)
    {
        transform = root.Member("transform");
        arcs = [.. root.GetProperty("arcs").EnumerateArray().Select(arc => Decode(arc.EnumerateArray(), transform))];
        pointsLeft = 1_000_000 + (UsesPerArc * arcs.Sum(arc => (long)arc.Length));
    }

    /// <summary>The arcs of each outline that has been made.</summary>
    public List<List<int>> ArcsUsed { get; } = [];

    /// <summary>With a transform, each point is a step on a grid from the point before.</summary>
    private static Coordinate[] Decode(IEnumerable<JsonElement> arc, JsonElement transform)
    {
        if (transform.ValueKind != JsonValueKind.Object)
        {
            return [.. arc.Select(Point)];
        }

        Coordinate scale = Point(transform.GetProperty("scale")),
            shift = Point(transform.GetProperty("translate"));
        double x = 0,
            y = 0;
        return
        [
            .. arc.Select(Point)
                .Select(step => new Coordinate(
                    ((x += step.X) * scale.X) + shift.X,
                    ((y += step.Y) * scale.Y) + shift.Y
                )),
        ];
    }

    public static Coordinate Point(JsonElement pair) => new(Number(pair[0]), Number(pair[1]));

    /// <summary>Whether it is a number, which a program that read a table may have left in quotes.</summary>
    public static bool IsNumber(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number || Quoted(value) is not null;

    /// <summary>A point on its own is on the grid too, but is no step.</summary>
    public Coordinate Position(JsonElement pair) => Decode([pair], transform)[0];

    /// <summary>Arc ~i is arc i backwards. Each arc starts where the last ended.</summary>
    public List<Coordinate> Ring(JsonElement indices)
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

        return points;
    }

    private static double Number(JsonElement value) => Quoted(value) ?? value.GetDouble();

    private static double? Quoted(JsonElement value) =>
        value.ValueKind == JsonValueKind.String
        && double.TryParse(value.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : null;
}
