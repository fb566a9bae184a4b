using System.Diagnostics;

namespace Cmfpt.Solvers;

/// <summary>Takes a state through the blocks that its shard still lacks, with progress and checkpoints.</summary>
internal sealed class SamplingRun
{
    // Blocks are handed out in stretches, so that the list of them does not grow with the permutations.
    private const int StretchBlocks = 1 << 14;

    // The pairs of classes in all the blocks that are in hand at once. With more, the threads share fewer blocks.
    private const int OpenPairs = 1 << 20;

    private readonly Lock gate = new();
    private readonly Design design;
    private readonly BlockEvaluator evaluator;
    private readonly SamplingOptions sampling;
    private readonly IProgress<AnalysisProgress>? progress;
    private readonly TestAccumulator observedTests,
        nullTests;

    // All but the tests, which are in the accumulators.
    private SampleState state;
    private long lastCheckpoint = Stopwatch.GetTimestamp();

    public SamplingRun(
        SampleState start,
        BlockEvaluator evaluator,
        SamplingOptions sampling,
        IProgress<AnalysisProgress>? progress
    )
    {
        (design, this.evaluator, this.sampling, this.progress) = (start.Design, evaluator, sampling, progress);
        observedTests = new(start.ObservedTests, design.Classes.Names.Count, gate);
        nullTests = new(start.NullTests, design.Classes.Names.Count, gate);
        state = start with { ObservedTests = TestSums.Empty, NullTests = TestSums.Empty };
    }

    private int Stretch =>
        Math.Max(1, OpenPairs / design.Classes.Names.Count / design.Classes.Names.Count) is var fit
        && fit < evaluator.WorkerPool.Count
            ? fit
            : StretchBlocks;

    public SampleState Run()
    {
        SolveObserved();
        Checkpoint();
        try
        {
            state = state with { Precomputed = new Precomputation(state, evaluator).Run() };
            evaluator.Plan(
                Enum.GetValues<Series>()
                    .Where(series =>
                        state.MissingBlocks(series).Any() || (!state.Goal.IsFinal && design.Limit(series) > 0)
                    )
            );
            ReportSampling();
            while (!state.IsComplete)
            {
                foreach (
                    var blocks in Enum.GetValues<Series>()
                        .SelectMany(series => state.MissingBlocks(series).Select(index => (series, index)))
                        .Chunk(Stretch)
                )
                {
                    SolveBlocks(blocks);
                }

                state = state with { Goal = PrecisionGoal.Next(Whole()) };
                TakeBack();
            }
        }
        catch (OperationCanceledException)
        {
            Checkpoint();
            throw;
        }

        return Whole();
    }

    private SampleState Whole() =>
        state with { ObservedTests = observedTests.HandOut(), NullTests = nullTests.HandOut() };

    private void SolveObserved()
    {
        if (design.IsRealised || state.Tree(Series.Observed).Samples > 0)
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
        SampleSums given = new Tallying(sums, design, Series.Observed, 0, tested: null).Finish();
        state = state.With(Series.Observed, new(0, 0, given));
    }

    private void SolveBlocks((Series Series, int Index)[] blocks)
    {
        var stopped = state.Goal.Stopped;

        // With few blocks for the threads, each block's target classes are shared out as well.
        int threads = evaluator.WorkerPool.Count,
            shares = threads == 1
                ? 1
                : Math.Clamp(8 * threads / blocks.Length, 1, design.Classes.Names.Count - stopped.Count);
        var open = new Tallying?[blocks.Length];
        int[] sharesDone = new int[blocks.Length];
        ObservedStatistic tested = state.ObservedStatistic;
        Workers.Run(
            threads,
            blocks.Length * shares,
            (worker, unit) =>
            {
                var (k, share) = Math.DivRem((int)unit, shares);
                var (series, index) = blocks[k];
                int first = index * Block.Lanes;
                Tallying tallying;
                lock (open)
                {
                    tallying = open[k] ??= new(
                        evaluator.NewSums(series, Math.Min(Block.Lanes, design.Limit(series) - first), stopped),
                        design,
                        series,
                        index,
                        series == Series.Null ? tested : null
                    );
                }

                foreach (var (target, nodes) in evaluator.SolveSamples(worker, series, first, tallying.Sums, share, shares))
                {
                    tallying.Add(target, nodes, series == Series.Null ? nullTests : observedTests);
                }

                if (Interlocked.Increment(ref sharesDone[k]) == shares)
                {
                    open[k] = null;
                    Add(series, new(index, 0, tallying.Finish()));
                }
            });
    }

    private void Add(Series series, Subtree block)
    {
        lock (gate)
        {
            state = state.With(series, block);
            ReportSampling();
            if (Stopwatch.GetElapsedTime(lastCheckpoint) >= sampling.CheckpointInterval)
            {
                Checkpoint();
                lastCheckpoint = Stopwatch.GetTimestamp();
            }
        }
    }

    private void Checkpoint()
    {
        if (sampling.Checkpoint is not null)
        {
            sampling.Checkpoint(new(Whole()));
            if (sampling.LendsCheckpoints)
            {
                TakeBack();
            }
        }
    }

    private void TakeBack()
    {
        observedTests.TakeBack();
        nullTests.TakeBack();
    }

    private void ReportSampling() =>
        progress?.Report(new(AnalysisStage.Sampling, state.CompletedSamples, state.PlannedSamples));
}
