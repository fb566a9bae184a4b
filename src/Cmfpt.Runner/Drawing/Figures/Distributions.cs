using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>The figures that show a spread: of τ among shuffles, and of times among nodes.</summary>
internal static class Distributions
{
    public const int MostBoxes = 60;
    private static readonly double[] Quantiles = [0.05, 0.25, 0.5, 0.75, 0.95];

    /// <summary>
    /// A panel for each pair: the histogram of τ in the shuffles, and a line at the τ that was observed.
    /// </summary>
    public static SvgCanvas AgainstNull(
        string name,
        PassageResult result,
        IReadOnlyList<(int Source, int Target)> pairs
    )
    {
        var canvas = new SvgCanvas(name);
        int columns =
            pairs.Count <= 4 ? 2
            : pairs.Count > 12 ? 4
            : 3;
        double room = (canvas.Width / columns) - 80;
        string[] names = Lettering.Fit(result.Classes, room);
        bool twoLines = pairs.Any(pair => Lettering.Width(names[pair.Source] + names[pair.Target], bold: true) > room);
        Key.Draw(canvas, [new("classes shuffled", Colours.Slate), new("observed", Colours.Orange)]);
        var panels = pairs.Zip(canvas.Panels(pairs.Count, columns, (columns == 2 ? 200 : 160) + (twoLines ? 18 : 0)));
        foreach (((int source, int target), OxyRect box) in panels)
        {
            double observed = result.TauTested[source, target];
            double[] samples = [.. result.TestedSamples(source, target)];
            var scale = Scale.Around(samples.Append(observed), logBeyond: 12);
            double[] heights = Histograms(scale, 160 / columns, samples, null)[0];
            var chart = new Chart(scale, new(0, 1.05))
            {
                Title = twoLines ? names[source] : $"{names[source]} → {names[target]}",
                Subtitle = twoLines ? $"→ {names[target]}" : null,
                XTitle = Words.Axis(result.IsAnnealed ? "annealed time, in steps" : "τ, in steps", scale),
            };
            chart.Bars(heights, Colours.Slate, 0, 1);
            chart.Line([(observed, 0), (observed, 1.05)], Colours.Orange, 3);
            chart.Draw(canvas, box);
        }

        return canvas;
    }

    /// <summary>
    /// A panel for each target class, and in it a histogram of the nodes' times for each source class.
    /// </summary>
    public static SvgCanvas NodeTimes(string name, PassageResult result, Func<int, OxyColor> colourOfClass)
    {
        var canvas = new SvgCanvas(name);
        int classes = result.Classes.Count,
            columns = classes is 2 or 4 ? 2 : 3;
        string[] names = Lettering.Fit(result.Classes, columns == 3 ? 80 : 130);
        int[] nodes = [.. result.Nodes];
        var scale = Scale.Around(
            result.Classes.SelectMany((_, target) => TimesTo(target)),
            logBeyond: 30,
            margin: 0.03
        );
        foreach ((int target, OxyRect box) in canvas.Panels(classes, columns, 170 + (34 * classes)).Index())
        {
            int bins = Math.Clamp(4 * (int)Math.Sqrt(nodes.Length), 20, 48);
            double[][] heights = Histograms(scale, bins, TimesTo(target), result.Membership);

            // Each histogram stands on its class's line, and rises most of the way to the line above.
            var chart = new Chart(
                scale,
                Scale.Named([.. names.Select(label => "from " + label)]) with
                {
                    Low = classes - 0.9,
                    High = -0.95,
                }
            )
            {
                Title = $"To {names[target]}",
                XTitle = Words.Axis("steps", scale),
            };
            for (int source = 0; source < classes; source++)
            {
                chart.Bars(heights[source], colourOfClass(source), source, source - 0.85);
            }

            chart.Draw(canvas, box);
        }

        return canvas;

        ComputedValues TimesTo(int target) => new(nodes.Length, kept => result.NodeTime(nodes[kept], target));
    }

    /// <summary>
    /// A box for each class, of the isolation of its nodes. Of too many classes, the most isolated are shown.
    /// </summary>
    public static SvgCanvas Boxes(
        string name,
        PassageResult result,
        Isolation isolation,
        string quantity,
        Func<int, OxyColor> colourOfClass
    )
    {
        double[][] all = Marks(isolation.Values, result.Membership);
        var rows = result.Classes.Select((label, index) => (Label: label, Index: index, Marks: all[index])).ToList();
        rows = [.. rows.OrderByDescending(row => row.Marks[2]).Take(MostBoxes).OrderBy(row => row.Index)];
        var scale = Scale.Around(rows.SelectMany(row => row.Marks), logBeyond: 12);
        var chart = new Chart(
            scale,
            Scale.Named(Lettering.Fit([.. rows.Select(row => row.Label)], 200), reversed: true)
        )
        {
            XTitle = Words.Axis(quantity, scale),
        };
        if (isolation.Scale == NodeScale.Local && scale.Position(1) is > 0 and < 1)
        {
            chart.Rule(atX: 1);
        }

        foreach ((int at, (_, int index, double[] marks)) in rows.Index())
        {
            OxyColor colour = result.Classes.Count <= 16 ? colourOfClass(index) : Colours.Blue;
            chart.Line([(marks[0], at), (marks[4], at)], colour, 1.5);
            chart.Box(marks[1], marks[3], at - 0.3, at + 0.3, OxyColor.Interpolate(colour, OxyColors.White, 0.4));
            chart.Line([(marks[2], at - 0.36), (marks[2], at + 0.36)], Colours.Ink);
        }

        var canvas = new SvgCanvas(name);
        chart.Draw(canvas, canvas.Row(70 + (rows.Count * Math.Clamp(360.0 / rows.Count, 17, 44))));
        return canvas;
    }

    /// <summary>The <see cref="Quantiles"/> of each class. A node counts towards a class by its share of it.</summary>
    private static double[][] Marks(IReadOnlyList<double> values, Membership classes)
    {
        var (rising, nodes) = (LargeArrays.Unset<double>(values.Count), LargeArrays.Unset<int>(values.Count));
        int count = 0;
        for (int kept = 0; kept < nodes.Length; kept++)
        {
            (rising[count], nodes[count]) = (values[kept], kept);
            count += double.IsFinite(rising[count]) ? 1 : 0;
        }

        Array.Sort(rising, nodes, 0, count);
        double[] totals = new double[classes.Names.Count],
            passed = new double[totals.Length];
        for (int at = 0; at < count; at++)
        {
            AddShares(classes, nodes[at], totals);
        }

        double[][] marks = [.. totals.Select(_ => Quantiles.Select(_ => double.NaN).ToArray())];
        int[] next = new int[totals.Length];
        for (int at = 0; at < count; at++)
        {
            AddShares(classes, nodes[at], passed);
            for (int index = 0; index < totals.Length; index++)
            {
                ref int mark = ref next[index];
                while (mark < Quantiles.Length && totals[index] > 0 && passed[index] >= Quantiles[mark] * totals[index])
                {
                    marks[index][mark++] = rising[at];
                }
            }
        }

        return marks;
    }

    /// <summary>
    /// For each class, or else for all values, the weight in each bin over that in the fullest. Values that are not
    /// finite fall in none.
    /// </summary>
    private static double[][] Histograms(Scale scale, int bins, IReadOnlyList<double> values, Membership? classes)
    {
        int count = classes?.Names.Count ?? 1;
        double[] sums = new double[bins * count];
        Func<double, double> position = scale.Positions();
        for (int at = 0, end = values.Count; at < end; at++)
        {
            if (values[at] is var value && double.IsFinite(value))
            {
                int bin = Math.Clamp((int)(position(value) * bins), 0, bins - 1);
                AddShares(classes, at, sums.AsSpan(bin * count, count));
            }
        }

        return [.. Enumerable.Range(0, count).Select(Heights)];

        double[] Heights(int index)
        {
            double[] own = [.. Enumerable.Range(0, bins).Select(bin => sums[(bin * count) + index])];
            double fullest = own.Max();
            return fullest > 0 ? Array.ConvertAll(own, sum => sum / fullest) : own;
        }
    }

    private static void AddShares(Membership? classes, int node, Span<double> sums)
    {
        if (classes is ClassCounts counts)
        {
            for (int index = 0; index < sums.Length; index++)
            {
                sums[index] += counts.Share(node, index);
            }
        }
        else if ((classes?.ClassOf(node) ?? 0) is >= 0 and int own)
        {
            sums[own]++;
        }
    }
}
