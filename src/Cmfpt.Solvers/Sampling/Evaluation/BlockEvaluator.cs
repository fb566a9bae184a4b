namespace Cmfpt.Solvers;

/// <summary>Lays the samples and target classes of one network out in lanes, for a crew to solve.</summary>
internal sealed class BlockEvaluator(Crew crew)
{
    private readonly Design design = crew.Design;
    private readonly int classes = crew.Design.Classes.Names.Count,
        nodes = crew.Plan.Matrix.Size;
    private readonly Dictionary<Series, SolverRoute[]> routes = [];
    private readonly double[] totals = crew.Shares?.Totals(crew.Plan.Matrix.Order, crew.SourceWeights) ?? [];

    public Crew Crew => crew;

    /// <summary>What the nodes of each shuffle are set against, if they are tested.</summary>
    public NodeComparison? Nodes { get; set; }

    /// <summary>The controls of each series that is sampled.</summary>
    public Dictionary<Series, ControlSet> Controls { get; } = [];

    public BlockSums NewSums(Series series, int samples, IReadOnlySet<int> stopped) =>
        new(
            samples,
            classes,
            crew.SourceWeights,
            series == Series.Observed ? nodes : 0,
            design.HasSecondMoments(series)
        )
        {
            Annealed =
                series == Series.Null && design.IsAnnealed ? new(samples, classes, crew.SourceWeights, 0, false) : null,
            Averages =
                crew.Shares is { } shares && (series == Series.Observed || design.PoolsSources)
                    ? new(
                        shares,
                        totals,
                        crew.SourceWeights,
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
        SolverRoute route = Routes.ForObserved(crew.Plan, crew[0].Labels(Series.Observed, 0, 1), Series.Observed);
        crew[0].Weigh(sums, control: null);

        // Simulated walks are spread over the threads by node.
        ForEachTarget(design.Method == PassageMethod.MonteCarlo ? 1 : crew.Count, (worker, count) =>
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
        var tested = new BlockSums(1, classes, crew.SourceWeights, nodes, false);
        BlockSums sums = design.IsAnnealed ? new(1, classes, null, 0, false) { Annealed = tested } : tested;
        LabelBlock given = crew[0].Labels(Series.Observed, 0, 1);
        SolverRoute route = design.IsAnnealed
            ? Routes.Untuned(crew.Plan)
            : Routes.ForObserved(crew.Plan, given, Series.Null);
        crew[0].Weigh(sums, control: null);
        ForEachTarget(
            crew.Count,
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
            : routes[series] = Routes.ForSamples(crew.Plan, design, series, crew[0]);

    /// <summary>Chooses the solvers of each series that has samples, before any thread needs them.</summary>
    public void Plan(IEnumerable<Series> sampled)
    {
        SolverRoute[] all = [.. sampled.SelectMany(RoutesOf)];
        if (!all.Any(route => (design.IsAnnealed ? route.Absorbing : route.Kind) == SolverKind.LanesDirect))
        {
            crew.Solvers.Factors.ReleaseDirect(forGood: true);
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
        Worker worker = crew[workerIndex];
        worker.Labels(series, firstSample, sums.Samples);
        if (share == 0)
        {
            worker.Weigh(sums, crew.Control);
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
            worker.Weigh(sums, crew.Control);
            yield return (target, compared is null ? [] : worker.NodeNulls);
        }
    }

    /// <summary>Hands out the given classes, each target in a lane of its own.</summary>
    private void ForEachTarget(int threads, Action<Worker, int> solve)
    {
        Workers.Run(threads, Block.Count(classes), (index, unit) =>
        {
            Worker worker = crew[index];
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
        crew.Solvers.Factors.ReleaseDirect(forGood: false);
    }
}
