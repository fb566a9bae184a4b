namespace Cmfpt.Solvers;

/// <summary>
/// The null mean of fixed classes: each sample gives its τ once. Where the sources are pooled, the mean time of all
/// nodes outside the target stands in for that of a class, with the same mean and far less variance.
/// </summary>
internal sealed class FixedEstimator(int samples, MeanLayout layout, ControlSet? controls)
    : Estimator(samples, layout, controls)
{
    public override void Add(int target, LabelBlock labels, BlockTimes times, Statistic statistic) =>
        Sum(
            target,
            times.Lanes,
            (sample, source) =>
                Layout.PoolsSources && source != target && statistic.Outside(sample, target) is var (steps, weight)
                    ? new(steps / weight, 1)
                    : new(statistic.Mean(sample, source), 1)
        );
}
