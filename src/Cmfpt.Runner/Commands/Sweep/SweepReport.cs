using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.StudyFlags;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt sweep.</summary>
internal static class SweepReport
{
    private const int MostSnapshotColumns = 7,
        MostSnapshotRows = 5;
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
        MarkerType.Star,
        MarkerType.Plus,
        MarkerType.Cross,
    ];

    public static ReportPage Build(SweepResult result, string command)
    {
        SweepOptions sweep = result.Options;
        SweepPoint[] rising = [.. result.Points.OrderBy(point => point.BlackToWhite.Value)];
        var page = new ReportPage(
            "Phase diagram of the Gaussian model",
            $"{sweep.Size} × {sweep.Size} nodes · {Count(rising.Length, "point")} · "
                + $"{Count(sweep.Colourings, "colouring")} at each"
        );
        double worst = rising.Max(point => point.BlackToWhite.StandardError / point.BlackToWhite.Value);
        string times = When(rising.Length > 1, $"from {At(rising[0])} to ") + At(rising[^1]);
        string sampling = double.IsNaN(worst)
            ? "The sampling error is not known, as there are too few samples."
            : $"Sampling leaves a standard error of at most {Percent(worst)} on that time.";
        page.Findings(
            result.IsCertified ? [] : [PassageFindings.Uncertified(result.ErrorBound)],
            $"A random walk from a black node to a white one takes {times}. Against chance, that is harder than the "
                + $"way back at {rising.Count(point => point.Asymmetry.Interval().Low > 1):N0} of "
                + $"{Count(rising.Length, "point")}, beyond sampling error.",
            sampling
                + When(
                    result.IsCertified,
                    $" Every solve is certified to a relative error of {Bound(result.ErrorBound)} or less."
                )
        );
        page.Note(
            "A share r of the nodes of a square lattice is black, drawn from a Gaussian of width σ about its centre. "
                + PassageFindings.Primer(result.Horizon)
        );

        page.Heading("The phases");
        page.Figure(
            Phases(result),
            "Phase diagram",
            "A line joins the points of one r, and bars are 95% intervals. The dashed lines cross where the colours "
                + "mix as by chance."
        );
        page.Figure(
            Snapshots(result),
            "The lattices",
            "The first colouring at each point, or at evenly spaced ones where there are many."
        );
        page.Table(
            "Normalised times. ± is one standard error.",
            ["r", "σ", "black → white", "white → black", "their ratio"],
            SweepCommand.Rows(result, Full),
            labels: 2
        );
        string method =
            $"Null model from {Count(result.Permutations, "permutation")} for each r, seed {result.Seed}. Solved by "
            + $"{string.Join(", ", result.Solvers.Select(SolverInfo.NameOf))}; the bound on the relative error is "
            + $"{Bound(result.ErrorBound)}.";
        return page.Close(
            ["No files: the lattices were generated, and no node was dropped."],
            result.Warnings.Worded(),
            [method],
            command
        );
    }

    private static string At(SweepPoint point) =>
        $"{Brief(point.BlackToWhite.Value)} times as long as by chance (σ = {Plain(point.Sigma)}, r = "
        + $"{Plain(point.Ratio)})";

    private static SvgCanvas Phases(SweepResult result)
    {
        List<double> sigmas = [.. result.Options.Sigmas.Order()];
        Scale across = Scatter.Holding(
            result.Points.Select(point => point.BlackToWhite).Append(new(1, 0)),
            logBeyond: 6
        );
        Scale up = Scatter.Holding(result.Points.Select(point => point.Asymmetry).Append(new(1, 0)), logBeyond: 6);
        var chart = new Chart(across, up)
        {
            XTitle = Axis("τ̃ black → white", across),
            YTitle = Axis("τ̃ black → white / τ̃ white → black", up),
        };
        chart.Rule(atX: 1);
        chart.Rule(atY: 1);
        var curves = result.Points.GroupBy(point => point.Ratio).ToArray();
        foreach ((int index, var curve) in curves.Index())
        {
            chart.Line(
                curve.OrderBy(point => point.Sigma).Select(point => (point.BlackToWhite.Value, point.Asymmetry.Value)),
                Colours.Undefined,
                1.2
            );
            foreach (SweepPoint point in curve)
            {
                OxyColor colour = Colours.Ordered(sigmas.IndexOf(point.Sigma), sigmas.Count);
                chart.Errors(point.BlackToWhite, point.Asymmetry, colour);
                chart.Point(
                    point.BlackToWhite.Value,
                    point.Asymmetry.Value,
                    colour,
                    6,
                    Markers[index % Markers.Length]
                );
            }
        }

        var canvas = new SvgCanvas("phase-diagram", 760);
        Key.Draw(canvas, Key.OfClasses([.. sigmas.Select(Plain)], Colours.Ordered), "Spread σ");
        Key.Draw(
            canvas,
            curves.Select(
                (curve, index) => new KeyEntry(Plain(curve.Key), Colours.Faint, Markers[index % Markers.Length])
            ),
            "Black share r"
        );
        chart.Draw(canvas, canvas.Row(520));
        return canvas;
    }

    private static SvgCanvas Snapshots(SweepResult result)
    {
        const double label = 76,
            cell = 118;
        double[] sigmas = Spaced(result.Options.Sigmas, MostSnapshotColumns);
        int side = result.Options.Size;
        var map = new LatticeMap(side, [.. Enumerable.Range(0, side * side)]);
        var canvas = new SvgCanvas("lattices", label + (cell * sigmas.Length) + 12);
        OxyRect head = canvas.Row(24);
        foreach ((int column, double sigma) in sigmas.Index())
        {
            canvas.Text(
                head.Left + label + ((column + 0.5) * cell),
                head.Center.Y,
                Lettering.Fit($"σ = {Plain(sigma)}", cell - 8)
            );
        }

        foreach (double ratio in Spaced(result.Options.Ratios, MostSnapshotRows))
        {
            OxyRect row = canvas.Row(cell);
            canvas.Text(
                row.Left + label - 6,
                row.Center.Y,
                Lettering.Fit($"r = {Plain(ratio)}", label - 6),
                HorizontalAlignment.Right
            );
            foreach ((int column, double sigma) in sigmas.Index())
            {
                NodeClasses colours = result
                    .Points.First(point => (point.Sigma, point.Ratio) == (sigma, ratio))
                    .Example.Classes;
                var box = new OxyRect(row.Left + label + (column * cell) + 4, row.Top + 4, cell - 8, cell - 8);
                map.Draw(canvas, box, node =>
                    colours.Names[colours.ClassOf(node)] == "black" ? Colours.Ink : OxyColors.White
                );
                canvas.DrawRectangle(box, OxyColors.Undefined, Colours.Slate, 1, default);
            }
        }

        return canvas;
    }

    private static double[] Spaced(IReadOnlyList<double> values, int most) =>
        [.. Enumerable.Range(0, most).Select(step => values[step * (values.Count - 1) / (most - 1)]).Distinct()];
}
