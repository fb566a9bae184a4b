using Cmfpt.Solvers;
using Cmfpt.Studies;
using OxyPlot;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt rollcall: the series if there is one, and the latest term in full.</summary>
internal static class RollCallReport
{
    private const string Parties = "D is the Democrats and R the Republicans. Two members are joined by the number of roll calls on which they voted alike. ";
    private static readonly Estimate Undefined = new(double.NaN, double.NaN);

    public static void Write(OutputFolder folder, RollCallOutput output, CommandContext context)
    {
        IReadOnlyList<AnalysedTerm> terms = output.Terms;
        AnalysedTerm latest = terms.MaxBy(one => one.Term.Congress)!;
        PassageResult result = latest.Result.Passage;
        ReportPage page = terms.Count == 1 ? OpenTerm(latest) : OpenSeries(terms);
        new PassageSections(page, result, node => latest.Term.Members[node] is var member && member.Name.Length > 0 ? $"{member.Name} ({member.State})" : member.Id)
        {
            Polarisation = latest.Result.Polarisation,
            ColourOfClass = index => result.Classes[index] switch { "D" => Colours.Blue, "R" => Colours.Orange, _ => Colours.Slate },
            StatesFindings = terms.Count > 1,
            Qualifier = terms.Count == 1 ? "" : $": {latest.Term}",
        }.WriteAll();
        page.Close(new(
            output.Summary.Concat(terms.Select(one => PassageFindings.Kept(one.Result.Passage, $"{one.Term}: "))),
            output.Warnings,
            terms.SelectMany(one => PassageFindings.Method(one.Result.Passage, $"{one.Term}: ")),
            context.CommandLine));
        folder.WriteReport(page, context);
    }

    private static Estimate Index(AnalysedTerm one) => one.Result.Polarisation?.Index ?? Undefined;

    private static Estimate Ratio(AnalysedTerm one) => one.Result.Polarisation?.Ratio ?? Undefined;

    private static bool IsApart(AnalysedTerm one) =>
        Math.Max(one.Result.Passage.PGreater["D", "R"], one.Result.Passage.PGreater["R", "D"]) <= 0.05 / 2;

    private static ReportPage OpenTerm(AnalysedTerm one)
    {
        (PassageResult result, Polarisation? polarisation) = (one.Result.Passage, one.Result.Polarisation);
        var page = new ReportPage(
            $"Polarisation: {one.Term}", $"From {one.Term.Year} · {Count(result.Nodes.Count, "member")} · {Count(one.Term.RollCalls, "roll call")}");
        string found = polarisation is null || !double.IsFinite(polarisation.Index.Value)
            ? "Polarisation is undefined here. " + PassageFindings.Found(result)
            : $"A random walk along shared votes takes {Brief(one.Normalised("D", "R"))} times as many steps from a Democrat to a Republican as when the "
                + $"parties are shuffled, and {Brief(one.Normalised("R", "D"))} times as many the other way. Polarisation, the mean of the two, is "
                + $"{Full(polarisation.Index)}, where 1 is chance.";
        page.Findings(PassageFindings.Alerts(result), found, PassageFindings.Sureness(result));
        page.Tiles((Index(one).Value, "polarisation (1 is chance)"), (one.Normalised("D", "R"), "times chance, D → R"), (one.Normalised("R", "D"), "times chance, R → D"));
        page.Note(Parties + PassageFindings.Primer);
        return page;
    }

    private static ReportPage OpenSeries(IReadOnlyList<AnalysedTerm> terms)
    {
        AnalysedTerm[][] chambers = [.. terms.GroupBy(one => one.Term.Chamber).Select(chamber => chamber.ToArray())];
        AnalysedTerm[] defined = [.. terms.Where(one => double.IsFinite(Index(one).Value))];
        PassageResult worst = terms.Select(one => one.Result.Passage).MaxBy(result => result.ErrorBound)!;
        var page = new ReportPage(
            $"Polarisation in the {string.Join(" and the ", chambers.Select(chamber => chamber[0].Term.Chamber))}",
            $"{Count(terms.Count, "term")} · {terms.Min(one => one.Term.Year)} to {terms.Max(one => one.Term.Year) + 2}");
        page.Findings(
            terms.SelectMany(one => PassageFindings.Alerts(one.Result.Passage).Select(alert => $"{one.Term}: {alert}")).Take(5),
            string.Join(' ', chambers.Select(chamber => Course([.. chamber.Intersect(defined)], chamber[0].Term.Chamber.ToString()))),
            (defined.Length == 0 ? "" : $"In {defined.Count(IsApart):N0} of {Count(defined.Length, "term")}, both times between the parties are longer than chance "
                + $"at the 5% level. Sampling the null model leaves a standard error of at most {Rough(defined.Max(one => Index(one).StandardError))} on any of these. ")
            + (defined.Length < terms.Count ? $"Polarisation is undefined for {Count(terms.Count - defined.Length, "term")}. " : "")
            + (terms.All(one => one.Result.Passage.IsCertified) ? $"Every solve is certified to a relative error of {Bound(worst.ErrorBound)} or less." : ""));
        page.Tiles(defined.OrderBy(one => one.Term.Year).TakeLast(5).Select(one => (Index(one).Value, $"{one.Term}, from {one.Term.Year}")));
        page.Note(Parties + PassageFindings.Primer + " Polarisation is the mean of τ̃ from D to R and from R to D.");

        page.Heading("Through time");
        (string, Func<AnalysedTerm, Estimate>)[] headline = [("Polarisation", Index), ("Asymmetry", Ratio)];
        page.Figure(
            Series("time-series", terms, chambers.Select(chamber => chamber[0].Term.Chamber.ToString()), headline.Select(panel => (panel.Item1, chambers.Select(chamber => (chamber, panel.Item2))))),
            "Polarisation and its asymmetry",
            "Asymmetry is τ̃ from the majority over τ̃ from the minority: above 1, the majority is the more enclosed party. Bars are 95% intervals, mostly smaller than the points.");
        (string From, string To)[] routes = [("D", "R"), ("R", "D"), ("D", "D"), ("R", "R")];
        page.Figure(
            Series("party-times", terms, routes.Select(route => $"{route.From} → {route.To}"), chambers.Select(chamber => (
                chamber[0].Term.Chamber.ToString(),
                routes.Select(route => (chamber, (Func<AnalysedTerm, Estimate>)(one => new(one.Normalised(route.From, route.To), 0))))))),
            "Normalised times between and within the parties",
            "The dashed line is chance.");
        page.Table(
            "Each term. ± is one standard error.",
            ["term", "from", "majority", "D → R", "R → D", "polarisation", "asymmetry"],
            terms.Select(one => new[]
            {
                one.Term.ToString(), $"{one.Term.Year}", one.Result.Polarisation is { IsTied: true } ? "tied" : one.Result.Polarisation?.Majority ?? "–",
                Full(one.Normalised("D", "R")), Full(one.Normalised("R", "D")), Full(Index(one)), Full(Ratio(one)),
            }),
            labels: 3);
        return page;
    }

    private static string Course(AnalysedTerm[] terms, string chamber) => terms switch
    {
        [] => $"In the {chamber}, polarisation is undefined in every term.",
        [var only] => $"In the {chamber}, polarisation is {At(only)}, where 1 is chance.",
        [var first, .., var last] => $"In the {chamber}, polarisation goes from {At(first)} to {At(last)}, where 1 is chance."
            + (terms.Length == 2 ? "" : $" It is lowest in {terms.MinBy(one => Index(one).Value)!.Term.Year} and highest in {terms.MaxBy(one => Index(one).Value)!.Term.Year}."),
    };

    private static string At(AnalysedTerm one) => $"{Brief(Index(one).Value)} in {one.Term.Year}";

    /// <summary>Panels side by side, each with one line for every entry of the legend.</summary>
    private static SvgCanvas Series(
        string name, IReadOnlyList<AnalysedTerm> all, IEnumerable<string> legend,
        IEnumerable<(string Title, IEnumerable<(AnalysedTerm[] Terms, Func<AnalysedTerm, Estimate> Of)> Lines)> panels)
    {
        var canvas = new SvgCanvas(name);
        Key.Draw(canvas, Key.OfClasses([.. legend]));
        Scale years = Scale.Around(all.SelectMany(one => new double[] { one.Term.Year - 1, one.Term.Year + 1 })) with { IsWhole = true };
        foreach (((string title, var lines), OxyRect box) in panels.Zip(canvas.Panels(panels.Count(), panels.Count(), 340)))
        {
            var chart = new Chart(years, Scale.Around(lines.SelectMany(line => line.Terms.Select(one => line.Of(one).Value)).Append(1)))
            {
                Title = title,
                XTitle = "first year of the term",
                YTitle = "ratio to chance",
            };
            chart.Rule(atY: 1);
            foreach ((int index, (AnalysedTerm[] terms, Func<AnalysedTerm, Estimate> of)) in lines.Index())
            {
                OxyColor colour = Colours.OfClass(index, lines.Count());
                chart.Line(terms.Select(one => ((double)one.Term.Year, of(one).Value)), colour);
                Array.ForEach(terms, one => chart.Errors(new(one.Term.Year, 0), of(one), colour));
                Array.ForEach(terms, one => chart.Point(one.Term.Year, of(one).Value, colour, terms.Length > 30 ? 2 : 4.5));
            }

            chart.Draw(canvas, box);
        }

        return canvas;
    }
}
