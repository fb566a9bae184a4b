namespace Cmfpt.Solvers;

/// <summary>Lays the samples and target classes of one network out in lanes, for the workers to solve.</summary>
internal sealed class BlockEvaluator(WorkerPool workers)
{
    private readonly Design design = workers.Design;
    private readonly int classes = workers.Design.Classes.Names.Count,
        nodes = workers.Plan.Matrix.Size;
    private readonly Dictionary<Series, SolverRoute[]> routes = [];
    private readonly double[] totals = workers.Shares?.Totals(workers.Plan.Matrix.Order, workers.SourceWeights) ?? [];

    public WorkerPool WorkerPool => workers;

    /// <summary>What the nodes of each shuffle are set against, if they are tested.</summary>
    public NodeComparison? Nodes { get; set; }

    /// <summary>The controls of each series that is sampled.</summary>
    public Dictionary<Series, ControlSet> Controls { get; } = [];

    public BlockSums NewSums(Series series, int samples, IReadOnlySet<int> stopped) =>
        new(
            samples,
            classes,
            workers.SourceWeights,
            series == Series.Observed ? nodes : 0,
            design.HasSecondMoments(series)
        )
        {
            Annealed =
                series == Series.Null && design.IsAnnealed ? new(samples, classes, workers.SourceWeights, 0, false) : null,
            Averages =
                workers.Shares is { } shares && (series == Series.Observed || design.PoolsSources)
                    ? new(
                        shares,
                        totals,
                        workers.SourceWeights,
                        classes,
                        series == Series.Null ? 0
                            : design.HasSecondMoments(series) ? 2
                            : 1
                    )
                    : null,
            ControlSet = Controls.GetValueOrDefault(series),
            Stopped = stopped,
        };

    /// <summary>Solves the given classes.</summary>
    public BlockSums SolveObserved(Action<int> targetsDone)
    {
        BlockSums sums = NewSums(Series.Observed, 1, new HashSet<int>());
        SolverRoute route = Routes.ForObserved(workers.Plan, workers[0].Labels(Series.Observed, 0, 1), Series.Observed);
        workers[0].Weigh(sums);

        // Simulated walks are spread over the threads by node.
        ForEachTarget(design.Method == PassageMethod.MonteCarlo ? 1 : workers.Count, (worker, count) =>
        {
            worker.Solve(Series.Observed, route, Refinement.ObservedTolerance, sums);
            targetsDone(count);
        });
        return sums;
    }

    /// <summary>
    /// Solves the given classes as a shuffle is solved for its test: annealed, or exactly and not by walks.
    /// </summary>
    public BlockSums SolveTested()
    {
        var tested = new BlockSums(1, classes, workers.SourceWeights, nodes, false);
        BlockSums sums = design.IsAnnealed ? new(1, classes, null, 0, false) { Annealed = tested } : tested;
        LabelBlock given = workers[0].Labels(Series.Observed, 0, 1);
        SolverRoute route = design.IsAnnealed
            ? Routes.Untuned(workers.Plan)
            : Routes.ForObserved(workers.Plan, given, Series.Null);
        workers[0].Weigh(sums);
        ForEachTarget(
            workers.Count,
            design.IsAnnealed
                ? (worker, _) => worker.Anneal(route, Refinement.ObservedTolerance, sums)
                : (worker, _) => worker.Solve(Series.Null, route, Refinement.ObservedTolerance, sums)
        );
        return tested;
    }

    /// <summary>The solver for each class of a series, which is chosen once.</summary>
    public SolverRoute[] RoutesOf(Series series) =>
        routes.TryGetValue(series, out SolverRoute[]? chosen)
            ? chosen
            : routes[series] = Routes.ForSamples(workers.Plan, design, series, workers[0]);

    /// <summary>Chooses the solvers of each series that has samples, before any thread needs them.</summary>
    public void Plan(IEnumerable<Series> sampled)
    {
        SolverRoute[] all = [.. sampled.SelectMany(RoutesOf)];
        if (!all.Any(route => (design.IsAnnealed ? route.Absorbing : route.Kind) == SolverKind.LanesDirect))
        {
            workers.Solvers.Factors.ReleaseDirect(forGood: true);
        }
    }

    /// <summary>
    /// Solves one share of the target classes for a block, each sample in a lane of its own. Yields each target when it
    /// is in the sums, with its nodes' tests if there are any, which last until the next.
    /// </summary>
    public IEnumerable<(int Target, NodeNull[] Nodes)> SolveSamples(
        int workerIndex,
        Series series,
        int firstSample,
        BlockSums sums,
        int share,
        int shares
    )
    {
        Worker worker = workers[workerIndex];
        worker.Labels(series, firstSample, sums.Samples);
        if (share == 0)
        {
            worker.Weigh(sums);
        }

        NodeComparison? compared = series == Series.Null ? Nodes : null;
        foreach (int target in Enumerable.Range(0, classes).Except(sums.Stopped).Where((_, k) => k % shares == share))
        {
            worker.Targets.AsSpan().Fill(LabelBlock.NoTarget);
            worker.Targets.AsSpan(0, sums.Samples).Fill((short)target);
            worker.Solve(series, routes[series][target], design.Tolerance, sums, compared);
            if (sums.Annealed is not null)
            {
                worker.Anneal(routes[series][target], design.Tolerance, sums, compared);
            }

            // The first share has nearly always done this by now.
            worker.Weigh(sums);
            yield return (target, compared is null ? [] : worker.NodeNulls);
        }
    }

    /// <summary>Hands out the given classes, each target in a lane of its own.</summary>
    private void ForEachTarget(int threads, Action<Worker, int> solve)
    {
        Workers.Run(threads, Block.Count(classes), (index, unit) =>
        {
            Worker worker = workers[index];
            int first = (int)unit * Block.Lanes,
                count = Math.Min(Block.Lanes, classes - first);
            for (int lane = 0; lane < Block.Lanes; lane++)
            {
                worker.Targets[lane] = lane < count ? (short)(first + lane) : LabelBlock.NoTarget;
            }

            // Threads that have no block of their own help with the factor.
            worker.Labels(Series.Observed, 0, 1);
            worker.Solver.Threads = Math.Max(1, threads / Block.Count(classes));
            solve(worker, count);
            worker.Solver.Threads = 1;
            worker.Solver.Trim();
        });

        // The trials that follow need memory of their own.
        workers.Solvers.Factors.ReleaseDirect(forGood: false);
    }
}
