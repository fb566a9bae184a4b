using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>What the tests of the times between different classes come to.</summary>
public enum Verdict
{
    /// <summary>No pair can be set against chance.</summary>
    Untested,

    /// <summary>There are too few shuffles for any p-value to reach 0.05.</summary>
    TooFewShuffles,

    /// <summary>No pair differs from chance.</summary>
    Chance,

    /// <summary>Some pairs differ, but the shuffles are too few to allow for their number.</summary>
    Unresolved,

    /// <summary>Some pairs differ, but none once their number is allowed for.</summary>
    ChanceAfterCorrection,

    /// <summary>Some pairs differ, with their number allowed for.</summary>
    SomeDiffer,

    /// <summary>All do.</summary>
    AllDiffer,
}

/// <summary>
/// How many of the times between different classes differ from chance, by two-sided tests at the 5% level. The pairs
/// depend on each other, so the allowance for their number is Bonferroni's, which holds under any dependence.
/// </summary>
public sealed class PairEvidence
{
    private const double Level = 0.05;

    private PairEvidence(PassageResult result)
    {
        var classes = Enumerable.Range(0, result.Classes.Count);
        double[] p =
        [
            .. from source in classes
            from target in classes
            where source != target && double.IsFinite(result.TauNormalised[source, target])
            let value = TwoSided(result, source, target)
            where !double.IsNaN(value)
            select value,
        ];
        Tests = p.Length;
        Significant = p.Count(value => value <= Level);
        SignificantAfterCorrection = p.Count(value => value * Tests <= Level);
        LargestP = p.DefaultIfEmpty(double.NaN).Max();

        // With class counts, the p-values rest on the shuffles that were kept.
        Shuffles = result.Realisations > 0 ? result.NullSamples.Count : result.Permutations;
        double least = 2.0 / (result.IsNullExact ? Shuffles : Shuffles + 1);
        Verdict =
            Tests == 0 ? Verdict.Untested
            : least > Level ? Verdict.TooFewShuffles
            : Significant == 0 ? Verdict.Chance
            : SignificantAfterCorrection == Tests ? Verdict.AllDiffer
            : least * Tests > Level ? Verdict.Unresolved
            : SignificantAfterCorrection == 0 ? Verdict.ChanceAfterCorrection
            : Verdict.SomeDiffer;
    }

    /// <summary>The ordered pairs of different classes that have a finite τ̃ and a p-value.</summary>
    public int Tests { get; }

    /// <summary>The number of shuffles behind the p-values.</summary>
    public int Shuffles { get; }

    /// <summary>The pairs with p ≤ 0.05.</summary>
    public int Significant { get; }

    /// <summary>The number of such pairs that chance alone would give on average, at most.</summary>
    public double ExpectedByChance => Level * Tests;

    /// <summary>The pairs with p ≤ 0.05 / <see cref="Tests"/>.</summary>
    public int SignificantAfterCorrection { get; }

    /// <summary>The largest p-value of any pair.</summary>
    public double LargestP { get; }

    /// <summary>The conclusion.</summary>
    public Verdict Verdict { get; }

    /// <summary>Tests every pair of a result.</summary>
    public static PairEvidence Of(PassageResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(result);
    }

    /// <summary>Twice the smaller of a pair's one-sided p-values, and at most 1.</summary>
    public static double TwoSided(PassageResult result, int source, int target)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Math.Min(1, 2 * Math.Min(result.PGreater[source, target], result.PLess[source, target]));
    }
}
