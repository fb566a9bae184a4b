using NetTopologySuite.Geometries;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// Lays outlines flat, north up. Coordinates that look like degrees get an equirectangular projection about their
/// middle latitude; any others are taken as projected already.
/// </summary>
internal sealed class Projection
{
    private readonly Envelope bounds = new();
    private readonly double squeeze = 1;
    private readonly bool crossesDateLine;

    public Projection(IReadOnlyList<Geometry> outlines)
    {
        Envelope shifted = new();
        foreach (Polygon part in outlines.SelectMany(Parts))
        {
            Envelope box = part.EnvelopeInternal;
            bounds.ExpandToInclude(box);
            shifted.ExpandToInclude(Eastward(box.MinX), box.MinY);
            shifted.ExpandToInclude(Eastward(box.MaxX), box.MaxY);
        }

        // Outlines on whole numbers are a drawing, not a place.
        if (
            CouldBeDegrees(bounds)
            && !outlines.All(outline => outline.Coordinates.All(point => double.IsInteger(point.X)))
        )
        {
            crossesDateLine = bounds.Width > 300 && shifted.Width < 180;
            bounds = crossesDateLine ? shifted : bounds;
            squeeze = Math.Max(0.1, Math.Cos(double.DegreesToRadians(bounds.Centre.Y)));
        }
    }

    public double Width => bounds.Width * squeeze;

    public double Height => bounds.Height;

    public static bool CouldBeDegrees(Envelope box) =>
        box is { MinX: >= -180.001, MaxX: <= 360, MinY: >= -90.001, MaxY: <= 90.001 };

    public static IEnumerable<Polygon> Parts(Geometry? outline) =>
        outline switch
        {
            Polygon { IsEmpty: false } polygon => [polygon],
            GeometryCollection several => several.Geometries.SelectMany(Parts),
            _ => [],
        };

    /// <summary>Every ring of an outline, holes included, on a map of the given width.</summary>
    public IEnumerable<ScreenPoint[]> Rings(Geometry? outline, double width) =>
        Parts(outline)
            .SelectMany(part => part.Holes.Prepend(part.Shell))
            .Select(ring =>
            {
                CoordinateSequence corners = ring.CoordinateSequence;
                var points = new ScreenPoint[corners.Count];
                for (int k = 0; k < points.Length; k++)
                {
                    double x = crossesDateLine ? Eastward(corners.GetX(k)) : corners.GetX(k);
                    points[k] = new(
                        (x - bounds.MinX) * squeeze * width / Width,
                        (bounds.MaxY - corners.GetY(k)) * width / Width
                    );
                }

                return points;
            });

    private static double Eastward(double longitude) => longitude < 0 ? longitude + 360 : longitude;
}
