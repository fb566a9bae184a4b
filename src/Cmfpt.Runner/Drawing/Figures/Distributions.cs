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
            double[] heights = Histogram(scale, 160 / columns, samples.Select(sample => (sample, 1.0)));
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
        var scale = Scale.Around(
            result.Classes.SelectMany((_, target) => TimesTo(target)),
            logBeyond: 30,
            margin: 0.03
        );
        foreach ((int target, OxyRect box) in canvas.Panels(classes, columns, 170 + (34 * classes)).Index())
        {
            double[] times = [.. TimesTo(target)];
            int bins = Math.Clamp(4 * (int)Math.Sqrt(times.Length), 20, 48);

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
                double[] heights = Histogram(
                    scale,
                    bins,
                    times.Select((time, kept) => (time, result.Membership.Share(kept, source)))
                );
                chart.Bars(heights, colourOfClass(source), source, source - 0.85);
            }

            chart.Draw(canvas, box);
        }

        return canvas;

        IEnumerable<double> TimesTo(int target) => result.Nodes.Select(node => result.NodeTime(node, target));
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
        int[] rising =
        [
            .. Enumerable
                .Range(0, result.Nodes.Count)
                .Where(kept => double.IsFinite(isolation.Values[kept]))
                .OrderBy(kept => isolation.Values[kept]),
        ];
        var rows = result.Classes.Select((label, index) => (Label: label, Index: index, Marks: Marks(index))).ToList();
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

        // A node counts towards a class by its share of it.
        double[] Marks(int index)
        {
            double[] marks = [.. Quantiles.Select(_ => double.NaN)];
            double total = rising.Sum(kept => result.Membership.Share(kept, index)),
                passed = 0;
            for (int at = 0, next = 0; total > 0 && at < rising.Length; at++)
            {
                for (
                    passed += result.Membership.Share(rising[at], index);
                    next < marks.Length && passed >= Quantiles[next] * total;
                    next++
                )
                {
                    marks[next] = isolation.Values[rising[at]];
                }
            }

            return marks;
        }
    }

    /// <summary>The weight in each bin, over that in the fullest. Values that are not finite fall in none.</summary>
    private static double[] Histogram(Scale scale, int bins, IEnumerable<(double Value, double Weight)> items)
    {
        double[] sums = new double[bins];
        foreach ((double value, double weight) in items.Where(item => double.IsFinite(item.Value)))
        {
            sums[Math.Clamp((int)(scale.Position(value) * bins), 0, bins - 1)] += weight;
        }

        double fullest = sums.Max();
        return fullest > 0 ? Array.ConvertAll(sums, sum => sum / fullest) : sums;
    }
}
