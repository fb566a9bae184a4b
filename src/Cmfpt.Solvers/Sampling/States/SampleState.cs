using System.Collections.Immutable;
using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>How many samples of each series to do, within its limit, and whether the run ends there.</summary>
internal readonly record struct Goal(int Samples, bool IsFinal)
{
    /// <summary>The classes that have reached their precision, and are targets no more.</summary>
    public ImmutableSortedSet<int> Stopped { get; init; } = [];
}

/// <summary>The samples that one shard has done, and those that it has yet to do.</summary>
internal sealed record SampleState(Design Design, int ShardIndex, int ShardCount, Goal Goal)
{
    public SumTree Observed { get; init; } = SumTree.Empty;

    public SumTree Null { get; init; } = SumTree.Empty;

    public TestSums ObservedTests { get; init; } = TestSums.Empty;

    public TestSums NullTests { get; init; } = TestSums.Empty;

    public Precomputed? Precomputed { get; init; }

    /// <summary>What a shard that was read holds for <see cref="FormatOneControl"/>, until it is merged.</summary>
    public Comoments[] FormatOneReturns { get; init; } = [];

    /// <summary>What the shuffles are set against. In format 1 that was τ itself.</summary>
    public ObservedStatistic ObservedStatistic =>
        Precomputed is { Tested.Length: > 0 } precomputed ? new(precomputed.Tested, precomputed.Record.ErrorBound)
        : Observed.Total() is { } given
            ? new(Pair.Table(given.Solved.Length, pair => given.OfPair(pair).Ratio), given.Record.ErrorBound)
        : new([], 0);

    public int Realisations => Math.Min(Observed.Samples, Design.Realisations);

    public long CompletedSamples => (long)Null.Samples + Realisations;

    public long PlannedSamples => (long)Share(Series.Null).Samples + Share(Series.Observed).Samples;

    public bool IsComplete =>
        Goal.IsFinal && CompletedSamples == PlannedSamples && (Design.IsRealised || Observed.Samples > 0);

    public static SampleState Merge(IEnumerable<SampleState> shards)
    {
        SampleState? merged = null;
        var seen = new HashSet<int>();
        var arrays = new ArrayRecycler();
        int count = 0;
        List<Comoments[]> returns = [];
        foreach (SampleState shard in shards)
        {
            string name = Text($"Shard {shard.ShardIndex}/{shard.ShardCount}");
            count = merged is null ? shard.ShardCount : count;
            merged ??= new(shard.Design, 0, 1, shard.Goal)
            {
                Observed = shard.Design.IsRealised ? SumTree.Empty : shard.Observed,
            };
            Fingerprint.RequireSame(shard.Design, merged.Design, name);
            if (shard.ShardCount != count || !seen.Add(shard.ShardIndex))
            {
                throw new InvalidStateException(
                    shard.ShardCount == count
                        ? $"{name} is given twice."
                        : Text($"{name} does not belong to a split into {count}.")
                );
            }

            // Shards of format 1 lack what later ones hold.
            returns.Add(shard.FormatOneReturns);
            merged = merged with
            {
                Design = merged.Design.MeanStrengths.Length > 0 ? merged.Design : shard.Design,
                Precomputed = merged.Precomputed ?? shard.Precomputed,
                ObservedTests = merged.ObservedTests.With(shard.ObservedTests),
                NullTests = merged.NullTests.With(shard.NullTests),
            };
            foreach (Series series in Enum.GetValues<Series>().Where(series => shard.Design.Limit(series) > 0))
            {
                merged = shard.Tree(series).Nodes.Aggregate(merged, (state, node) => state.With(series, node, arrays));
            }
        }

        return merged is null
            ? throw new InvalidStateException("There are no shards to merge.")
            : FormatOneControl.Apply(merged, returns);
    }

    public SumTree Tree(Series series) => series == Series.Null ? Null : Observed;

    public SampleState With(Series series, Subtree node, ArrayRecycler arrays) =>
        series == Series.Null
            ? this with { Null = Null.With(node, arrays) }
            : this with { Observed = Observed.With(node, arrays) };

    /// <summary>The blocks of a series that this shard has yet to solve.</summary>
    public IEnumerable<int> MissingBlocks(Series series) =>
        Enumerable
            .Range(Share(series).FirstBlock, Share(series).Blocks)
            .Where(block => !Tree(series).Overlaps(block, block + 1));

    /// <summary>This shard's run of blocks.</summary>
    private (int FirstBlock, int Blocks, int Samples) Share(Series series)
    {
        int samples = Math.Min(Goal.Samples, Design.Limit(series));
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
