namespace Cmfpt.Solvers;

/// <summary>
/// The <see cref="NodeScores"/> of all nodes to one target, counted over some shuffles. The bins of the nodes outside
/// the target come first, and then those of the nodes inside it.
/// </summary>
/// <param name="Observed">The bin of each node in the classes as given.</param>
/// <param name="Counts">How often a shuffle put some node in each bin.</param>
internal sealed record ScorePool(short[] Observed, long[] Counts)
{
    /// <summary>The bins on each side of the target, and those in one deviation.</summary>
    public const int Bins = 1024,
        PerDeviation = 16;

    public ScorePool Copy() => new(Observed, [.. Counts]);

    /// <summary>Adds other shuffles in place.</summary>
    public ScorePool Add(long[] counts)
    {
        for (int bin = 0; bin < Counts.Length; bin++)
        {
            Counts[bin] += counts[bin];
        }

        return this;
    }
}
