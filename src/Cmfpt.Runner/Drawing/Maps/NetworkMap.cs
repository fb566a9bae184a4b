using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>A network as dots on faint lines.</summary>
internal sealed class NetworkMap : NodeMap
{
    private const double Margin = 10,
        MostTall = 430;
    private readonly NetworkSketch sketch;
    private readonly double unit;
    private readonly string edges;

    public NetworkMap(NetworkSketch sketch)
    {
        this.sketch = sketch;
        (int wide, int tall) = (Math.Max(1, sketch.X.Max()), Math.Max(1, sketch.Y.Max()));
        unit = Math.Min((MostWidth - (2 * Margin)) / wide, (MostTall - (2 * Margin)) / tall);
        Size = new((unit * wide) + (2 * Margin), (unit * tall) + (2 * Margin));
        edges = string.Concat(sketch.Ends.Chunk(2).Select(ends => $"M{Place(ends[0])} {Place(ends[1])}"));
    }

    public override string Noun => "network";

    public override bool ShowsDropped => false;

    public override string Note =>
        " Nodes are placed by their edges alone, nearer where those are stronger."
        + Words.When(sketch.IsThinned, " Only each node's strongest edges are drawn.");

    public override void Draw(SvgCanvas canvas, OxyRect box, Func<int, OxyColor> colourOfNode)
    {
        OxyRect inner = box.Offset(Margin, Margin);
        double dot = Math.Clamp(110 / Math.Sqrt(sketch.Nodes.Length), 3, 13);
        byte opacity = (byte)Math.Clamp(6000 / Math.Sqrt(1 + sketch.Ends.Length), sketch.IsThinned ? 60 : 130, 200);
        canvas.Strokes(inner, unit, edges, OxyColor.FromAColor(opacity, Colours.Slate), Math.Clamp(dot / 12, 0.3, 1));

        // In several layers, so that no class lies wholly on top of another. The rim shows pale dots on white.
        int[] all = [.. Enumerable.Range(0, sketch.Nodes.Length)];
        foreach (var layer in all.GroupBy(position => position % 4))
        {
            canvas.Strokes(inner, unit, Dots(layer), Colours.Faint, dot + Math.Min(1.2, dot / 6));
            foreach (var alike in layer.GroupBy(position => colourOfNode(sketch.Nodes[position])))
            {
                canvas.Strokes(inner, unit, Dots(alike), alike.Key, dot);
            }
        }
    }

    private string Place(int position) => $"{sketch.X[position]} {sketch.Y[position]}";

    private string Dots(IEnumerable<int> positions) => string.Concat(positions.Select(one => $"M{Place(one)}h.1"));
}
