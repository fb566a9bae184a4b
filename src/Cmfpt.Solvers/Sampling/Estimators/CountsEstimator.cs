namespace Cmfpt.Solvers;

/// <summary>
/// The mean time of class counts, which pools all (realisation, source node) pairs: a sums the times of a class's
/// nodes, and b their weights.
/// </summary>
internal class CountsEstimator(int samples, MeanLayout layout, ControlSet controls)
    : Estimator(samples, layout, controls)
{
    public override void Add(int target, LabelBlock labels, BlockTimes times, Statistic statistic) =>
        Sum(target, times.Lanes, (sample, source) => AsDrawn(statistic, sample, source));

    protected static Term AsDrawn(Statistic statistic, int sample, int source) =>
        Of(statistic.Mean(sample, source), statistic.Weight(sample, source), statistic.Squares(sample, source));

    protected static Term Of(double mean, double weight, double square = 0) =>
        weight > 0 ? new(mean * weight, weight, square) : default;
}

/// <summary>
/// The same for the counts as given. The times do not depend on which other class a node outside the target drew, so it
/// counts towards each by its chance of it. That has the same mean, and none of the noise of those draws.
/// </summary>
internal sealed class GivenCountsEstimator(int samples, MeanLayout layout, ControlSet controls, OutsideShares outside)
    : CountsEstimator(samples, layout, controls)
{
    public override void Add(int target, LabelBlock labels, BlockTimes times, Statistic statistic)
    {
        double[] weights = outside.Weights(labels, target),
            steps = outside.Sum(labels, target, times.Steps),
            squares = outside.Sum(labels, target, times.Squares);
        Sum(target, times.Lanes, (sample, source) =>
            source != target && outside.At(sample, source) is var at
                ? Of(steps[at] / weights[at], weights[at], squares[at])
                : AsDrawn(statistic, sample, source)
        );
    }
}
