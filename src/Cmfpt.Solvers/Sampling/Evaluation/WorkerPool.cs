namespace Cmfpt.Solvers;

/// <summary>The workers on one network and all that they share. Each is made when its thread first needs it.</summary>
internal sealed class WorkerPool : IDisposable
{
    private readonly Lazy<Worker>[] workers;

    public WorkerPool(
        Network network,
        AnalysisOptions options,
        Design design,
        NullModel model,
        CancellationToken cancellation
    )
    {
        (Design, Models) = (design, [new Unshuffled(design.Classes, model.Nodes), model]);
        double most = design.Classes.Sizes().Max();
        int largest = (int)Math.Min(network.Graph.NodeCount, most + (design.IsRealised ? 3 * Math.Sqrt(most) : 0));
        Plan = new(network.Graph, network.IsConnected, options, cancellation);
        Plan.Memory.Require(options.Method == PassageMethod.MeanField ? SolverKind.Auto : options.Solver, largest);
        int[] rowOf = SparseRows.Positions(Plan.Matrix.Order, network.Graph.NodeCount);
        Shares = design.IsRealised ? new(design.Classes) : null;
        var sampler = new Lazy<AliasSampler>(() => new(network.Graph));
        Solvers = new(Plan, largest);
        workers = [.. Enumerable.Range(0, Plan.Memory.Workers).Select(_ => new Lazy<Worker>(NewWorker))];
        try
        {
            SourceWeights = RowWeights.OfSources(Solvers, network);
            SourceWeightsByNode = SourceWeights is { } weights ? Array.ConvertAll(rowOf, row => weights[row]) : [];
        }
        catch
        {
            Solvers.Dispose();
            throw;
        }

        Worker NewWorker() => new(Solvers, network.Graph, design, Models, rowOf, sampler, Shares);
    }

    public Design Design { get; }

    /// <summary>By series.</summary>
    public NullModel[] Models { get; }

    public SolvePlan Plan { get; }

    public SharedSolvers Solvers { get; }

    /// <summary>By matrix row; null for all ones.</summary>
    public double[]? SourceWeights { get; }

    /// <summary>Each node's source weight, or nothing if all are 1.</summary>
    public double[] SourceWeightsByNode { get; }

    public SourceShares? Shares { get; }

    public int Count => workers.Length;

    public Worker this[int index] => workers[index].Value;

    public void Dispose()
    {
        workers.Where(worker => worker.IsValueCreated).ToList().ForEach(worker => worker.Value.Dispose());
        Solvers.Dispose();
    }
}
