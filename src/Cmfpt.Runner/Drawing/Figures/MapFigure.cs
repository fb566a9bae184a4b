using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Maps of one result, two to a row, each with its legend below it.</summary>
internal sealed class MapFigure(NodeMap map, PassageResult result)
{
    private const string Missing = "no value";

    private readonly int[] positions = PositionsOf(result);
    private readonly int nodes = result.Nodes.Count + (map.ShowsDropped ? result.DroppedNodes : 0);
    private readonly List<(string Title, Func<int, OxyColor> Colour, Func<SvgCanvas, OxyRect, double> Legend)> panels =
    [];

    /// <summary>
    /// Adds the class of each node. For counts it is the largest class, or of two classes the first one's share.
    /// </summary>
    public MapFigure Classes(Func<int, OxyColor> colourOfClass)
    {
        Membership classes = result.Membership;
        if (classes is ClassCounts && classes.Names.Count == 2)
        {
            var shares = new ComputedValues(classes.NodeCount, kept =>
                classes.ClassOf(kept) < 0 ? double.NaN : 100 * classes.Share(kept, 0)
            );
            return Add(
                $"Share of {classes.Names[0]}",
                shares,
                ColourScale.Rising(shares, double.PositiveInfinity),
                "% of the node"
            );
        }

        bool lacksSome =
            nodes > classes.NodeCount || Enumerable.Range(0, classes.NodeCount).Any(kept => classes.ClassOf(kept) < 0);
        IEnumerable<KeyEntry> key = Key.OfClasses(classes.Names, (index, _) => colourOfClass(index))
            .Concat(lacksSome ? [new("no class, or dropped", Colours.Undefined)] : []);
        panels.Add(
            (
                classes is ClassCounts ? "Largest class" : "Classes",
                kept => classes.ClassOf(kept) is >= 0 and int own ? colourOfClass(own) : Colours.Undefined,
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
            var sample = new ComputedValues(1 + ((times.Count - 1) / stride), at => times[at * stride]);
            double[] some = [.. sample.Where(double.IsFinite)];
            Array.Sort(some);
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
    public MapFigure Significance(string title, Func<int, double> qOf, Func<int, bool> isFar)
    {
        KeyEntry[] kinds =
        [
            new("farther than chance", Colours.Diverging(0.95)),
            new("nearer", Colours.Diverging(0.05)),
            new("not significant", Colours.Ivory),
            new(Missing, Colours.Undefined),
        ];
        byte[] kindOf = LargeArrays.Unset<byte>(result.Nodes.Count);
        int[] counts = new int[kinds.Length];
        for (int kept = 0; kept < kindOf.Length; kept++)
        {
            double q = qOf(kept);
            int kind =
                q <= PairEvidence.Level ? (isFar(kept) ? 0 : 1)
                : double.IsNaN(q) ? 3
                : 2;
            kindOf[kept] = (byte)kind;
            counts[kind]++;
        }

        KeyEntry[] key =
        [
            .. kinds[..3]
                .Select((kind, index) => kind with { Label = $"{kind.Label} ({counts[index]:N0})" }),
            .. counts[3] > 0 || nodes > kindOf.Length ? kinds[3..] : [],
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
                    node => positions[node] is >= 0 and int kept ? panel.Colour(kept) : Colours.Undefined
                );
                legends = Math.Max(legends, panel.Legend(canvas, new(box.Left, box.Bottom, box.Width, 0)));
            }

            canvas.Row(legends + 6);
        }

        return canvas;
    }

    /// <summary>The place of each node among those that were kept, or −1.</summary>
    private static int[] PositionsOf(PassageResult result)
    {
        int[] positions = LargeArrays.Filled(result.Nodes.Count + result.DroppedNodes, -1);
        int kept = 0;
        foreach (int node in result.Nodes)
        {
            positions[node] = kept++;
        }

        return positions;
    }

    private MapFigure Add(string title, IReadOnlyList<double> values, ColourScale colours, string quantity)
    {
        KeyEntry[] exceptions =
        [
            .. HeatMap.Exceptions(nodes > values.Count ? values.Append(double.NaN) : values, Missing),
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
