namespace Cmfpt.Solvers;

/// <summary>
/// Which part of an analysis to run, and how to save and resume it. None of this changes the numbers.
/// </summary>
public sealed record SamplingOptions
{
    /// <summary>The shard to run, from 0.</summary>
    public int ShardIndex { get; init; }

    /// <summary>The number of shards that the permutations and realisations are split into.</summary>
    public int ShardCount { get; init; } = 1;

    /// <summary>A checkpoint of the same input, options and shard to go on from.</summary>
    public AnalysisState? ResumeFrom { get; init; }

    /// <summary>
    /// Receives the progress so far, one call at a time: when the observed times are known, then at most once per
    /// <see cref="CheckpointInterval"/>, and on cancellation. An exception from it ends the run.
    /// </summary>
    public Action<AnalysisState>? Checkpoint { get; init; }

    /// <summary>
    /// Whether a state is valid only during its call of <see cref="Checkpoint"/>, as suffices for writing it out. That
    /// spares the run a copy of its largest arrays after each one.
    /// </summary>
    public bool LendsCheckpoints { get; init; }

    /// <summary>An ordering of the network's graph to share with other analyses. The default is a new one.</summary>
    public GraphOrdering? Ordering { get; init; }

    /// <summary>The least time between checkpoints.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(3);
}
