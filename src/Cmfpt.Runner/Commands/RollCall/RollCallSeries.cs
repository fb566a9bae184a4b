using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.RollCallReport;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The opening of the report of several terms: how polarisation changes through time.</summary>
/// <param name="terms">By chamber and then by Congress.</param>
internal sealed class RollCallSeries(IReadOnlyList<AnalysedTerm> terms)
{
    private const int MostAlerts = 5,
        MostTiles = 5;
    private static readonly (string From, string To)[] Routes = [("D", "R"), ("R", "D"), ("D", "D"), ("R", "R")];

    private readonly ILookup<string, AnalysedTerm> chambers = terms.ToLookup(one => one.Term.Chamber.ToString());
    private readonly AnalysedTerm[] defined = [.. terms.Where(one => double.IsFinite(Index(one).Value))];

    public ReportPage Open()
    {
        var years = terms.Select(one => one.Term.Year);
        var page = new ReportPage(
            $"Polarisation in the {string.Join(" and the ", chambers.Select(chamber => chamber.Key))}",
            $"{Count(terms.Count, "term")} · {years.Min()} to {years.Max() + 2}"
        );
        var alerts =
            from one in terms
            from alert in PassageFindings.Alerts(one.Result.Passage)
            select $"{one.Term}: {alert}";
        page.Findings(alerts.Take(MostAlerts), string.Join(' ', chambers.Select(Course)), string.Join(' ', Sureness()));
        page.Tiles(
            defined
                .OrderBy(one => one.Term.Year)
                .TakeLast(MostTiles)
                .Select(one => (Index(one).Value, $"{one.Term} ({one.Term.Year})"))
        );
        page.Note(Parties + PassageFindings.Primer + " Polarisation is the mean of τ̃ from D to R and from R to D.");

        page.Heading("Through time");
        page.Figure(
            Indices(),
            "Polarisation and its asymmetry",
            "Asymmetry is τ̃ from the majority over τ̃ from the minority: above 1, the majority is the more enclosed "
                + "party. Bars are 95% intervals, and may be smaller than the points."
        );
        page.Figure(PartyTimes(), "Normalised times between and within the parties", "The dashed line is chance.");
        page.Table(
            "Each term. ± is one standard error.",
            ["term", "from", "majority", "D → R", "R → D", "polarisation", "asymmetry"],
            terms.Select(Row),
            labels: 3
        );
        return page;
    }

    private static string[] Row(AnalysedTerm one) =>
        [
            one.Term.ToString(),
            $"{one.Term.Year}",
            one.Result.Polarisation is { IsTied: true } ? "tied" : one.Result.Polarisation?.Majority ?? "–",
            Full(one.Normalised("D", "R")),
            Full(one.Normalised("R", "D")),
            Full(Index(one)),
            Full(Ratio(one)),
        ];

    private string Course(IGrouping<string, AnalysedTerm> chamber)
    {
        AnalysedTerm[] own = [.. chamber.Intersect(defined)],
            rising = [.. own.OrderBy(one => Index(one).Value)];
        return $"In the {chamber.Key}, polarisation "
            + own switch
            {
                [] => "is undefined in every term.",
                [var only] => $"is {At(only)}, where 1 is chance.",
                [var first, .., var last] => $"goes from {At(first)} to {At(last)}, where 1 is chance."
                    + When(
                        own.Length > 2,
                        $" It is lowest in {rising[0].Term.Year} and highest in {rising[^1].Term.Year}."
                    ),
            };

        static string At(AnalysedTerm one) => $"{Brief(Index(one).Value)} in {one.Term.Year}";
    }

    private IEnumerable<string> Sureness()
    {
        if (defined.Length > 0)
        {
            yield return $"In {defined.Count(IsApart):N0} of {Count(defined.Length, "term")}, both times between the "
                + "parties are longer than chance at the 5% level.";
            double error = defined.Max(one => Index(one).StandardError);
            yield return When(error > 0, $"Polarisation has a standard error of at most {Rough(error)}.");
        }

        if (defined.Length < terms.Count)
        {
            yield return $"Polarisation is undefined for {Count(terms.Count - defined.Length, "term")}: it needs both "
                + "parties and a null model.";
        }

        yield return PassageFindings.Accuracy([.. terms.Select(one => one.Result.Passage)]);
    }

    private SvgCanvas Indices()
    {
        var canvas = new SvgCanvas("time-series");
        Key.Draw(canvas, Key.OfClasses([.. chambers.Select(chamber => chamber.Key)]));
        OxyRect[] boxes = canvas.Panels(2, 2, 340);
        Panel(canvas, boxes[0], "Polarisation", [.. chambers.Select(chamber => Line(chamber, Index))]);
        Panel(canvas, boxes[1], "Asymmetry", [.. chambers.Select(chamber => Line(chamber, Ratio))]);
        return canvas;
    }

    private SvgCanvas PartyTimes()
    {
        var canvas = new SvgCanvas("party-times");
        Key.Draw(canvas, Key.OfClasses([.. Routes.Select(route => $"{route.From} → {route.To}")]));
        foreach ((var chamber, OxyRect box) in chambers.Zip(canvas.Panels(chambers.Count, chambers.Count, 340)))
        {
            var lines = Routes.Select(route => Line(chamber, one => new(one.Normalised(route.From, route.To), 0)));
            Panel(canvas, box, chamber.Key, [.. lines]);
        }

        return canvas;
    }

    private static (double Year, Estimate At)[] Line(
        IEnumerable<AnalysedTerm> chamber,
        Func<AnalysedTerm, Estimate> of
    ) => [.. chamber.Select(one => ((double)one.Term.Year, of(one)))];

    private void Panel(SvgCanvas canvas, OxyRect box, string title, (double Year, Estimate At)[][] lines)
    {
        var years = Scale.Around(terms.SelectMany(one => new double[] { one.Term.Year - 1, one.Term.Year + 1 }));
        Scale values = Scatter.Holding(lines.SelectMany(line => line).Select(point => point.At).Append(new(1, 0)));
        var chart = new Chart(years with { IsWhole = true }, values)
        {
            Title = title,
            XTitle = "first year of the term",
            YTitle = "ratio to chance",
        };
        chart.Rule(atY: 1);
        foreach ((int index, var line) in lines.Index())
        {
            OxyColor colour = Colours.OfClass(index, lines.Length);
            chart.Line(line.Select(point => (point.Year, point.At.Value)), colour);
            Array.ForEach(line, point => chart.Errors(new(point.Year, 0), point.At, colour));
            Array.ForEach(line, point => chart.Point(point.Year, point.At.Value, colour, line.Length > 30 ? 2 : 4.5));
        }

        chart.Draw(canvas, box);
    }
}
