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

    public PooledNull(IEnumerable<CentredScores> parts)
    {
        var bins = parts
            .SelectMany(part => part.Bins)
            .AggregateBy(bin => bin.Score, 0.0, (sum, bin) => sum + bin.Share)
            .OrderBy(bin => bin.Key)
            .ToArray();
        (scores, below) = (Array.ConvertAll(bins, bin => bin.Key), new double[bins.Length + 1]);
        for (int at = 0; at < bins.Length; at++)
        {
            below[at + 1] = below[at] + bins[at].Value;
        }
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

    /// <param name="pool">The target's scores.</param>
    /// <param name="side">0 for the nodes outside it, and 1 for those inside.</param>
    /// <param name="holdsObserved">Whether the observed labelling is one of the shuffles already.</param>
    public CentredScores(ScorePool pool, int side, bool holdsObserved)
    {
        long[] both = [.. pool.Counts];
        Array.ForEach(holdsObserved ? [] : pool.Observed, bin => both[bin]++);
        (counts, total) = (both[(side * ScorePool.Bins)..((side + 1) * ScorePool.Bins)], both.Sum());
        median = Quantile(counts, 0.5);
        long[] distances = new long[ScorePool.Bins];
        for (int bin = 0; bin < counts.Length; bin++)
        {
            distances[Math.Abs(bin - median)] += counts[bin];
        }

        scale = Math.Max(Usual, Quantile(distances, 0.9));
    }

    /// <summary>A share is of the target's whole pool, so that more shuffles give it no more weight.</summary>
    public IEnumerable<(double Score, double Share)> Bins =>
        from bin in counts.Index()
        where bin.Item > 0
        select (Score(bin.Index), bin.Item / (double)total);

    public double Score(int bin) => ((bin % ScorePool.Bins) - median) / scale;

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
