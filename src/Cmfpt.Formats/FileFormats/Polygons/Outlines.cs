using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>Makes shapes of points, alike for every format. Small flaws do not change who borders whom.</summary>
internal static class Outlines
{
    private static readonly Point Other = new(0, 0);

    /// <summary>Stands for any shape that is no area and no single point: only whether it has points matters.</summary>
    public static Geometry Stray(bool hasPoints) => hasPoints ? Other : Polygon.Empty;

    public static bool IsPoint(Geometry shape) => shape is Point && !ReferenceEquals(shape, Other);

    public static Geometry At(double x, double y, double z = double.NaN) =>
        !double.IsFinite(x + y) ? Polygon.Empty
        : double.IsNaN(z) ? new Point(x, y)
        : new Point(x, y, z);

    /// <summary>A shell and its holes.</summary>
    public static Polygon Area(IEnumerable<IEnumerable<Coordinate>> rings) =>
        rings.Select(Ring).Where(ring => !ring.IsEmpty).ToArray() is [var shell, .. var holes]
            ? new(shell, holes)
            : Polygon.Empty;

    /// <summary>The areas among some shapes, without the points and lines that clipping leaves beside them.</summary>
    public static Geometry Together(InputFile file, IEnumerable<Geometry> shapes)
    {
        Geometry[] parts = [.. shapes.SelectMany(shape => (shape as MultiPolygon)?.Geometries ?? [shape])];
        Polygon[] areas = [.. parts.OfType<Polygon>().Where(area => !area.IsEmpty)];
        bool hasStrays = parts.Any(part => part is Point);
        if (hasStrays && areas.Length > 0)
        {
            file.PassOver("points and lines", "which are collected with the polygons of an area");
        }

        return areas.Length > 0 ? new MultiPolygon(areas) : parts is [Point only] ? only : Stray(hasStrays);
    }

    /// <summary>Some writers leave rings open, and rounding can shrink a small island to a line or a point.</summary>
    public static LinearRing Ring(IEnumerable<Coordinate> corners)
    {
        List<Coordinate> points = [.. corners];
        if (!points.TrueForAll(point => point.IsValid))
        {
            throw new InvalidDataException("A polygon has a coordinate that is no number");
        }

        while (points.Count > 0 && (points.Count < 4 || !points[^1].Equals2D(points[0])))
        {
            points.Add(points[0]);
        }

        return new([.. points]);
    }
}
