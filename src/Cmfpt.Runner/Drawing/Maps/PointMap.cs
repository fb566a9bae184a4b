using NetTopologySuite.Geometries;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Points as dots, or where they are too many as a picture in which each pixel shows the nearest.</summary>
internal sealed class PointMap : NodeMap
{
    /// <summary>A report holds up to eight maps, and must stay under 5 MB.</summary>
    private const int MostDots = 8000,
        MostPixels = 330_000;
    private const int UnitsPerPixel = 4,
        Layers = 4;
    private const double Margin = 6;

    private readonly ScreenPoint[] places;

    /// <summary>The nodes in view, in an order that does not follow the rows, so that no class lies on top.</summary>
    private readonly int[] drawn;
    private readonly double spacing;
    private readonly (int Width, int Height, int[] Nodes)? picture;

    /// <param name="points">The point of each node.</param>
    /// <param name="inDegrees">Whether they are longitude and latitude.</param>
    /// <param name="shown">The nodes that the map should hold.</param>
    public PointMap(IReadOnlyList<Geometry> points, bool inDegrees, int[] shown)
    {
        places = [.. points.Select(one => one is Point point ? new(point.X, point.Y) : ScreenPoint.Undefined)];
        shown = Array.FindAll(shown, node => !ScreenPoint.IsUndefined(places[node]));
        OxyRect view = PointView.Of(places, inDegrees, shown);
        double scale = Math.Min((MostWidth - (2 * Margin)) / view.Width, (MostHeight - (2 * Margin)) / view.Height);
        Size = new((scale * view.Width) + (2 * Margin), (scale * view.Height) + (2 * Margin));
        for (int node = 0; node < places.Length; node++)
        {
            var (x, y) = (places[node].X - view.Left, view.Bottom - places[node].Y);
            places[node] = new(Margin + (scale * x), Margin + (scale * y));
        }

        drawn = [.. Enumerable.Range(0, places.Length).Where(IsInView)];
        new Random(1).Shuffle(drawn);
        spacing = Spacing();
        int outside = shown.Count(node => !IsInView(node));
        Note = Words.When(outside > 0, $" Outside the map, far from the rest: {Wording.Count(outside, "point")}.");
        if (drawn.Length > MostDots)
        {
            picture = Paint();
            int hidden = drawn.Length - picture.Value.Nodes.Where(node => node >= 0).Distinct().Count();
            Note += " Each pixel shows the point nearest to it"
                + (hidden > 0 ? Wording.Text($", which leaves {hidden:N0} of {drawn.Length:N0} unseen.") : ".");
        }
    }

    public override string Note { get; }

    public override void Draw(SvgCanvas canvas, OxyRect box, Func<int, OxyColor> colourOfNode)
    {
        if (picture is var (width, height, nodes))
        {
            byte[] png = Png.Encode(width, height, (x, y) => nodes[(y * width) + x], places.Length, colourOfNode);
            canvas.Picture(box, png);
            return;
        }

        // The rims show pale dots on white.
        double dot = Math.Clamp(0.85 * spacing, 2, 2 * (Margin - 1));
        canvas.Strokes(box, 1.0 / UnitsPerPixel, Dots(drawn), Colours.Faint, dot + Math.Min(1.2, dot / 5));
        foreach (var alike in drawn.Chunk(1 + (drawn.Length / Layers)).SelectMany(layer => layer.GroupBy(colourOfNode)))
        {
            canvas.Strokes(box, 1.0 / UnitsPerPixel, Dots(alike), alike.Key, dot);
        }
    }

    private bool IsInView(int node) =>
        places[node] is { X: >= 0, Y: >= 0 } at && at.X < Size.Width && at.Y < Size.Height;

    private string Dots(IEnumerable<int> nodes) =>
        string.Concat(
            nodes.Select(node => $"M{(int)(UnitsPerPixel * places[node].X)} {(int)(UnitsPerPixel * places[node].Y)}h.1")
        );

    /// <summary>The side of the square that a point has to itself, where there are points.</summary>
    private double Spacing()
    {
        double side = 3 * Math.Sqrt(Size.Width * Size.Height / drawn.Length);
        int filled = drawn.Select(node => ((long)(places[node].X / side) << 20) + (int)(places[node].Y / side))
            .Distinct()
            .Count();
        return side * Math.Sqrt((double)filled / drawn.Length);
    }

    private (int, int, int[]) Paint()
    {
        double dots = Math.Min(2, Math.Sqrt(MostPixels / (Size.Width * Size.Height))),
            reach = Math.Max(0.75, 0.75 * dots * spacing);
        var (width, height) = ((int)Math.Ceiling(dots * Size.Width), (int)Math.Ceiling(dots * Size.Height));
        int[] nodes = [.. Enumerable.Repeat(-1, width * height)];
        double[] least = [.. Enumerable.Repeat(reach * reach, nodes.Length)];
        foreach (int node in drawn)
        {
            var (x, y) = ((dots * places[node].X) - 0.5, (dots * places[node].Y) - 0.5);
            for (int row = Math.Max(0, (int)(y - reach)); row <= Math.Min(height - 1, y + reach); row++)
            {
                for (int column = Math.Max(0, (int)(x - reach)); column <= Math.Min(width - 1, x + reach); column++)
                {
                    int pixel = (row * width) + column;
                    double square = ((column - x) * (column - x)) + ((row - y) * (row - y));
                    if (square < least[pixel])
                    {
                        (least[pixel], nodes[pixel]) = (square, node);
                    }
                }
            }
        }

        return (width, height, nodes);
    }
}
