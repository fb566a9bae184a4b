namespace Cmfpt.Solvers;

/// <summary>
/// The null distribution of a node's z, pooled over all nodes of all labellings, the observed one among them (after
/// Storey and Tibshirani). A node's own p cannot fall below 1 / shuffles; this one falls to 1 / (shuffles × nodes), so
/// that a few nodes can stand out among many. It is uniform on average over the nodes, which is all that the false
/// discovery rate asks.
/// </summary>
internal sealed class PooledNull
{
    /// <summary>
    /// The part of a two-sided test's level that goes to long times. The tails are ranked apart, since that of short
    /// times is far heavier, and with an even split 32 shuffles could not reach 0.05.
    /// </summary>
    public const double FarShare = 0.8;

    // The distinct scores as they rise, and the share of the pool below each and below none.
    private readonly double[] scores,
        below;

    public PooledNull(CentredScores[] parts)
    {
        double[] all = new double[parts.Length * ScorePool.Bins];
        int count = 0;
        Each((score, _) => all[count++] = score);
        Array.Sort(all, 0, count);
        int distinct = 0;
        for (int at = 0; at < count; at++)
        {
            all[distinct] = all[at];
            distinct += at + 1 == count || all[at + 1] != all[at] ? 1 : 0;
        }

        (scores, below) = (all[..distinct], new double[distinct + 1]);
        Each((score, share) => below[Array.BinarySearch(scores, score) + 1] += share);
        for (int at = 0; at < distinct; at++)
        {
            below[at + 1] += below[at];
        }

        void Each(Action<double, double> take) => Array.ForEach(parts, part => part.EachBin(take));
    }

    /// <summary>The two-sided p-value. Ties count in both tails.</summary>
    public double P(double score)
    {
        int at = Array.BinarySearch(scores, score);
        double atLeast = below[^1] - below[at < 0 ? ~at : at],
            atMost = below[at < 0 ? ~at : at + 1];
        return Math.Min(1, Math.Min(atLeast / FarShare, atMost / (1 - FarShare)) / below[^1]);
    }
}

/// <summary>
/// The scores on one side of one target, about their median. Return times lie elsewhere than hitting times and may
/// spread further, so each side has its own centre and scale.
/// </summary>
internal sealed class CentredScores
{
    // A tenth of a normal law is further out than this.
    private const double Usual = 1.645 * ScorePool.PerDeviation;

    private readonly long[] counts;
    private readonly long total;
    private readonly int median;
    private readonly double scale;

    private CentredScores(long[] counts, long total, int[] observed)
    {
        (this.counts, this.total, Observed) = (counts, total, observed);
        median = Quantile(counts, 0.5);
        long[] distances = new long[ScorePool.Bins];
        for (int bin = 0; bin < counts.Length; bin++)
        {
            distances[Math.Abs(bin - median)] += counts[bin];
        }

        scale = Math.Max(Usual, Quantile(distances, 0.9));
    }

    /// <summary>The nodes in each bin, in the classes as given.</summary>
    public int[] Observed { get; }

    /// <summary>The scores of the nodes outside a target, and then of those inside.</summary>
    /// <param name="pool">The target's scores.</param>
    /// <param name="holdsObserved">Whether the observed labelling is one of the shuffles already.</param>
    public static CentredScores[] Of(ScorePool pool, bool holdsObserved)
    {
        const int Bins = ScorePool.Bins;
        int[] observed = new int[2 * Bins];
        foreach (short bin in pool.Observed)
        {
            observed[bin]++;
        }

        long[] both = new long[2 * Bins];
        long total = 0;
        for (int bin = 0; bin < both.Length; bin++)
        {
            total += both[bin] = pool.Counts[bin] + (holdsObserved ? 0 : observed[bin]);
        }

        return [new(both[..Bins], total, observed[..Bins]), new(both[Bins..], total, observed[Bins..])];
    }

    /// <summary>
    /// Gives the score and the share of each bin that is not empty. A share is of the target's whole pool, so that more
    /// shuffles give it no more weight.
    /// </summary>
    public void EachBin(Action<double, double> take)
    {
        for (int bin = 0; bin < counts.Length; bin++)
        {
            if (counts[bin] > 0)
            {
                take(Score(bin), counts[bin] / (double)total);
            }
        }
    }

    /// <summary>The p-value of each bin that holds an observed node.</summary>
    public double[] P(PooledNull pool)
    {
        double[] p = new double[counts.Length];
        for (int bin = 0; bin < p.Length; bin++)
        {
            p[bin] = Observed[bin] > 0 ? pool.P(Score(bin)) : double.NaN;
        }

        return p;
    }

    private double Score(int bin) => (bin - median) / scale;

    private static int Quantile(long[] counts, double share)
    {
        int bin = 0;
        for (double left = share * counts.Sum(); left > counts[bin]; bin++)
        {
            left -= counts[bin];
        }

        return bin;
    }
}
