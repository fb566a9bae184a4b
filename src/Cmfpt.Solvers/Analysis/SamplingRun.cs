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
    private readonly ArrayRecycler arrays = new();
    private readonly int classes;
    private readonly WorkerPool workers;
    private readonly SamplingOptions sampling;
    private readonly IProgress<AnalysisProgress>? progress;

    // By series.
    private readonly TestAccumulator[] tests;

    // All but the tests, which are in the accumulators.
    private SampleState state;
    private long lastCheckpoint = Stopwatch.GetTimestamp();

    public SamplingRun(
        SampleState start,
        WorkerPool workers,
        SamplingOptions sampling,
        IProgress<AnalysisProgress>? progress
    )
    {
        (this.workers, this.sampling, this.progress) = (workers, sampling, progress);
        classes = start.Design.Classes.Names.Count;
        tests = [new(start.ObservedTests, classes, gate), new(start.NullTests, classes, gate)];
        state = start with { ObservedTests = TestSums.Empty, NullTests = TestSums.Empty };
    }

    private int Stretch =>
        Math.Max(1, OpenPairs / classes / classes) is var fit && fit < workers.Count ? fit : StretchBlocks;

    public SampleState Run()
    {
        try
        {
            SeriesPlan[] plans = Plan();
            ReportSampling();
            while (!state.IsComplete)
            {
                int[] targets = [.. Enumerable.Range(0, classes).Except(state.Goal.Stopped)];
                foreach (var blocks in Missing(plans).Chunk(Stretch))
                {
                    new Sampler(workers, arrays).Solve(blocks, targets, Add);
                }

                state = state with { Goal = PrecisionGoal.Next(Whole()) };
                TakeBack();
            }
        }
        catch (OperationCanceledException) when (state.Design.IsRealised || state.Observed.Samples > 0)
        {
            Checkpoint();
            throw;
        }

        return Whole();
    }

    /// <summary>The series take turns, so that the errors of both, and the pace of the whole, are soon known.</summary>
    private IEnumerable<(SeriesPlan, int)> Missing(SeriesPlan[] plans)
    {
        var series = Array.ConvertAll(plans, plan => state.MissingBlocks(plan.Series).GetEnumerator());
        for (bool isLeft = true; isLeft;)
        {
            isLeft = false;
            for (int turn = 0; turn < plans.Length; turn++)
            {
                if (series[turn].MoveNext())
                {
                    isLeft = true;
                    yield return (plans[turn], series[turn].Current);
                }
            }
        }
    }

    private SampleState Whole() => state with { ObservedTests = tests[0].HandOut(), NullTests = tests[1].HandOut() };

    private void SolveObserved()
    {
        if (state.Design.IsRealised || state.Observed.Samples > 0)
        {
            return;
        }

        int done = 0;
        progress?.Report(new(AnalysisStage.Observed, 0, classes));
        SampleSums given = GivenClasses.Observed(workers, count =>
        {
            lock (gate)
            {
                progress?.Report(new(AnalysisStage.Observed, done += count, classes));
            }
        });
        state = state.With(Series.Observed, new(0, 0, given), arrays);
    }

    private SeriesPlan[] Plan()
    {
        Series[] wanted =
        [
            .. from series in Enum.GetValues<Series>()
               where state.MissingBlocks(series).Any() || (!state.Goal.IsFinal && state.Design.Limit(series) > 0)
               select series,
        ];
        var before = new Precomputation(workers);
        Precomputed found = before.Run(wanted, state.Precomputed, () =>
        {
            SolveObserved();
            Checkpoint();
        });
        state = state with { Precomputed = found };
        SeriesPlan[] plans = Array.ConvertAll(wanted, series => before.Plan(state, series, tests[(int)series]));
        var routes = plans.SelectMany(plan => plan.Routes);
        if (!routes.Any(route => (state.Design.IsAnnealed ? route.Absorbing : route.Kind) == SolverKind.LanesDirect))
        {
            workers.Solvers.Factors.ReleaseDirect(forGood: true);
        }

        return plans;
    }

    private void Add(Series series, Subtree block)
    {
        lock (gate)
        {
            state = state.With(series, block, arrays);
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
            else
            {
                arrays.Forget();
            }
        }
    }

    private void TakeBack() => Array.ForEach(tests, one => one.TakeBack());

    private void ReportSampling() =>
        progress?.Report(new(AnalysisStage.Sampling, state.CompletedSamples, state.PlannedSamples));
}
