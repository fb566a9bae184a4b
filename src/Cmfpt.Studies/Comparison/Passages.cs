using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>The pairs of classes in a result, and those that a summary should lead with.</summary>
public static class Passages
{
    /// <summary>Every ordered pair, each class with itself included.</summary>
    public static IEnumerable<(int Source, int Target)> Pairs(this PassageResult result) =>
        Enumerable.Range(0, result.Tau.Size * result.Tau.Size).Select(pair => Math.DivRem(pair, result.Tau.Size));

    /// <summary>The ordered pairs of different classes.</summary>
    public static IEnumerable<(int Source, int Target)> Crossings(this PassageResult result) =>
        result.Pairs().Where(pair => pair.Source != pair.Target);

    /// <summary>Whether there is any τ̃ between classes to speak of.</summary>
    public static bool IsNormalised(this PassageResult result) =>
        result.Crossings().Any(pair => double.IsFinite(result.TauNormalised[pair.Source, pair.Target]));

    /// <summary>Whether a pair's error can be trusted, and is at most a fifth of its time.</summary>
    public static bool IsWellEstimated(this PassageResult result, int source, int target) =>
        result.IsErrorTrusted(source, target) && !(RelativeError(result, source, target) > 0.2);

    /// <summary>
    /// The finite, well estimated passages between classes, by falling τ̃, or by τ where there is no τ̃.
    /// </summary>
    public static IReadOnlyList<(int Source, int Target)> Ranked(this PassageResult result)
    {
        ClassMatrix times = result.IsNormalised() ? result.TauNormalised : result.Tau;
        return
        [
            .. result
                .Crossings()
                .Where(pair =>
                    double.IsFinite(times[pair.Source, pair.Target]) && result.IsWellEstimated(pair.Source, pair.Target)
                )
                .OrderByDescending(pair => times[pair.Source, pair.Target]),
        ];
    }

    /// <summary>The first and the last of <see cref="Ranked"/>.</summary>
    public static IReadOnlyList<(int Source, int Target)> Extremes(this PassageResult result) =>
        result.Ranked() is var ranked && ranked.Count > 2 ? [ranked[0], ranked[^1]] : ranked;

    /// <summary>A class's mean strength over that of all nodes with a class.</summary>
    public static double RelativeStrength(this PassageResult result, int index) =>
        result.MeanStrengths[index]
        * result.ClassSizes.Sum()
        / result.MeanStrengths.Zip(result.ClassSizes, (mean, size) => mean * size).Sum();

    /// <summary>
    /// The classes whose strength may explain why they differ from chance as targets, the most unusual first. A class
    /// k times as strong is reached about k times as soon, and that must make up a third of some significant log τ̃.
    /// With a horizon it shortens only the walks that arrive. An effect under 5% explains nothing worth saying.
    /// </summary>
    public static IReadOnlyList<int> ExplainedByStrength(this PassageResult result)
    {
        var evidence = PairEvidence.Of(result);
        double[] expected = [.. result.Classes.Select((_, index) => -Math.Log(result.RelativeStrength(index)))];
        var explained = result
            .Crossings()
            .Where(pair =>
                result.StratumCount == 1
                && Math.Abs(Effect(pair)) >= 0.05
                && evidence.Adjusted(pair.Source, pair.Target) <= PairEvidence.Level
                && Effect(pair) / Math.Log(result.TauNormalised[pair.Source, pair.Target]) >= 1.0 / 3
            );
        return
        [
            .. explained.Select(pair => pair.Target).Distinct().OrderByDescending(index => Math.Abs(expected[index])),
        ];

        double Effect((int Source, int Target) pair) =>
            expected[pair.Target] * (1 - (result.TauNull[pair.Source, pair.Target] / result.Horizon ?? 0));
    }

    /// <summary>The largest relative standard error that can be trusted, of τ̃ or else of τ.</summary>
    public static double LargestRelativeError(this PassageResult result) =>
        result
            .Pairs()
            .Where(pair => result.IsErrorTrusted(pair.Source, pair.Target))
            .Select(pair => RelativeError(result, pair.Source, pair.Target))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();

    private static double RelativeError(PassageResult result, int source, int target) =>
        double.IsFinite(result.TauNormalised[source, target])
            ? result.TauNormalisedStandardError[source, target] / result.TauNormalised[source, target]
            : (result.TauStandardError?[source, target] ?? 0) / result.Tau[source, target];
}
