using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// The figures of a ranking. They take rows in order of rank, and draw the two ends of a very long one.
/// </summary>
internal static class RankFigures
{
    public const int MostRows = 120;
    private const double LongestName = 230;

    /// <summary>A point and an interval for each system.</summary>
    public static SvgCanvas Ranking(IReadOnlyList<Standing> ranked, ComparisonIndex index)
    {
        Standing[] rows = Ends(ranked);
        Scale scale = Scatter.Holding(rows.Select(row => row.Value).Append(new(index.Neutral, 0)), logBeyond: 30);
        string[] names = Lettering.Fit(
            [.. rows.Select(row => row.System.Name + (double.IsInfinity(row.Value.Value) ? " (∞)" : ""))],
            LongestName
        );
        var chart = new Chart(scale, Scale.Named(names, reversed: true)) { XTitle = Words.Axis(index.Title, scale) };
        if (!double.IsNaN(index.Neutral))
        {
            chart.Rule(atX: index.Neutral);
        }

        foreach ((int at, Standing row) in rows.Index())
        {
            chart.Errors(row.Value, new(at, 0), Colours.Blue);
            chart.Point(row.Value.Value, at, Colours.Blue, 5);
        }

        var canvas = new SvgCanvas("ranking", 800);
        chart.Draw(canvas, canvas.Row(70 + (rows.Length * RowHeight(rows.Length))));
        return canvas;
    }

    /// <summary>
    /// The two rankings side by side, with a line from each system's place in one to its place in the other.
    /// </summary>
    public static SvgCanvas Shifts(IReadOnlyList<Standing> ranked, ComparisonIndex first, ComparisonIndex second)
    {
        const double left = 290,
            right = 510;
        Standing[] rows = Ends(ranked);
        List<Standing> after = [.. rows.OrderBy(row => row.Shift!.Value.Second)];
        string[] names = Lettering.Fit([.. rows.Select(row => row.System.Name)], LongestName);
        var canvas = new SvgCanvas("rank-shifts", 800);
        double head = canvas.Row(30).Center.Y,
            step = RowHeight(rows.Length),
            top = canvas.Row(step * rows.Length).Top + (step / 2);
        Head(left + 4, first, HorizontalAlignment.Right);
        Head(right - 4, second, HorizontalAlignment.Left);
        foreach ((int at, Standing row) in rows.Index())
        {
            var shift = row.Shift!.Value;
            OxyColor colour =
                shift.Rise > 0 ? Colours.Blue
                : shift.Rise < 0 ? Colours.Orange
                : Colours.Slate;
            ScreenPoint[] ends = [new(left, top + (at * step)), new(right, top + (after.IndexOf(row) * step))];
            canvas.DrawLine(ends, colour, 2, default, null, LineJoin.Round);
            Array.ForEach(ends, end => canvas.Marker(end, 4.5, colour));
            canvas.Text(left - 12, ends[0].Y, $"{shift.First}. {names[at]}", HorizontalAlignment.Right);
            canvas.Text(right + 12, ends[1].Y, $"{shift.Second}. {names[at]}", HorizontalAlignment.Left);
        }

        return canvas;

        void Head(double x, ComparisonIndex index, HorizontalAlignment align) =>
            canvas.Text(x, head, Lettering.Fit(index.Title, left - 6, bold: true), align, bold: true);
    }

    private static Standing[] Ends(IReadOnlyList<Standing> rows) =>
        [.. rows.Take(MostRows / 2).Union(rows.TakeLast(MostRows / 2))];

    private static double RowHeight(int rows) => Math.Clamp(400.0 / rows, 18, 36);
}
