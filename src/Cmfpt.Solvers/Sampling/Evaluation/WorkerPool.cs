namespace Cmfpt.Solvers;

/// <summary>The workers on one network and all that they share. Each is made when its thread first needs it.</summary>
internal sealed class WorkerPool : IDisposable
{
    private readonly Lazy<Worker>[] workers;
    private readonly SolverRoute[]?[] routes = new SolverRoute[2][];

    public WorkerPool(
        Network network,
        GraphOrdering ordering,
        AnalysisOptions options,
        Design design,
        ClassKind kind,
        NullModel model,
        NullModel tested,
        CancellationToken cancellation
    )
    {
        (Design, Kind, Model, Unshuffled) = (design, kind, model, new Unshuffled(design.Classes, model.Nodes));
        TestedModel = tested;

        // Realisations sum every node's times: once for each level of their tree, and for each block in hand.
        double nodeSums = design.IsRealised ? 8.0 * design.Nodes.Length * design.Classes.Names.Count : 0,
            block = nodeSums * (design.HasSecondMoments ? 2 : 1),
            tree = block * int.Log2(Block.Count(design.Realisations));

        // A worker's labels and node tests, and for counts their origins and the absorption.
        double labels = design.Nodes.Length * (design.Classes is ClassCounts ? 288.0 : 64);
        Plan = new(ordering, network.IsConnected, options, cancellation, (tree, block + labels));
        Plan.Memory.Require(options.Method == PassageMethod.MeanField ? SolverKind.Auto : options.Solver, kind.Largest);
        int[] rowOf = SparseRows.Positions(Plan.Matrix.Order, network.Graph.NodeCount);
        var sampler = new Lazy<AliasSampler>(() => new(network.Graph));
        Solvers = new(Plan, kind.Largest);
        workers =
        [
            .. Enumerable
                .Range(0, Plan.Memory.Workers)
                .Select(_ => new Lazy<Worker>(() => new(this, network.Graph, rowOf, sampler))),
        ];
        try
        {
            SourceWeights =
                options.Sources == Cmfpt.Solvers.SourceWeights.Stationary ? StationaryDistribution.Of(Solvers)
                : options.Sources.Values is { } given ? [.. Plan.Matrix.Order.Select(k => given[network.Nodes[k]])]
                : null;
            Design = design with { SourceWeights = SourceWeights is { } all ? [.. rowOf.Select(row => all[row])] : [] };
        }
        catch
        {
            Solvers.Dispose();
            throw;
        }
    }

    /// <summary>The design, now with its source weights.</summary>
    public Design Design { get; }

    public ClassKind Kind { get; }

    /// <summary>The null model that τ is normalised by.</summary>
    public NullModel Model { get; }

    /// <summary>The one that the tests rest on: the same, or for commuters a shuffle of the residents.</summary>
    public NullModel TestedModel { get; }

    public NullModel Unshuffled { get; }

    public SolvePlan Plan { get; }

    public SharedSolvers Solvers { get; }

    /// <summary>By matrix row; null for all ones.</summary>
    public double[]? SourceWeights { get; }

    public int Count => workers.Length;

    public Worker this[int index] => workers[index].Value;

    public NullModel ModelOf(Series series) => series == Series.Null ? Model : Unshuffled;

    /// <summary>The solver for each class of a series, which is chosen once, and before any thread needs it.</summary>
    public SolverRoute[] RoutesOf(Series series, int worker = 0) =>
        routes[(int)series] ??= Routes.ForSamples(Plan, Design, series, this[worker], ModelOf(series));

    /// <summary>
    /// Solves the given classes, and meanwhile chooses the routes of some series, if that leaves a worker free.
    /// </summary>
    public void SolveBesideTrials(Action solveGiven, Series[] wanted)
    {
        bool hasSpare = new RowChunks(Plan.Matrix.Size, Count).Useful > Block.Count(Design.Classes.Names.Count);
        int tried = -1;
        Workers.Run(hasSpare ? 2 : 1, hasSpare ? 2 : 1, (_, unit) =>
        {
            if (unit == 0)
            {
                solveGiven();
            }

            for (int next; hasSpare && (next = Interlocked.Increment(ref tried)) < wanted.Length;)
            {
                RoutesOf(wanted[next], unit == 0 ? 0 : Count - 1);
            }
        });
    }

    public void Dispose()
    {
        workers.Where(worker => worker.IsValueCreated).ToList().ForEach(worker => worker.Value.Dispose());
        Solvers.Dispose();
    }
}
