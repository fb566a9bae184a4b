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

    /// <summary>Some pairs do.</summary>
    SomeDiffer,

    /// <summary>All do.</summary>
    AllDiffer,
}

/// <summary>
/// How many of the times between different classes differ from chance, with their number allowed for.
/// </summary>
public sealed class PairEvidence
{
    /// <summary>The level of every test that a report draws a conclusion from.</summary>
    public const double Level = 0.05;

    private readonly PassageResult result;

    private PairEvidence(PassageResult result)
    {
        this.result = result;
        var tested = result
            .Crossings()
            .Where(pair =>
                double.IsFinite(
                    result.TauNormalised[pair.Source, pair.Target] + TwoSided(result, pair.Source, pair.Target)
                )
            )
            .ToArray();
        Tests = tested.Length;
        double[] p = Array.ConvertAll(tested, pair => Adjusted(pair.Source, pair.Target));
        Significant = p.Count(value => value <= Level);
        (LeastP, LargestP) = (p.DefaultIfEmpty(double.NaN).Min(), p.DefaultIfEmpty(double.NaN).Max());

        // Class counts that were saved in format 1 were set against the shuffles that it kept.
        Shuffles =
            result.JointPermutations > 0 ? result.JointPermutations
            : result.Realisations > 0 ? result.NullSamples.Count
            : result.Permutations;
        double least =
            (double.IsNaN(result.PGlobal) ? 2.0 * Tests : 1) / (result.IsNullExact ? Shuffles : Shuffles + 1);
        Verdict =
            Tests == 0 ? Verdict.Untested
            : least > Level ? Verdict.TooFewShuffles
            : Significant == 0 ? Verdict.Chance
            : Significant < Tests ? Verdict.SomeDiffer
            : Verdict.AllDiffer;
    }

    /// <summary>The ordered pairs of different classes that have a finite τ̃ and a p-value.</summary>
    public int Tests { get; }

    /// <summary>The number of shuffles behind the p-values.</summary>
    public int Shuffles { get; }

    /// <summary>The pairs whose <see cref="Adjusted"/> p-value is at most <see cref="Level"/>.</summary>
    public int Significant { get; }

    /// <summary>The least of those p-values.</summary>
    public double LeastP { get; }

    /// <summary>The largest.</summary>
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

    /// <summary>
    /// <see cref="PassageResult.PAdjusted"/>; or Bonferroni's, for shuffles that were saved without it.
    /// </summary>
    public double Adjusted(int source, int target) =>
        double.IsNaN(result.PGlobal) && source != target
            ? Math.Min(1, Tests * TwoSided(result, source, target))
            : result.PAdjusted[source, target];
}
