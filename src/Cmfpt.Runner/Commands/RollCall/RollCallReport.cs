using Cmfpt.Solvers;
using OxyPlot;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt rollcall: the series if there is one, and the latest term in full.</summary>
internal static class RollCallReport
{
    public static ReportPage Build(RollCallOutput output, string command, CommandContext context)
    {
        IReadOnlyList<AnalysedTerm> terms = output.Terms;
        AnalysedTerm latest = terms.All(one => one.Term.IsCongress) ? terms.MaxBy(one => one.Year)! : terms[^1];
        PassageResult result = latest.Result.Passage;
        ReportPage page = terms.Count == 1 ? Open(latest, output.Parties) : new RollCallSeries(output).Open();
        new PassageSections(page, result, node => AnalysedTerm.NameOf(latest.Member(node)))
        {
            Polarisation = latest.Result.Polarisation,
            ColourOfClass = index => Colour(result.Classes, index, output.Parties),
            Map = NodeMap.Of(NetworkSketch.Of(latest.Job.Prepare(), context.Cancellation)),
            MostTargetMaps = 3,
            NodeColumn = latest.VotesCast,
            Baselines = latest.Baselines,
            StatesFindings = terms.Count > 1,
            Qualifier = When(terms.Count > 1, $": {latest.Term}"),
        }.WriteAll();
        return page.Close(
            output.Summary.Concat(terms.Select(one => $"{one.Term}: {PassageFindings.Kept(one.Result.Passage)}")),
            output.Warnings,
            terms.Select(one => $"{one.Term}: {PassageFindings.Method(one.Result.Passage)}"),
            command
        );
    }

    public static string Primer(PartyChoice parties, double? horizon) =>
        When(parties.AreAmerican, "D is the Democrats and R the Republicans. ")
        + "Two members are joined by the number of roll calls on which they voted alike. A party's seats include those "
        + "of the independents who vote with it. "
        + PassageFindings.Primer(horizon);

    public static bool IsApart(AnalysedTerm one) => one.Result.Polarisation is { IsApart: true };

    /// <summary>The two parties are blue and orange in every term.</summary>
    private static OxyColor Colour(IReadOnlyList<string> classes, int index, PartyChoice parties) =>
        classes[index] == "Other"
            ? Colours.Slate
            : Colours.OfClass(
                classes.Prepend(parties.Second).Prepend(parties.First).Distinct().ToList().IndexOf(classes[index]),
                classes.Count + 2
            );

    private static ReportPage Open(AnalysedTerm one, PartyChoice parties)
    {
        PassageResult result = one.Result.Passage;
        (string first, string second) = (parties.First, parties.Second);
        (double there, double back) = (one.Normalised(first, second), one.Normalised(second, first));
        var page = new ReportPage(
            $"Polarisation: {one.Term}",
            When(one.Term.IsCongress, $"From {one.Term.Year} · ")
                + $"{Count(result.Nodes.Count, "member")} · {Count(one.Term.RollCalls, "roll call")}"
        );
        bool isTrusted = one.Result.Polarisation is { IsErrorTrusted: true };
        string route = parties.AreAmerican ? "a Democrat to a Republican" : $"{Quoted(first)} to {Quoted(second)}";
        string found =
            isTrusted && double.IsFinite(one.Index.Value)
                ? $"A random walk along shared votes takes {Brief(there)} times as many steps from {route} as when the "
                    + $"parties are shuffled, and {Brief(back)} times as many the other way. "
                    + When(IsApart(one), "Both are longer than chance at the 5% level. ")
                    + "Polarisation, the mean of the two, is "
                    + $"{AnalysedTerm.Ranged(one.Index, one.Result.IndexSpread)}, where 1 is chance. {one.Asymmetry()}"
                    + When(one.Result.Resamples > 0, " " + RollCallOutput.IntervalNote)
                : $"Polarisation is {(double.IsFinite(one.Index.Value) ? "too rough to give" : "undefined")} here. "
                    + PassageFindings.Found(result);
        page.Findings(PassageFindings.Alerts(result), found, PassageFindings.Sureness(result));
        page.Tiles(
            isTrusted
                ?
                [
                    (one.Index.Value, "polarisation (1 is chance)"),
                    (there, $"times chance, {Cut(first, 40)} → {Cut(second, 40)}"),
                    (back, $"times chance, {Cut(second, 40)} → {Cut(first, 40)}"),
                ]
                : []
        );
        page.Note(Primer(parties, result.Horizon));
        return page;
    }
}
