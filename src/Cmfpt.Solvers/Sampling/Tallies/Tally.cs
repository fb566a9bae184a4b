using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>What some samples say of the mean time for one pair of classes.</summary>
/// <param name="Estimator">The pairs from which the mean is estimated; see <see cref="Tallying"/>.</param>
/// <param name="Plain">Each sample's own τ.</param>
/// <param name="Squares">The second moments, summed as the estimator's a is.</param>
/// <param name="Infinite">The samples in which the estimator's a was infinite.</param>
/// <param name="Defined">The samples that held both classes.</param>
internal readonly record struct PairTally(Moments Estimator, Spread Plain, double Squares, int Infinite, int Defined)
    : IAdditionOperators<PairTally, PairTally, PairTally>
{
    /// <summary>Σa / Σb.</summary>
    public double Ratio =>
        Infinite > 0 ? double.PositiveInfinity
        : Estimator.MeanB > 0 ? Estimator.MeanA / Estimator.MeanB
        : double.NaN;

    public static PairTally operator +(PairTally left, PairTally right) =>
        new(
            left.Estimator + right.Estimator,
            left.Plain + right.Plain,
            left.Squares + right.Squares,
            left.Infinite + right.Infinite,
            left.Defined + right.Defined
        );
}

/// <summary>
/// What some consecutive samples of a series add up to. Immutable. A part that any of them lacks, as those of format 1
/// do, is null for all.
/// </summary>
/// <param name="Samples">Their number.</param>
/// <param name="Record">Their solves.</param>
/// <param name="Pairs">A tally for each [source][target].</param>
/// <param name="TargetSamples">For each class, the samples in which it had a node.</param>
/// <param name="NodeSteps">Each node's times, summed, as [target][node]; empty for the null model.</param>
/// <param name="NodeSquares">The same for second moments, if they were asked for.</param>
/// <param name="Kept">τ in those of the null model's first samples that are among these, as [source][target].</param>
/// <param name="Batches">The estimators' sums over runs of samples.</param>
internal sealed record Tally(
    int Samples,
    SolveRecord Record,
    PairTally[] Pairs,
    double[] TargetSamples,
    double[] NodeSteps,
    double[] NodeSquares,
    double[][] Kept,
    Batches Batches
)
{
    /// <summary>The test of each [source][target].</summary>
    public PairTest[]? Tests { get; init; }

    public Maxima? Maxima { get; init; }

    /// <summary>The test of each [target][node].</summary>
    public NodeNull[]? NodeNulls { get; init; }

    /// <summary>These samples, then those. Rounding depends on the grouping, which <see cref="TallyTree"/> fixes.</summary>
    public Tally Then(Tally later) =>
        new(
            Samples + later.Samples,
            Record + later.Record,
            Add(Pairs, later.Pairs),
            Add(TargetSamples, later.TargetSamples),
            Add(NodeSteps, later.NodeSteps),
            Add(NodeSquares, later.NodeSquares),
            [.. Kept, .. later.Kept],
            Batches.Then(later.Batches)
        )
        {
            Tests = Tests is null || later.Tests is null ? null : Add(Tests, later.Tests),
            Maxima = later.Maxima is null ? null : Maxima?.Then(later.Maxima),
            NodeNulls = NodeNulls is null || later.NodeNulls is null ? null : Add(NodeNulls, later.NodeNulls),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
