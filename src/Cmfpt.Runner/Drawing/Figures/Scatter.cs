using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

internal sealed record ScatterMark(Estimate X, Estimate Y, OxyColor Colour, string? Label = null);

/// <summary>The points behind a correlation, on the linear scales on which it was found.</summary>
internal static class Scatter
{
    private const int MostWithErrors = 300;

    public static void Draw(
        SvgCanvas canvas,
        OxyRect box,
        IEnumerable<ScatterMark> marks,
        Correlation correlation,
        string xTitle,
        string yTitle
    )
    {
        ScatterMark[] shown = [.. marks.Where(mark => double.IsFinite(mark.X.Value + mark.Y.Value))];
        if (shown.Length > MostWithErrors)
        {
            shown = Array.ConvertAll(shown, mark => mark with { X = new(mark.X.Value, 0), Y = new(mark.Y.Value, 0) });
        }

        var chart = new Chart(Holding(shown.Select(mark => mark.X)), Holding(shown.Select(mark => mark.Y)))
        {
            Title = double.IsNaN(correlation.Pearson)
                ? "r is undefined"
                : !correlation.HasEnoughPairs ? $"only {Wording.Count(correlation.Count, "point")}"
                : $"r = {Coefficient(correlation.Pearson)}, {PIs(correlation.PearsonP)}",
            XTitle = xTitle,
            YTitle = yTitle,
        };
        foreach (ScatterMark mark in shown)
        {
            chart.Errors(mark.X, mark.Y, OxyColor.FromAColor(140, mark.Colour));
        }

        Array.ForEach(shown, mark =>
            chart.Point(mark.X.Value, mark.Y.Value, mark.Colour, shown.Length > 60 ? 2.8 : 5, label: mark.Label)
        );
        chart.Draw(canvas, box);
    }

    /// <summary>A scale that holds the estimates and their 95% intervals.</summary>
    public static Scale Holding(IEnumerable<Estimate> estimates, double logBeyond = double.PositiveInfinity) =>
        Scale.Around(
            estimates.SelectMany(one => new[] { one.Value, one.Interval().Low, one.Interval().High }),
            logBeyond,
            margin: 0.08
        );

    /// <summary>The number of points, and each coefficient with its p-value.</summary>
    public static string[] Cells(Correlation correlation) =>
        [
            $"{correlation.Count:N0}",
            Coefficient(correlation.Pearson),
            Chance(correlation.PearsonP),
            Coefficient(correlation.Spearman),
            Chance(correlation.SpearmanBestP),
        ];
}
