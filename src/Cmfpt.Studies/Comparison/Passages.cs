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

    /// <summary>Both passages of two classes; of more, the hardest and the easiest that are finite.</summary>
    public static IReadOnlyList<(int Source, int Target)> Extremes(this PassageResult result)
    {
        ClassMatrix times = result.IsNormalised() ? result.TauNormalised : result.Tau;
        var falling = result
            .Crossings()
            .Where(pair => result.Classes.Count == 2 || double.IsFinite(times[pair.Source, pair.Target]))
            .OrderByDescending(pair => times[pair.Source, pair.Target])
            .ToArray();
        return falling.Length > 2 ? [falling[0], falling[^1]] : falling;
    }

    /// <summary>The largest relative standard error of any τ̃, or of any τ where there is no τ̃.</summary>
    public static double LargestRelativeError(this PassageResult result)
    {
        (ClassMatrix values, ClassMatrix? errors) = result.IsNormalised()
            ? (result.TauNormalised, result.TauNormalisedStandardError)
            : (result.Tau, result.TauStandardError);
        var all = result
            .Pairs()
            .Select(pair => (errors?[pair.Source, pair.Target] ?? 0) / values[pair.Source, pair.Target]);
        return all.Where(double.IsFinite).DefaultIfEmpty().Max();
    }
}
