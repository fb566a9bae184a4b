namespace Cmfpt.Solvers;

/// <summary>Lays the samples and target classes of one network out in lanes, for numbered workers to solve.</summary>
internal sealed class BlockEvaluator : IDisposable
{
    private readonly Design design;
    private readonly SharedSolvers shared;
    private readonly int classes;
    private readonly int[] rowOf;
    private readonly double[]? sourceWeights,
        control;
    private readonly Lazy<Worker>[] workers;
    private readonly Dictionary<Series, SolverRoute[]> routes = [];

    public BlockEvaluator(Network network, AnalysisOptions options, Design design, CancellationToken cancellation)
    {
        (this.design, classes) = (design, design.Classes.Names.Count);
        double most = design.Classes.Sizes().Max();
        int largest = (int)Math.Min(network.Graph.NodeCount, most + (design.HasCounts ? 3 * Math.Sqrt(most) : 0));
        var plan = new SolvePlan(network.Graph, network.IsConnected, options, cancellation);
        plan.Memory.Require(options.Method == PassageMethod.MeanField ? SolverKind.Auto : options.Solver, largest);
        rowOf = SparseRows.Positions(plan.Matrix.Order, network.Graph.NodeCount);
        control = design.HasCounts || design.Permutations == 0 ? null : RowWeights.Control(plan.Matrix, design.Classes);
        shared = new(plan, largest);
        var sampler = new Lazy<AliasSampler>(() => new(network.Graph));
        workers = [.. Enumerable.Range(0, plan.Memory.Workers).Select(_ => new Lazy<Worker>(NewWorker))];
        try
        {
            sourceWeights = RowWeights.OfSources(shared, network);
        }
        catch
        {
            shared.Dispose();
            throw;
        }

        Worker NewWorker() => new(shared, network.Graph, design, rowOf, sampler);
    }

    public int WorkerCount => workers.Length;

    /// <summary>Each node's source weight, or nothing if all are 1.</summary>
    public double[] SourceWeightsByNode =>
        sourceWeights is null ? [] : Array.ConvertAll(rowOf, row => sourceWeights[row]);

    public BlockSums NewSums(Series series, int samples) =>
        new(
            samples,
            classes,
            sourceWeights,
            series == Series.Observed ? rowOf.Length : 0,
            design.HasSecondMoments(series)
        );

    /// <summary>Solves the given classes, each target in a lane of its own.</summary>
    public BlockSums SolveObserved(Action<int> targetsDone)
    {
        BlockSums sums = NewSums(Series.Observed, 1);
        LabelBlock given = workers[0].Value.Labels(Series.Observed, 0, 1);
        SolverRoute route = Routes.ForObserved(shared.Plan, given);
        sums.Weigh(given, control: null);

        // Simulated walks are spread over the threads by node.
        Workers.Run(design.Method == PassageMethod.MonteCarlo ? 1 : WorkerCount, Block.Count(classes), (index, unit) =>
        {
            Worker worker = workers[index].Value;
            int first = (int)unit * Block.Lanes,
                count = Math.Min(Block.Lanes, classes - first);
            for (int lane = 0; lane < Block.Lanes; lane++)
            {
                worker.Targets[lane] = lane < count ? (short)(first + lane) : LabelBlock.NoTarget;
            }

            worker.Labels(Series.Observed, 0, 1);
            worker.Solve(Series.Observed, route, Refinement.ObservedTolerance, sums);
            targetsDone(count);
        });
        return sums;
    }

    /// <summary>Chooses the solver for each class of each series that has samples.</summary>
    public void Plan(IEnumerable<Series> sampled)
    {
        foreach (Series series in sampled)
        {
            routes[series] = Routes.ForSamples(shared.Plan, design, series, workers[0].Value);
        }

        if (!routes.Values.SelectMany(each => each).Any(route => route.Kind == SolverKind.LanesDirect))
        {
            shared.Factors.ReleaseDirect();
        }
    }

    /// <summary>Solves one share of the target classes for a block, each sample in a lane of its own.</summary>
    public void SolveSamples(int workerIndex, Series series, int firstSample, BlockSums sums, int share, int shares)
    {
        Worker worker = workers[workerIndex].Value;
        LabelBlock labels = worker.Labels(series, firstSample, sums.Samples);
        if (share == 0)
        {
            sums.Weigh(labels, control);
        }

        for (int target = share; target < classes; target += shares)
        {
            worker.Targets.AsSpan().Fill(LabelBlock.NoTarget);
            worker.Targets.AsSpan(0, sums.Samples).Fill((short)target);
            worker.Solve(series, routes[series][target], Refinement.SampledTolerance, sums);
        }
    }

    public void Dispose()
    {
        workers.Where(worker => worker.IsValueCreated).ToList().ForEach(worker => worker.Value.Dispose());
        shared.Dispose();
    }
}
