namespace Cmfpt.Solvers;

/// <summary>
/// A block's sums over sources, averaged over the classes that the nodes outside the target could have drawn. The times
/// do not depend on those draws, so this has the same mean and none of their noise.
/// </summary>
/// <param name="shares">The nodes' shares.</param>
/// <param name="totals">From <see cref="SourceShares.Totals"/>.</param>
/// <param name="sourceWeights">By matrix row, or null.</param>
/// <param name="classes">The number of classes.</param>
/// <param name="moments">0 for the weights alone, 1 with the times, and 2 with their squares too.</param>
internal sealed class SourceAverages(
    SourceShares shares,
    double[] totals,
    double[]? sourceWeights,
    int classes,
    int moments
)
{
    private readonly TargetBuffers sums = new(classes, (moments + 1) * Block.Lanes * classes);

    public void Release(int target) => sums.Release(target);

    /// <summary>The sum of a power of the time: 0 gives the weight of the source class.</summary>
    public double Sum(int power, int sample, int source, int target)
    {
        double sum = power <= moments ? sums[target][(((power * Block.Lanes) + sample) * classes) + source] : 0,
            total = totals[(target * classes) + source];
        return power > 0 ? sum
            : total - sum > 1e-12 * total ? total - sum
            : 0;
    }

    public void Add(LabelBlock labels, int target, BlockTimes times)
    {
        // The targets are the fewer, so the weight is found by taking theirs from the total.
        for (int power = 0; power <= moments && times.Lanes != 0; power++)
        {
            ReadOnlySpan<double> values =
                power == 0 ? []
                : power == 1 ? times.Steps
                : times.Squares;
            shares.SumGiven(
                labels,
                target,
                power == 0,
                values,
                sourceWeights,
                sums[target].AsSpan(power * Block.Lanes * classes, Block.Lanes * classes)
            );
        }
    }
}
