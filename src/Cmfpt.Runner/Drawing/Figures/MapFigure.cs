using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Maps of one result, two to a row, each with its legend below it.</summary>
internal sealed class MapFigure(NodeMap map, PassageResult result)
{
    private const string Missing = "no value";

    private readonly Dictionary<int, int> positions = result.Nodes.Index().ToDictionary(at => at.Item, at => at.Index);
    private readonly int nodes = result.Nodes.Count + (map.ShowsDropped ? result.DroppedNodes : 0);
    private readonly List<(string Title, Func<int, OxyColor> Colour, Func<SvgCanvas, OxyRect, double> Legend)> panels =
    [];

    /// <summary>
    /// Adds the class of each node. For counts it is the largest class, or of two classes the first one's share.
    /// </summary>
    public MapFigure Classes(Func<int, OxyColor> colourOfClass)
    {
        Membership classes = result.Membership;
        int[] own = [.. Enumerable.Range(0, classes.NodeCount).Select(classes.ClassOf)];
        if (classes is ClassCounts && classes.Names.Count == 2)
        {
            double[] shares = [.. own.Select((index, kept) => index < 0 ? double.NaN : 100 * classes.Share(kept, 0))];
            return Add(
                $"Share of {classes.Names[0]}",
                shares,
                ColourScale.Rising(shares, double.PositiveInfinity),
                "% of the node"
            );
        }

        IEnumerable<KeyEntry> key = Key.OfClasses(classes.Names, (index, _) => colourOfClass(index))
            .Concat(own.Contains(-1) || nodes > own.Length ? [new("no class, or dropped", Colours.Undefined)] : []);
        panels.Add(
            (
                classes is ClassCounts ? "Largest class" : "Classes",
                kept => own[kept] < 0 ? Colours.Undefined : colourOfClass(own[kept]),
                (canvas, box) => Key.Draw(canvas, box, key)
            )
        );
        return this;
    }

    /// <summary>
    /// The colours for all the times of maps that are to be compared. If all are far above chance, a scale centred on 1
    /// would be one red. Among very many, the most extreme would leave all others pale, so they share the end colours.
    /// </summary>
    public static ColourScale ScaleOf(IReadOnlyList<double> times, NodeScale scale)
    {
        const int Many = 50_000;
        bool isCut = times.Count > Many;
        if (isCut)
        {
            int stride = times.Count / Many;
            double[] some = [.. times.Where((time, at) => at % stride == 0 && double.IsFinite(time)).Order()];
            times = some[(some.Length / 200)..^(some.Length / 200)];
        }

        ColourScale colours =
            scale == NodeScale.Local && times.Any(time => time < 1.5)
                ? ColourScale.CentredOnOne(times)
                : ColourScale.Rising(times);
        colours.IsOpenEnded = isCut;
        return colours;
    }

    /// <summary>Adds a time for each of the result's nodes.</summary>
    public MapFigure Times(string title, IReadOnlyList<double> times, NodeScale scale, ColourScale colours) =>
        Add(title, times, colours, Words.Unit(scale) + Words.When(scale == NodeScale.Local, " (1 is chance)"));

    /// <summary>
    /// Adds which nodes are beyond chance, given each one's q-value and whether it is above chance or below.
    /// </summary>
    public MapFigure Significance(string title, IEnumerable<(double Q, bool IsFar)> tests)
    {
        KeyEntry[] kinds =
        [
            new("farther than chance", Colours.Diverging(0.95)),
            new("nearer", Colours.Diverging(0.05)),
            new("not significant", Colours.Ivory),
            new(Missing, Colours.Undefined),
        ];
        int[] kindOf =
        [
            .. tests.Select(test =>
                test.Q <= PairEvidence.Level ? (test.IsFar ? 0 : 1)
                : double.IsNaN(test.Q) ? 3
                : 2
            ),
        ];
        KeyEntry[] key =
        [
            .. kinds[..3]
                .Select((kind, index) => kind with { Label = $"{kind.Label} ({kindOf.AsSpan().Count(index):N0})" }),
            .. kindOf.Contains(3) || nodes > kindOf.Length ? kinds[3..] : [],
        ];
        panels.Add((title, kept => kinds[kindOf[kept]].Colour, (canvas, box) => Key.Draw(canvas, box, key)));
        return this;
    }

    public SvgCanvas Draw(string name)
    {
        var canvas = new SvgCanvas(name);
        foreach (var row in panels.Chunk(2))
        {
            double legends = 0;
            foreach ((var panel, OxyRect box) in row.Zip(canvas.Panels(row.Length, row.Length, map.Size.Height + 36)))
            {
                canvas.Text(
                    box.Center.X,
                    box.Top + 14,
                    Lettering.Fit(panel.Title, box.Width - 20, bold: true),
                    bold: true
                );
                map.Draw(
                    canvas,
                    new(box.Center.X - (map.Size.Width / 2), box.Top + 32, map.Size.Width, map.Size.Height),
                    node => positions.TryGetValue(node, out int kept) ? panel.Colour(kept) : Colours.Undefined
                );
                legends = Math.Max(legends, panel.Legend(canvas, new(box.Left, box.Bottom, box.Width, 0)));
            }

            canvas.Row(legends + 6);
        }

        return canvas;
    }

    private MapFigure Add(string title, IReadOnlyList<double> values, ColourScale colours, string quantity)
    {
        KeyEntry[] exceptions =
        [
            .. HeatMap.Exceptions(nodes > values.Count ? [.. values, double.NaN] : values, Missing),
        ];
        panels.Add((title, kept => colours.Of(values[kept]), Legend));
        return this;

        double Legend(SvgCanvas canvas, OxyRect box)
        {
            colours.Draw(canvas, box, quantity);
            return ColourScale.BarHeight
                + (exceptions.Length == 0 ? 0 : Key.Draw(canvas, box.Offset(0, ColourScale.BarHeight), exceptions));
        }
    }
}
