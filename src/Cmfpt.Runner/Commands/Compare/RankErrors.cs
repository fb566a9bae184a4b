using Cmfpt.Formats;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The error that a system's rank is settled against.</summary>
internal enum RankError
{
    /// <summary>The value was not sampled.</summary>
    None,
    Shuffles,
    RollCalls,
    Survey,
}

/// <summary>Says which error the ranks allow for, and which they leave out.</summary>
internal static class RankErrors
{
    public static RankError Of(ComparisonIndex index, SavedResult system) =>
        index.AnalysisOf(system) is not { } analysis ? RankError.None
        : analysis.HasSurvey() ? RankError.Survey
        : analysis.Number("polarisation.resamples") > 0 && index.Name is "polarisation" or "ratio" or "ratio-size-free"
            ? RankError.RollCalls
        : index.Find(system).StandardError == 0 ? RankError.None
        : RankError.Shuffles;

    /// <summary>What ± and the ranges stand for.</summary>
    public static string Note(Standings standings) =>
        Name(standings) is { } error
            ? $"± is one standard error, and stands for {error}. The ranges hold the ranks that it leaves open, for "
                + "all systems at once with 95% confidence."
            : "These values are not sampled, so the ranges hold only ties.";

    public static string Verdict(Standings standings)
    {
        Standing[] ranked = standings.Ranked;
        Place[] all = [.. ranked.Select(row => row.Place!.Value)];
        int open = all.Count(place => place.IsOpen);
        int usual = all.Select(place => place.Worst - place.Best + 1).Order().ElementAtOrDefault(all.Length / 2);
        string places = $"Of the {all.Length:N0} places, {open:N0} are open, as each such system ties with another";
        string verdict = (Name(standings), open) switch
        {
            (null, 0) => "No two values tie, and none is sampled.",
            (null, _) => $"{places}. No value is sampled.",
            (var error, 0) => $"Every place in the ranking is settled against {error}.",
            (var error, _) => $"{places} or cannot be told from one within {error}."
                + When(all.Length > 2, $" The median range holds {Count(usual, "place")}."),
        };
        return When(
            ranked.Length > 1,
            verdict
                + When(
                    Analyses(standings).Any(one => one.HasCounts() && !one.HasSurvey()),
                    " That leaves out the error of any survey behind the counts, which --resamples with "
                        + "--people-per-response finds."
                )
                + When(
                    all.Any(place => place.Best > 1) && standings.IsConfounded,
                    " The systems also differ in ways that can change their order: see the warnings."
                )
        );
    }

    /// <summary>Null if no value has an error.</summary>
    private static string? Name(Standings standings)
    {
        string shuffles =
            "the shuffles" + When(Analyses(standings).Any(one => one.Number("realisations") > 0), " and realisations");
        var kinds = standings.Ranked.CountBy(row => Of(standings.Index, row.System.Result)).ToArray();
        return kinds switch
        {
            [] or [{ Key: RankError.None }] => null,
            [var only] => Words(only.Key),
            _ => string.Join(", and ", kinds.Select(kind => $"{Words(kind.Key)} for {Count(kind.Value, "system")}")),
        };

        string Words(RankError error) =>
            error switch
            {
                RankError.Survey => "the survey's own error"
                    + When(!standings.Index.IsExact, $" together with that of {shuffles}"),
                RankError.RollCalls => "the error from resampling the roll calls",
                RankError.Shuffles => $"the error of {shuffles}",
                _ => "no error",
            };
    }

    private static IEnumerable<SavedAnalysis> Analyses(Standings standings) =>
        standings.Ranked.Select(row => standings.Index.AnalysisOf(row.System.Result)!);
}
