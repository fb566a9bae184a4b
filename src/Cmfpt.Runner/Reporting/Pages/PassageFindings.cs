using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>What a <see cref="PassageResult"/> shows and how sure that is, in plain sentences.</summary>
internal static class PassageFindings
{
    public const string Primer =
        "A walker steps at random along the edges. τ is the mean number of steps that it needs from a node of one "
        + "class to any node of another. The normalised time τ̃ divides that by its mean when the classes are "
        + "shuffled among the nodes: 1 is chance, more is harder to reach and less is easier.";

    /// <summary>The reasons not to take the numbers at their word.</summary>
    public static IEnumerable<string> Alerts(PassageResult result)
    {
        if (!result.IsCertified)
        {
            yield return Uncertified(result.ErrorBound);
        }

        if (result.Method == PassageMethod.MeanField)
        {
            yield return "These times are the mean-field approximation. Its error is not bounded, and can be large.";
        }

        var cutShort = result.Warnings.Where(one =>
            one.Kind is WarningKind.Incomplete or WarningKind.PrecisionNotReached
        );
        foreach (AnalysisWarning warning in cutShort)
        {
            yield return warning.Message;
        }
    }

    public static string Uncertified(double bound) =>
        $"Not certified: some solves missed their tolerance. The bound on their relative error is {Bound(bound)}.";

    public static string Found(PassageResult result)
    {
        if (result.Classes.Count == 1)
        {
            return $"There is only one class, {Quoted(result.Classes[0])}, so there is nothing to compare.";
        }

        int infinite = result.Crossings().Count(pair => double.IsInfinity(result.Tau[pair.Source, pair.Target]));
        string never =
            infinite == 0 || result.Classes.Count == 2
                ? ""
                : $" For {infinite:N0} of the {result.Crossings().Count():N0} passages the time is infinite, as some "
                    + "walkers never arrive.";
        (string most, string least) = result.IsNormalised()
            ? ("Against chance, the hardest", "easiest")
            : ("The longest", "shortest");
        return result.Extremes() switch
        {
            [] => "No passage between two classes has a finite time." + never,
            [var one, var other] when result.Classes.Count == 2 =>
                $"{Journey(result, one, $"A random walk {Route(result, one)}")} "
                    + $"{Journey(result, other, "The way back")}",
            var both =>
                $"{most} {When(infinite > 0, "finite ")}passage is {Route(result, both[0])}: {Cost(result, both[0])}."
                    + string.Concat(
                        both.Skip(1).Select(last => $" The {least} is {Route(result, last)}: {Cost(result, last)}.")
                    )
                    + never,
        };
    }

    public static IEnumerable<(double Value, string Label)> Tiles(PassageResult result) =>
        result.Extremes()
            .Select(pair =>
                (
                    (result.IsNormalised() ? result.TauNormalised : result.Tau)[pair.Source, pair.Target],
                    $"{(result.IsNormalised() ? "times chance" : "steps")}, {Cut(result.Classes[pair.Source], 40)} → "
                        + $"{Cut(result.Classes[pair.Target], 40)}"
                )
            );

    public static string Sureness(PassageResult result) =>
        string.Join(' ', new[] { Evidence(result), Accuracy(result), Dropped(result) }.Where(text => text.Length > 0));

    /// <summary>The largest sampling error and solver's error of results that were found in the same way.</summary>
    public static string Accuracy(params IReadOnlyList<PassageResult> results)
    {
        PassageResult result = results.MaxBy(one => one.IsCertified ? one.ErrorBound : double.PositiveInfinity)!;
        double worst = results.Max(Passages.LargestRelativeError);
        string source =
            result.Method == PassageMethod.MonteCarlo ? "The times come from simulated walks. "
            : result.Realisations > 0
                ? "Nodes hold a mix of classes, so the times are means over "
                    + $"{Count(result.Realisations, "random draw")}. "
            : "";
        string sampling =
            worst > 1e-9
                ? $"Sampling leaves a standard error of at most {Percent(worst)} on any "
                    + $"{(result.IsNormalised() ? "normalised " : "")}time. "
                : "";
        string solves = result is { IsCertified: true, Method: PassageMethod.Exact, Solvers.Count: > 0 }
            ? $"Every solve is certified to a relative error of {Bound(result.ErrorBound)} or less."
            : "";
        return (source + sampling + solves).TrimEnd();
    }

    /// <summary>The lines on one result for the end of a report.</summary>
    public static IEnumerable<string> Method(PassageResult result, string label = "") =>
        [
            label
                + ResultTable.Provenance(result)
                + (result.Permutations == 0 || result.IsNullExact ? $" Seed {result.Seed}." : ""),
        ];

    public static string Kept(PassageResult result, string label = "") =>
        $"{label}{Count(result.Nodes.Count, "node")} analysed, {result.DroppedNodes:N0} dropped. Classes: "
        + string.Join(", ", result.Classes.Zip(result.ClassSizes, (name, size) => $"{Cut(name, 60)} ({size:#,0.#})"))
        + ".";

    private static string Dropped(PassageResult result) =>
        result.DroppedNodes == 0
            ? ""
            : $"{Count(result.DroppedNodes, "node")} of {result.Nodes.Count + result.DroppedNodes:N0} "
                + $"{(result.DroppedNodes == 1 ? "was" : "were")} left out: see the warnings.";

    private static string Evidence(PassageResult result)
    {
        if (result.Classes.Count == 1)
        {
            return "";
        }

        var tests = PairEvidence.Of(result);
        if (tests.Verdict == Verdict.Untested)
        {
            return result.Permutations == 0
                ? "The null model was skipped, so nothing here says whether that differs from chance; a smaller class "
                    + "takes longer to reach in any case."
                : "No passage between classes can be set against chance, as the times are infinite or undefined, here "
                    + "or when the "
                    + "classes are shuffled.";
        }

        return Conclusion(tests, result.IsNullExact)
            + When(
                result.Realisations > 0,
                " The test is cautious and can miss a real difference, as it sets a mean over many draws against "
                    + "single ones."
            );
    }

    private static string Conclusion(PairEvidence tests, bool enumerated)
    {
        string shuffles = Count(tests.Shuffles, enumerated ? "possible labelling" : "shuffle");
        string against = $"Against {When(enumerated, "all ")}{shuffles},";
        string some =
            $"{against} {tests.Significant:N0} of the {tests.Tests:N0} passages "
            + $"{(tests.Significant == 1 ? "differs" : "differ")} from chance at the 5% level";
        string all = tests.Tests switch
        {
            1 => "the one passage that can be tested differs",
            2 => "both passages differ",
            _ => $"all {tests.Tests:N0} passages differ",
        };
        int firm = tests.SignificantAfterCorrection;
        return tests.Verdict switch
        {
            Verdict.TooFewShuffles => $"With only {shuffles}, no difference from chance can be established.",
            Verdict.Chance => $"{against} no passage differs from chance at the 5% level, so this may be chance.",
            Verdict.AllDiffer => $"{against} {all} from chance (two-sided p ≤ {Chance(tests.LargestP)}).",
            Verdict.Unresolved =>
                $"{some}, where luck alone would give about {tests.ExpectedByChance:#,0.#}. Among so many tests, that "
                    + "is "
                    + "too few shuffles to single out any one pair.",
            Verdict.ChanceAfterCorrection =>
                $"{some}, but none does once the number of tests is allowed for, so this may be chance.",
            _ => $"{some}, and {firm:N0} still {(firm == 1 ? "does" : "do")} once the number of tests is allowed for.",
        };
    }

    private static string Route(PassageResult result, (int Source, int Target) pair) =>
        $"from {Quoted(result.Classes[pair.Source])} to {Quoted(result.Classes[pair.Target])}";

    private static string Journey(PassageResult result, (int Source, int Target) pair, string subject) =>
        result.Tau[pair.Source, pair.Target] switch
        {
            double.NaN => $"The time {Route(result, pair)} is undefined.",
            double.PositiveInfinity => $"The time {Route(result, pair)} is infinite, as some walkers never arrive.",
            _ => $"{subject} takes {Cost(result, pair)}.",
        };

    private static string Cost(PassageResult result, (int Source, int Target) pair) =>
        $"{Brief(result.Tau[pair.Source, pair.Target])} steps on average"
        + (
            result.TauNormalised[pair.Source, pair.Target] is var ratio && double.IsFinite(ratio)
                ? $", {Brief(ratio)} times as many as when the classes are shuffled"
                : ""
        );
}
