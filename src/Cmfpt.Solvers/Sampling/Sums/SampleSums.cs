using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>What some samples say of one mean time.</summary>
/// <param name="Terms">The terms (a, b) of the samples, from which it is estimated as Σa / Σb.</param>
/// <param name="Squares">The second moments, summed as the estimator's a is.</param>
/// <param name="Infinite">The samples in which the estimator's a was infinite.</param>
internal readonly record struct RatioSums(Comoments Terms, double Squares, long Infinite)
    : IAdditionOperators<RatioSums, RatioSums, RatioSums>
{
    /// <summary>Σa / Σb.</summary>
    public double Ratio =>
        Infinite > 0 ? double.PositiveInfinity
        : Terms.MeanB > 0 ? Terms.MeanA / Terms.MeanB
        : double.NaN;

    public static RatioSums operator +(RatioSums left, RatioSums right) =>
        new(left.Terms + right.Terms, left.Squares + right.Squares, left.Infinite + right.Infinite);
}

/// <summary>
/// What some consecutive samples of a series add up to, but for the tests in <see cref="TestSums"/>. Immutable. A part
/// that any of them lacks, as those of format 1 do, is null for all.
/// </summary>
/// <param name="Samples">Their number.</param>
/// <param name="Record">Their solves.</param>
/// <param name="Means">The sums of each [target][slot]; see <see cref="MeanLayout"/>.</param>
/// <param name="Solved">For each class, the samples in which it was a target.</param>
/// <param name="TargetSamples">Those of them in which it had a node.</param>
/// <param name="Batches">The estimators' sums over runs of samples, for each target.</param>
internal sealed record SampleSums(
    int Samples,
    SolveRecord Record,
    RatioSums[] Means,
    int[] Solved,
    double[] TargetSamples,
    Batches[] Batches
)
{
    /// <summary>None for the null model.</summary>
    public NodeSums Nodes { get; init; } = NodeSums.None;

    /// <summary>τ by pair, in those of the null model's first samples that are among these.</summary>
    public double[][] Kept { get; init; } = [];

    public MaxT? MaxT { get; init; }

    /// <summary>
    /// For classes as given, τ and then any second moments, by pair, in place of the means.
    /// </summary>
    public double[] Given { get; init; } = [];

    /// <summary>The sums of a pair, in a series whose sources do not share their means.</summary>
    public RatioSums OfPair(Pair pair)
    {
        int pairs = Solved.Length * Solved.Length,
            at = pair.At(Solved.Length);
        return Given.Length == 0
            ? Means[at]
            : new(
                double.IsFinite(Given[at]) ? new(1, Given[at], 1, 0, 0, 0) : default,
                Given.Length > pairs ? Given[pairs + at] : 0,
                double.IsInfinity(Given[at]) ? 1 : 0
            );
    }

    /// <summary>
    /// These samples, then those. Rounding depends on the grouping, which <see cref="SumTree"/> fixes.
    /// </summary>
    public SampleSums Then(SampleSums later, ArrayRecycler arrays) =>
        new(
            Samples + later.Samples,
            Record + later.Record,
            Add(Means, later.Means),
            Add(Solved, later.Solved),
            Add(TargetSamples, later.TargetSamples),
            [.. Batches.Zip(later.Batches, (left, right) => left.Then(right))]
        )
        {
            Nodes = new(arrays.Add(Nodes.Steps, later.Nodes.Steps), arrays.Add(Nodes.Squares, later.Nodes.Squares)),
            Kept = [.. Kept, .. later.Kept],
            MaxT = later.MaxT is null ? null : MaxT?.Then(later.MaxT),
        };

    private static T[] Add<T>(T[] left, T[] right)
        where T : IAdditionOperators<T, T, T>
    {
        T[] sum = GC.AllocateUninitializedArray<T>(left.Length);
        for (int k = 0; k < sum.Length; k++)
        {
            sum[k] = left[k] + right[k];
        }

        return sum;
    }
}
