using System.Diagnostics;

namespace Cmfpt.Solvers;

/// <summary>Takes a state through the blocks that its shard still lacks, with progress and checkpoints.</summary>
internal sealed class SamplingRun(
    SampleState state,
    BlockEvaluator evaluator,
    SamplingOptions sampling,
    IProgress<AnalysisProgress>? progress
)
{
    // Blocks are handed out in stretches, so that the list of them does not grow with the permutations.
    private const int StretchBlocks = 1 << 14;

    private readonly Lock gate = new();
    private readonly Design design = state.Design;
    private long lastCheckpoint = Stopwatch.GetTimestamp();

    public SampleState Run()
    {
        SolveObserved();
        sampling.Checkpoint?.Invoke(new(state));
        try
        {
            state = state with { Groundwork = new Preparation(state, evaluator).Run() };
            evaluator.Plan(
                Enum.GetValues<Series>()
                    .Where(series =>
                        state.MissingBlocks(series).Any() || (!state.Goal.IsFinal && design.IsSampled(series))
                    )
            );
            ReportSampling();
            while (!state.IsComplete)
            {
                foreach (
                    var blocks in Enum.GetValues<Series>()
                        .SelectMany(series => state.MissingBlocks(series).Select(index => (series, index)))
                        .Chunk(StretchBlocks)
                )
                {
                    SolveBlocks(blocks);
                }

                state = state with { Goal = PrecisionGoal.Next(state) };
            }
        }
        catch (OperationCanceledException)
        {
            sampling.Checkpoint?.Invoke(new(state));
            throw;
        }

        return state;
    }

    private void SolveObserved()
    {
        if (design.HasCounts || state.Tree(Series.Observed).Samples > 0)
        {
            return;
        }

        int classes = design.Classes.Names.Count,
            done = 0;
        progress?.Report(new(AnalysisStage.Observed, 0, classes));
        BlockSums sums = evaluator.SolveObserved(count =>
        {
            lock (gate)
            {
                progress?.Report(new(AnalysisStage.Observed, done += count, classes));
            }
        });
        state = state.With(Series.Observed, new(0, 0, Tallying.Of(sums, design, Series.Observed, 0, tested: null)));
    }

    private void SolveBlocks((Series Series, int Index)[] blocks)
    {
        var stopped = state.Goal.Stopped;

        // With few blocks for the threads, each block's target classes are shared out as well.
        int shares =
            evaluator.Crew.Count == 1
                ? 1
                : Math.Clamp(8 * evaluator.Crew.Count / blocks.Length, 1, design.Classes.Names.Count - stopped.Count);
        var open = new BlockSums?[blocks.Length];
        int[] sharesDone = new int[blocks.Length];
        Baseline tested = state.Baseline;
        Workers.Run(
            evaluator.Crew.Count,
            blocks.Length * shares,
            (worker, unit) =>
            {
                int k = (int)unit / shares,
                    first = blocks[k].Index * Block.Lanes;
                Series series = blocks[k].Series;
                BlockSums sums;
                lock (open)
                {
                    sums = open[k] ??= evaluator.NewSums(
                        series,
                        Math.Min(Block.Lanes, design.Limit(series) - first),
                        stopped
                    );
                }

                evaluator.SolveSamples(worker, series, first, sums, (int)unit % shares, shares);
                if (Interlocked.Increment(ref sharesDone[k]) == shares)
                {
                    open[k] = null;
                    Add(
                        series,
                        new(
                            blocks[k].Index,
                            0,
                            Tallying.Of(sums, design, series, first, series == Series.Null ? tested : null)
                        )
                    );
                }
            }
        );
    }

    private void Add(Series series, TallyNode block)
    {
        lock (gate)
        {
            state = state.With(series, block);
            ReportSampling();
            if (
                sampling.Checkpoint is not null
                && Stopwatch.GetElapsedTime(lastCheckpoint) >= sampling.CheckpointInterval
            )
            {
                sampling.Checkpoint(new(state));
                lastCheckpoint = Stopwatch.GetTimestamp();
            }
        }
    }

    private void ReportSampling() =>
        progress?.Report(new(AnalysisStage.Sampling, state.CompletedSamples, state.PlannedSamples));
}
