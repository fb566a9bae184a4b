using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The opening of the report of several terms: how polarisation changes through time.</summary>
internal sealed class RollCallSeries(RollCallOutput output)
{
    private const int MostAlerts = 5,
        MostTiles = 4;

    private readonly List<AnalysedTerm> terms = [.. output.Terms];
    private readonly AnalysedTerm[] defined = [.. output.Terms.Where(one => double.IsFinite(one.Index.Value))];

    /// <summary>Terms outside the US Congress have no years, and stand in the order of their files.</summary>
    private readonly bool hasYears = output.Terms.All(one => one.Term.IsCongress);

    private PartyChoice Parties => output.Parties;

    private ILookup<string, AnalysedTerm> Chambers =>
        terms.ToLookup(one => hasYears ? $"{one.Term.Chamber}" : "legislature");

    public ReportPage Open()
    {
        var years = terms.Select(one => one.Year);
        var page = new ReportPage(
            $"Polarisation in the {string.Join(" and the ", Chambers.Select(chamber => chamber.Key))}",
            Count(terms.Count, "term") + When(hasYears, $" · {years.Min()} to {years.Max() + 2}")
        );
        var alerts =
            from one in terms
            from alert in PassageFindings.Alerts(one.Result.Passage)
            select $"{one.Term}: {alert}";
        page.Findings(
            alerts.Take(MostAlerts),
            string.Join(' ', Chambers.Select(Course)),
            Enclosure(),
            string.Join(' ', Sureness())
        );
        page.Tiles(
            defined
                .OrderBy(Time)
                .TakeLast(MostTiles)
                .Select(one => (one.Index.Value, $"{one.Term}{When(hasYears, $" ({one.Year})")}"))
        );
        page.Note(
            RollCallReport.Primer(Parties, terms[0].Result.Passage.Horizon)
                + $" Polarisation is the mean of τ̃ from {Parties.First} to {Parties.Second} and back."
        );

        page.Heading("Through time");
        page.Figure(
            Indices(),
            "Polarisation and its asymmetry",
            $"The ratio is τ̃ from the majority over τ̃ from the minority. {RollCallOutput.SizeNote} Where the seats "
                + $"are tied, both are from {Parties.First}. Bars are 95% intervals"
                + (output.IsResampled ? " from resampling the roll calls." : " of the shuffles' error alone.")
        );
        page.Figure(PartyTimes(), "Normalised times between and within the parties", "The dashed line is chance.");
        page.Table(
            "Each term, with the two ratios of the figure above. "
                + $"{(output.IsResampled ? RollCallOutput.IntervalNote : Conclusions.ErrorNote)}",
            output.SeriesHeader("→"),
            output.Series(value => Full(value)),
            labels: 4
        );
        return page;
    }

    private static (double Low, double High) Interval(Estimate value, Spread spread) =>
        double.IsNaN(spread.Low) ? value.Interval() : (spread.Low, spread.High);

    private double Time(AnalysedTerm one) => hasYears ? one.Year : terms.IndexOf(one);

    private string Date(AnalysedTerm one) => hasYears ? $"{one.Year}" : Quoted(one.Term.ToString());

    private string Course(IGrouping<string, AnalysedTerm> chamber)
    {
        AnalysedTerm[] own = [.. chamber.Intersect(defined)],
            rising = [.. own.OrderBy(one => one.Index.Value)];
        return $"In the {chamber.Key}, polarisation "
            + own switch
            {
                [] => "is undefined in every term.",
                [var only] => $"is {At(only)}, where 1 is chance.",
                [var first, .., var last] => $"goes from {At(first)} to {At(last)}, where 1 is chance."
                    + When(own.Length > 2, $" Its least value is {At(rising[0])}, and its largest {At(rising[^1])}."),
            };

        string At(AnalysedTerm one) => $"{Brief(one.Index.Value)} in {Date(one)}";
    }

    private string Enclosure()
    {
        RollCallResult[] led = [.. defined.Where(one => one.Majority != "tied").Select(one => one.Result)];
        double[] ratios = [.. led.Select(one => one.RatioSizeFree.Value).Where(double.IsFinite)];
        int majorities = led.Count(one => one.MoreEnclosed == one.Polarisation!.Majority),
            minorities = led.Count(one => one.MoreEnclosed == one.Polarisation!.Minority);
        return When(
                led.Length > 0,
                $"Of {Count(led.Length, "term")} with a majority, the time from it is the longer in "
                    + $"{led.Count(one => one.Polarisation!.Ratio.Value > 1):N0}, but size alone lengthens the larger "
                    + "party's time."
            )
            + When(
                ratios.Length > 0,
                $" With size taken out, the ratio of the two times runs from {Brief(ratios.DefaultIfEmpty().Min())} to "
                    + $"{Brief(ratios.DefaultIfEmpty().Max())}, and is above 1 in {ratios.Count(one => one > 1):N0}."
                    + When(
                        output.IsResampled,
                        " Against what equally cohesive parties of those sizes would give, each term's 95% interval "
                            + $"shows the majority as the more enclosed in {majorities:N0}, the minority in "
                            + $"{minorities:N0} and neither in {led.Length - majorities - minorities:N0}."
                    )
            );
    }

    private IEnumerable<string> Sureness()
    {
        if (defined.Length > 0)
        {
            yield return $"In {defined.Count(RollCallReport.IsApart):N0} of {Count(defined.Length, "term")}, both "
                + "times between the parties are longer than chance at the 5% level.";
            double error = defined.Max(one => one.Result.IndexSpread.StandardError);
            yield return When(
                error > 0 && double.IsFinite(error),
                $"Resampling the roll calls gives polarisation a standard error of at most {Rough(error)}."
            );
        }

        if (defined.Length < terms.Count)
        {
            yield return $"Polarisation is undefined for {Count(terms.Count - defined.Length, "term")}: it needs both "
                + "parties and a null model.";
        }

        yield return PassageFindings.Accuracy([.. terms.Select(one => one.Result.Passage)]);
    }

    /// <summary>A row of panels for each measure, with the chambers side by side on one scale.</summary>
    private SvgCanvas Indices()
    {
        var canvas = new SvgCanvas("time-series");
        KeyEntry[] majorities = [.. Key.OfClasses([Parties.First, Parties.Second]), new("tied", Colours.Faint)];
        Key.Draw(canvas, majorities.Select(entry => entry with { Marker = MarkerType.Circle }), "Majority");
        Row("polarisation (1 is chance)", one => (one.Index, one.Result.IndexSpread));
        Row("τ̃ from the majority over τ̃ back", one => (one.Ratio, one.Result.RatioSpread));
        Row("that ratio with size taken out", one => (one.Result.RatioSizeFree, one.Result.RatioSizeFreeSpread));
        return canvas;

        void Row(string title, Func<AnalysedTerm, (Estimate Value, Spread Spread)> of)
        {
            var bars = terms.ToDictionary(one => one, one => Interval(of(one).Value, of(one).Spread));
            var values = terms.SelectMany(one => new[] { of(one).Value.Value, bars[one].Low, bars[one].High });
            Panels(
                canvas,
                title,
                values,
                (chart, chamber) =>
                {
                    chart.Line(chamber.Select(one => (Time(one), of(one).Value.Value)), Colours.Slate, 1);
                    foreach (AnalysedTerm one in chamber)
                    {
                        OxyColor colour = majorities[
                            one.Majority == Parties.First ? 0
                            : one.Majority == Parties.Second ? 1
                            : 2
                        ].Colour;
                        chart.Line([(Time(one), bars[one].Low), (Time(one), bars[one].High)], colour, 1.5);
                        chart.Point(Time(one), of(one).Value.Value, colour, chamber.Length > 30 ? 2.8 : 4.5);
                    }
                }
            );
        }
    }

    private SvgCanvas PartyTimes()
    {
        var canvas = new SvgCanvas("party-times");
        (string From, string To)[] routes = Parties.Routes;
        Key.Draw(canvas, Key.OfClasses([.. routes.Select(route => $"{route.From} → {route.To}")]));
        var values = terms.SelectMany(one => routes.Select(route => one.Normalised(route.From, route.To)));
        Panels(canvas, "normalised time τ̃", values, (chart, chamber) =>
        {
            foreach ((int index, (string from, string to)) in routes.Index())
            {
                OxyColor colour = Colours.OfClass(index, routes.Length);
                (double X, double Y)[] line = Array.ConvertAll(chamber, one => (Time(one), one.Normalised(from, to)));
                chart.Line(line, colour);
                Array.ForEach(line, point => chart.Point(point.X, point.Y, colour, line.Length > 30 ? 2 : 4.5));
            }
        });
        return canvas;
    }

    private void Panels(SvgCanvas canvas, string title, IEnumerable<double> values, Action<Chart, AnalysedTerm[]> plot)
    {
        Scale times = hasYears
            ? Scale.Around(terms.SelectMany(one => new[] { one.Year - 1, one.Year + 1 })) with { IsWhole = true }
            : Scale.Named(Lettering.Fit([.. terms.Select(one => one.Term.ToString())], 90));
        var scale = Scale.Around(values.Append(1));
        foreach ((var chamber, OxyRect box) in Chambers.Zip(canvas.Panels(Chambers.Count, Chambers.Count, 340)))
        {
            var chart = new Chart(times, scale)
            {
                Title = hasYears ? chamber.Key : null,
                XTitle = hasYears ? "first year of the term" : null,
                YTitle = title,
            };
            chart.Rule(atY: 1);
            plot(chart, [.. chamber]);
            chart.Draw(canvas, box);
        }
    }
}
