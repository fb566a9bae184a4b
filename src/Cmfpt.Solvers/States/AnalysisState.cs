using Cmfpt.Solvers.Lanes;
using Cmfpt.Solvers.Sampling;
using Cmfpt.Solvers.States;
using static Cmfpt.Solvers.Wording;

namespace Cmfpt.Solvers;

/// <summary>
/// An analysis, or one shard of it, at some point of its sampling. It holds all that its result needs, without the
/// graph, and its size does not grow with the samples beyond their logarithm. Immutable.
/// </summary>
public sealed class AnalysisState
{
    private readonly TallyTree observed,
        shuffled;

    internal AnalysisState(
        Design design,
        int shardIndex,
        int shardCount,
        Goal goal,
        TallyTree observed,
        TallyTree shuffled
    )
    {
        (Design, ShardIndex, ShardCount, Goal) = (design, shardIndex, shardCount, goal);
        (this.observed, this.shuffled) = (observed, shuffled);
    }

    /// <summary>The shard that this is, from 0.</summary>
    public int ShardIndex { get; }

    /// <summary>The number of shards; 1 for a whole or merged analysis.</summary>
    public int ShardCount { get; }

    /// <summary>A hash of the trimmed graph and its classes.</summary>
    public string InputFingerprint => Design.InputFingerprint;

    /// <summary>The options that decide the numbers, as name=value pairs. Threads and memory are not among them.</summary>
    public string Settings => Design.Settings;

    /// <summary>The permutations and realisations done.</summary>
    public long CompletedSamples => (long)shuffled.Samples + (Design.HasCounts ? observed.Samples : 0);

    /// <summary>Whether this shard has nothing left to do.</summary>
    public bool IsComplete =>
        Goal.IsFinal && CompletedSamples == PlannedSamples && (Design.HasCounts || observed.Samples > 0);

    internal Design Design { get; }

    internal Goal Goal { get; }

    internal long PlannedSamples => (long)Share(Series.Null).Samples + Share(Series.Observed).Samples;

    /// <summary>Reads what <see cref="ToBytes"/> wrote, in this or any earlier release.</summary>
    /// <exception cref="InvalidStateException">The bytes are damaged or of a newer format.</exception>
    public static AnalysisState FromBytes(ReadOnlySpan<byte> bytes) => StateFormat.Read(bytes);

    /// <summary>
    /// Joins shards, in any order. All of them give exactly the numbers of one run. If some are missing or unfinished,
    /// the joined state is not complete and its result carries a warning.
    /// </summary>
    /// <exception cref="InvalidStateException">Shards are repeated, or belong to different analyses.</exception>
    public static AnalysisState Merge(IEnumerable<AnalysisState> shards)
    {
        ArgumentNullException.ThrowIfNull(shards);
        AnalysisState? merged = null;
        var seen = new HashSet<int>();
        int count = 0;
        foreach (AnalysisState shard in shards)
        {
            string name = Text($"Shard {shard.ShardIndex}/{shard.ShardCount}");
            count = merged is null ? shard.ShardCount : count;
            merged ??= new(
                shard.Design,
                0,
                1,
                shard.Goal,
                shard.Design.HasCounts ? TallyTree.Empty : shard.observed,
                TallyTree.Empty
            );
            Fingerprint.RequireSame(shard.Design, merged.Design, name);
            if (shard.ShardCount != count || !seen.Add(shard.ShardIndex))
            {
                throw new InvalidStateException(
                    shard.ShardCount == count
                        ? $"{name} is given twice."
                        : Text($"{name} does not belong to a split into {count}.")
                );
            }

            foreach (Series series in Enum.GetValues<Series>().Where(shard.Design.IsSampled))
            {
                merged = shard.Tree(series).Nodes.Aggregate(merged, (state, node) => state.With(series, node));
            }
        }

        return merged ?? throw new InvalidStateException("There are no shards to merge.");
    }

    /// <summary>The state, with a format version and a checksum.</summary>
    public byte[] ToBytes() => StateFormat.Write(this);

    /// <summary>The result of the samples done.</summary>
    public PassageResult ToResult() => new(this);

    internal TallyTree Tree(Series series) => series == Series.Null ? shuffled : observed;

    internal AnalysisState With(Series series, TallyNode node) =>
        series == Series.Null
            ? new(Design, ShardIndex, ShardCount, Goal, observed, shuffled.With(node))
            : new(Design, ShardIndex, ShardCount, Goal, observed.With(node), shuffled);

    internal AnalysisState WithGoal(Goal goal) => new(Design, ShardIndex, ShardCount, goal, observed, shuffled);

    /// <summary>The blocks of a series that this shard has yet to solve.</summary>
    internal IEnumerable<int> MissingBlocks(Series series) =>
        Enumerable
            .Range(Share(series).FirstBlock, Share(series).Blocks)
            .Where(block => !Tree(series).Overlaps(block, block + 1));

    /// <summary>This shard's run of blocks.</summary>
    private (int FirstBlock, int Blocks, int Samples) Share(Series series)
    {
        int samples = Design.IsSampled(series) ? Math.Min(Goal.Samples, Design.Limit(series)) : 0;
        long blocks = Block.Count(samples),
            first = blocks * ShardIndex / ShardCount,
            end = blocks * (ShardIndex + 1) / ShardCount;
        return (
            (int)first,
            (int)(end - first),
            (int)(Math.Min(samples, end * Block.Lanes) - Math.Min(samples, first * Block.Lanes))
        );
    }
}
