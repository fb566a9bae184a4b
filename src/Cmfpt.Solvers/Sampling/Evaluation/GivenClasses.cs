namespace Cmfpt.Solvers;

/// <summary>Solves the classes as they were given, each target in a lane of its own.</summary>
internal static class GivenClasses
{
    private static readonly SampleBlock Given = new(Series.Observed, 0, 1);

    /// <summary>τ of fixed classes, by the method that was asked for.</summary>
    public static SampleSums Observed(WorkerPool workers, Action<int> targetsDone) =>
        Solve(
            workers,
            worker => (worker.Observed, worker.Labels),
            Routes.ForObserved(workers.Plan, workers[0].Labels.Of(workers.Unshuffled, Given), Series.Observed),
            // Simulated walks are spread over the threads by node.
            workers.Design.IsWalked ? 1 : workers.Count,
            targetsDone
        );

    /// <summary>The tested statistic, found just as for a shuffle: annealed, or exactly and not by walks.</summary>
    public static SampleSums Tested(WorkerPool workers) =>
        Solve(
            workers,
            worker => (worker.Tested, worker.TestedLabels),
            workers.Design.IsAnnealed
                ? Routes.ForAnnealed(workers.Plan)
                : Routes.ForObserved(workers.Plan, workers[0].Labels.Of(workers.Unshuffled, Given), Series.Null),
            workers.Count,
            _ => { }
        );

    private static SampleSums Solve(
        WorkerPool workers,
        Func<Worker, (Statistic Statistic, Labellings Labels)> partsOf,
        SolverRoute route,
        int threads,
        Action<int> targetsDone
    )
    {
        int classes = workers.Design.Classes.Names.Count;
        bool hasSquares = partsOf(workers[0]).Statistic.HasSecondMoments;
        var nodes = NodeSums.For(workers.Design.Classes, hasSquares, new());
        var records = new SolveRecord[Block.Count(classes)];
        double[] values = new double[classes * classes * (hasSquares ? 2 : 1)];
        Workers.Run(threads, records.Length, (index, unit) =>
        {
            workers.Plan.Cancellation.ThrowIfCancellationRequested();
            var (worker, first) = (workers[index], (int)unit * Block.Lanes);
            var ((statistic, labellings), count) = (partsOf(worker), Math.Min(Block.Lanes, classes - first));
            short[] targets = LabelBlock.Targets(count, lane => first + lane);

            // Threads that have no block of their own help with the solve.
            worker.Solver.UseThreads(threads / records.Length);
            LabelBlock labels = labellings.Of(workers.Unshuffled, Given);
            BlockTimes times = statistic.Find(labels, targets, route, Refinement.ObservedTolerance);
            nodes.Add(times, targets, workers.Plan.Matrix.Order, labels.Chunks);
            for (int at = 0; at < count * classes; at++)
            {
                var (lane, source) = Math.DivRem(at, classes);
                values[(first * classes) + at] = statistic.Mean(lane, source);
                if (hasSquares && statistic.Weight(lane, source) is > 0 and double weight)
                {
                    values[((classes + first) * classes) + at] = statistic.Squares(lane, source) / weight;
                }
            }

            records[unit] = statistic.Record;
            worker.Solver.UseThreads();
            worker.Solver.Trim();
            targetsDone(count);
        });

        // The trials that follow need memory of their own.
        workers.Solvers.Factors.ReleaseDirect(forGood: false);
        return new(
            1,
            records.Aggregate((left, right) => left + right),
            [],
            [.. Enumerable.Repeat(1, classes)],
            [.. Enumerable.Repeat(1.0, classes)],
            [.. Enumerable.Repeat(new Batches(2, [], []), classes)]
        )
        {
            Given = values,
            Nodes = nodes,
        };
    }
}
