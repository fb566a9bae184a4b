using System.Globalization;
using System.Text;
using NetTopologySuite.Geometries;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// Outlines as paths, thinned to what the eye can see; or as a picture, where the paths would be too large.
/// </summary>
internal sealed class PolygonMap : NodeMap
{
    /// <summary>A report holds up to eight maps, and must stay under 5 MB.</summary>
    private const int MostBytes = 400_000,
        BytesAroundPath = 28;
    private const int UnitsPerPixel = 5,
        LeastStep = 3,
        DotsPerPixel = 2;

    private readonly int nodes;
    private readonly List<(int Node, string Path)>? paths;
    private readonly PolygonRaster? raster;

    private PolygonMap(IReadOnlyList<Geometry> outlines, Projection projection)
    {
        (nodes, Size) = (outlines.Count, Fit(projection.Width, projection.Height));
        paths = Trace(outlines, projection);
        if (paths is null)
        {
            raster = new((int)Math.Ceiling(DotsPerPixel * Size.Width), (int)Math.Ceiling(DotsPerPixel * Size.Height));
            for (int node = 0; node < nodes; node++)
            {
                raster.Fill(node, projection.Rings(outlines[node], raster.Width));
            }
        }
    }

    /// <summary>The map, or null if the nodes to show have no area.</summary>
    public static PolygonMap? Of(IReadOnlyList<Geometry> outlines, IEnumerable<int> shown) =>
        new Projection([.. shown.Select(node => outlines[node])]) is var projection
        && double.IsNormal(projection.Width * projection.Height)
            ? new(outlines, projection)
            : null;

    public override void Draw(SvgCanvas canvas, OxyRect box, Func<int, OxyColor> colourOfNode)
    {
        if (raster is not null)
        {
            canvas.Picture(box, Png.Encode(raster.Width, raster.Height, raster.NodeAt, nodes, colourOfNode));
        }
        else
        {
            canvas.Shapes(box, 1.0 / UnitsPerPixel, paths!.Select(shape => (shape.Path, colourOfNode(shape.Node))));
        }
    }

    /// <summary>
    /// Adds a ring as whole steps from each corner to the next, without the corners that are too close to see.
    /// </summary>
    private static void Append(StringBuilder path, ScreenPoint[] ring)
    {
        (long x, long y) = ((long)Math.Round(ring[0].X), (long)Math.Round(ring[0].Y));
        int start = path.Length,
            corners = 1;
        path.Append(CultureInfo.InvariantCulture, $"M{x} {y}l");
        foreach (ScreenPoint point in ring)
        {
            (long across, long down) = ((long)Math.Round(point.X) - x, (long)Math.Round(point.Y) - y);
            if (Math.Max(Math.Abs(across), Math.Abs(down)) >= LeastStep)
            {
                // A minus sign parts two numbers as well as a space does.
                path.Append(
                    CultureInfo.InvariantCulture,
                    $"{(across < 0 ? "" : " ")}{across}{(down < 0 ? "" : " ")}{down}"
                );
                (x, y, corners) = (x + across, y + down, corners + 1);
            }
        }

        path.Append('z');
        path.Length = corners < 3 ? start : path.Length;
    }

    private List<(int Node, string Path)>? Trace(IReadOnlyList<Geometry> outlines, Projection projection)
    {
        List<(int Node, string Path)> traced = [];
        var path = new StringBuilder();
        (double wide, double tall, long bytes) = (UnitsPerPixel * Size.Width, UnitsPerPixel * Size.Height, 0);
        for (int node = 0; node < nodes && bytes <= MostBytes; node++, path.Clear())
        {
            foreach (ScreenPoint[] ring in projection.Rings(outlines[node], wide).Where(IsInView))
            {
                Append(path, ring);
            }

            if (path.Length > 0)
            {
                traced.Add((node, path.ToString()));
                bytes += path.Length + BytesAroundPath;
            }
        }

        return bytes <= MostBytes ? traced : null;

        bool IsInView(ScreenPoint[] ring) =>
            ring.Any(p => p.X >= 0)
            && ring.Any(p => p.X <= wide)
            && ring.Any(p => p.Y >= 0)
            && ring.Any(p => p.Y <= tall);
    }
}
