using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>What the tests of a result support, in the sentences that the terminal and the report share.</summary>
internal static class Conclusions
{
    public const string ErrorNote =
        "± is one standard error from random sampling alone; it leaves out any uncertainty in the data themselves.";

    private const int ClassesNamed = 3;

    /// <summary>What a time means with a horizon, and a space after it; nothing without one.</summary>
    public static string Horizon(double? horizon) =>
        When(
            horizon is not null,
            $"With a horizon of {horizon}, the walker gives up after each step with chance 1/{horizon}, and a time "
                + "counts its steps until it arrives or gives up. "
        );

    /// <summary>The kind of time that the p-values belong to, where that is not the τ shown; otherwise null.</summary>
    public static string? TestedTime(this PassageResult result) =>
        result.IsAnnealed && result.Realisations > 0 ? "annealed"
        : result is { Method: PassageMethod.MonteCarlo, Realisations: 0, Permutations: > 0 } ? "exact"
        : null;

    /// <summary>Says which number the tests are of, after a space; nothing where they are of τ.</summary>
    public static string TestedNote(PassageResult result) =>
        result.TestedTime() switch
        {
            "annealed" when result.ShufflesResidents =>
                " The tests are of the annealed time, against shuffles of the residents before they commute; the "
                    + "normalised times are against the paper's shuffle.",
            "annealed" =>
                " The tests are of the annealed time, in which every visit draws a node's class afresh; --method "
                    + "annealed makes that the measure.",
            "exact" => " The tests are of the exact time, and not of the simulated walks.",
            _ => "",
        };

    public static string Evidence(PassageResult result) => Verdicts(result) + TestedNote(result);

    /// <summary>Says so, after a space, where a node could not be marked however far it lay from a class.</summary>
    public static string NodeLimit(PassageResult result) =>
        When(
            result.NodeTests?.LeastQ > PairEvidence.Level,
            $" The {Count(result.Permutations, result.IsNullExact ? "possible labelling" : "shuffle")} "
                + $"{(result.Permutations == 1 ? "is" : "are")} too few to mark a small group of nodes as beyond "
                + "chance."
        );

    public static string Strength(PassageResult result)
    {
        IReadOnlyList<int> classes = result.ExplainedByStrength();
        var named = classes.Select(index =>
            $"{Quoted(result.Classes[index])} ({Brief(result.RelativeStrength(index))} times the mean)"
        );
        return When(
            classes.Count > 0,
            "Well connected nodes are reached sooner whatever their class, so the strength of its nodes may explain "
                + $"times to {List(named, ClassesNamed)}. --shuffle-within strength allows for that."
        );
    }

    /// <summary>The classes with their sizes, as far as they fit in a sentence.</summary>
    public static string Sizes(PassageResult result, int most) =>
        List(result.Classes.Zip(result.ClassSizes, (name, size) => $"{Cut(name, 60)} ({size:#,0.#})"), most);

    private static string Verdicts(PassageResult result)
    {
        var tests = PairEvidence.Of(result);
        string shuffles =
                Count(tests.Shuffles, result.IsNullExact ? "possible labelling" : "shuffle")
                + When(result.StratumCount > 1, $" within {result.StratumCount:N0} strata"),
            against = $"Against {When(result.IsNullExact, "all ")}{shuffles},",
            allowed = When(tests.Tests > 1, ", with their number allowed for");
        string all = tests.Tests switch
        {
            1 => "the one passage that can be tested differs",
            2 => "both passages differ",
            _ => $"all {tests.Tests:N0} passages differ",
        };
        return tests.Verdict switch
        {
            _ when result.Classes.Count == 1 => "",
            Verdict.Untested when result.Permutations == 0 =>
                "The null model was skipped, so nothing here says whether that differs from chance; a smaller class "
                    + "takes longer to reach in any case.",
            Verdict.Untested =>
                "No passage between classes can be set against chance, as the times are infinite or undefined, here or "
                    + "when the classes are shuffled.",
            Verdict.TooFewShuffles => $"With only {shuffles}, no difference from chance can be established.",
            Verdict.Chance =>
                $"{against} no passage differs from chance at the 5% level ({PIs(tests.LeastP)}{allowed}), so this "
                    + "may be chance.",
            Verdict.AllDiffer => $"{against} {all} from chance (two-sided p ≤ {Chance(tests.LargestP)}{allowed}).",
            _ =>
                $"{against} {tests.Significant:N0} of the {tests.Tests:N0} passages "
                    + $"{(tests.Significant == 1 ? "differs" : "differ")} from chance at the 5% level{allowed}.",
        };
    }
}
