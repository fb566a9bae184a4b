namespace Cmfpt.Solvers;

/// <summary>What some samples say of one pair of classes.</summary>
/// <param name="Estimator">The pairs from which the mean is estimated; see <see cref="Tallying"/>.</param>
/// <param name="Plain">Each sample's own τ.</param>
/// <param name="Squares">The second moments, summed as the estimator's a is.</param>
/// <param name="Infinite">The samples in which the estimator's a was infinite.</param>
/// <param name="Defined">The samples that held both classes.</param>
/// <param name="AtLeast">Those whose τ was at least the observed one, ties included.</param>
/// <param name="AtMost">Those whose τ was at most the observed one, ties included.</param>
internal readonly record struct PairTally(
    Moments Estimator,
    Moments Plain,
    double Squares,
    long Infinite,
    long Defined,
    long AtLeast,
    long AtMost
)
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
            left.Defined + right.Defined,
            left.AtLeast + right.AtLeast,
            left.AtMost + right.AtMost
        );
}

/// <summary>One sample's τ and estimator pair for one pair of classes.</summary>
internal readonly record struct PairSample(double Tau, double A, double B);

/// <summary>What some consecutive samples of a series add up to. Immutable.</summary>
/// <param name="Samples">Their number.</param>
/// <param name="Record">Their solves.</param>
/// <param name="Pairs">A tally for each [source][target].</param>
/// <param name="TargetSamples">For each class, the samples in which it had a node.</param>
/// <param name="NodeSteps">Each node's times, summed, as [target][node]; empty for the null model.</param>
/// <param name="NodeSquares">The same for second moments, if they were asked for.</param>
/// <param name="Kept">Those of the series' first samples that are among these, each as [source][target].</param>
internal sealed record Tally(
    int Samples,
    SolveRecord Record,
    PairTally[] Pairs,
    double[] TargetSamples,
    double[] NodeSteps,
    double[] NodeSquares,
    PairSample[][] Kept
)
{
    /// <summary>These samples, then those. Rounding depends on the grouping, which <see cref="TallyTree"/> fixes.</summary>
    public Tally Then(Tally later)
    {
        var pairs = new PairTally[Pairs.Length];
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            pairs[pair] = Pairs[pair] + later.Pairs[pair];
        }

        return new(
            Samples + later.Samples,
            Record + later.Record,
            pairs,
            Add(TargetSamples, later.TargetSamples),
            Add(NodeSteps, later.NodeSteps),
            Add(NodeSquares, later.NodeSquares),
            [.. Kept, .. later.Kept]
        );
    }

    private static double[] Add(double[] left, double[] right)
    {
        double[] sum = new double[left.Length];
        for (int k = 0; k < sum.Length; k++)
        {
            sum[k] = left[k] + right[k];
        }

        return sum;
    }
}
