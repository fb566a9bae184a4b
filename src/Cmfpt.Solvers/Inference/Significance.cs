namespace Cmfpt.Solvers;

/// <summary>Sets each observed τ against the plain samples of its null model.</summary>
internal sealed class Significance(Estimates estimates)
{
    private readonly Tally? samples = estimates.NullTally;
    private readonly double slack = Tallying.Slack(
        estimates.NullTally?.Record.ErrorBound ?? 0,
        estimates.ObservedTally?.Record.ErrorBound ?? 0,
        estimates.Design.Classes.NodeCount
    );

    /// <summary>The spread of τ between shuffles. Spread that is within the error bounds is none.</summary>
    public double Deviation(int pair)
    {
        if (samples is null || !double.IsFinite(estimates.Null[pair].Mean))
        {
            return double.NaN;
        }

        Moments plain = samples.Pairs[pair].Plain;
        double deviation = Math.Sqrt(plain.SumAA / (estimates.IsNullExact ? plain.Count : plain.Count - 1));
        return plain.Count == 0 ? double.NaN
            : deviation <= slack * plain.MeanA ? 0
            : deviation;
    }

    public double Z(int pair) =>
        Deviation(pair) is > 0 and double deviation
            ? (estimates.Observed[pair].Mean - estimates.Null[pair].Mean) / deviation
            : double.NaN;

    /// <summary>(1 + samples at least as extreme) / (1 + samples), or the exact share of all labellings.</summary>
    public double PValue(int pair, bool greater)
    {
        double observed = estimates.Observed[pair].Mean;
        if (samples is null || double.IsNaN(observed))
        {
            return double.NaN;
        }

        PairTally tally = samples.Pairs[pair];
        var (extreme, total) = (greater ? tally.AtLeast : tally.AtMost, tally.Defined);
        if (estimates.Design.HasCounts)
        {
            // The pooled τ is not known until every shard is in, so it can be set only against the samples kept.
            double[] kept = [.. samples.Kept.Select(sample => sample[pair].Tau).Where(tau => !double.IsNaN(tau))];
            total = kept.Length;
            extreme = kept.Select(tau => Tallying.Tails(tau, observed, slack))
                .Count(tails => greater ? tails.AtLeast : tails.AtMost);
        }

        return total == 0 ? double.NaN
            : estimates.IsNullExact ? (double)extreme / total
            : (1.0 + extreme) / (1.0 + total);
    }
}
