using Cmfpt.Solvers.Lanes;
using Cmfpt.Solvers.Linear;
using Cmfpt.Solvers.Methods;
using Cmfpt.Solvers.Planning;
using Cmfpt.Solvers.States;

namespace Cmfpt.Solvers.Sampling;

/// <summary>Solves blocks of samples for one network, on numbered workers, and sums their times by class.</summary>
internal sealed class BlockEvaluator : IDisposable
{
    public const double ObservedTolerance = 1e-10,
        SampledTolerance = 1e-8;

    private readonly Network network;
    private readonly AnalysisOptions options;
    private readonly Design design;
    private readonly SharedSolvers shared;
    private readonly int[] rowOf;
    private readonly double[] sizes;
    private readonly double[]? sourceWeights,
        control;
    private readonly Lazy<AliasSampler> sampler;
    private readonly Worker?[] workers;
    private readonly Dictionary<Series, SolverRoute[]> choices = [];

    public BlockEvaluator(Network network, AnalysisOptions options, Design design, CancellationToken cancellation)
    {
        (this.network, this.options, this.design) = (network, options, design);
        sizes = network.Classes.Sizes();
        int largest = (int)
            Math.Min(network.Graph.NodeCount, sizes.Max() + (design.HasCounts ? 3 * Math.Sqrt(sizes.Max()) : 0));
        shared = new(network.Graph, network.IsConnected, options, largest, cancellation);
        try
        {
            shared.Memory.Require(
                options.Method == PassageMethod.MeanField ? SolverKind.Auto : options.Solver,
                largest
            );
            sourceWeights =
                options.Sources == SourceWeights.Stationary ? StationaryDistribution.Of(shared)
                : options.Sources.Values is { } given
                    ? Array.ConvertAll(shared.Matrix.Order, node => given[network.Nodes[node]])
                : null;
        }
        catch
        {
            shared.Dispose();
            throw;
        }

        rowOf = SparseRows.Positions(shared.Matrix.Order, network.Graph.NodeCount);
        control = design.HasCounts || design.Permutations == 0 ? null : ControlVariate();
        sampler = new(() => new(network.Graph));
        workers = new Worker?[shared.Memory.Workers];
    }

    public int WorkerCount => workers.Length;

    /// <summary>Each node's source weight, or nothing if all are 1.</summary>
    public double[] SourceWeightsByNode =>
        sourceWeights is null ? [] : Array.ConvertAll(rowOf, row => sourceWeights[row]);

    // The mean field's class graphs are tiny, so where the choice is free they are factorised.
    private SolverRoute UntunedRoute =>
        new(options.Solver == SolverKind.Auto ? SolverKind.LanesDirect : options.Solver);

    public BlockSums NewSums(Series series, int samples) =>
        new(
            samples,
            sizes.Length,
            sourceWeights,
            series == Series.Observed ? rowOf.Length : 0,
            design.HasSecondMoments(series)
        );

    /// <summary>Solves the given classes, each target in a lane of its own.</summary>
    public BlockSums SolveObserved(Action<int> targetsDone)
    {
        BlockSums sums = NewSums(Series.Observed, 1);
        LabelBlock given = WorkerAt(0).Labels(Series.Observed, 0, 1);
        SolverRoute route = SolvesGraph(Series.Observed)
            ? SolverChoice.ForObserved(shared, options.Solver, given)
            : UntunedRoute;
        sums.Weigh(given, control: null);

        // Simulated walks are spread over the threads by node.
        int threads = options.Method == PassageMethod.MonteCarlo ? 1 : WorkerCount;
        Workers.Run(threads, Block.Count(sizes.Length), (index, unit) =>
        {
            Worker worker = WorkerAt(index);
            int first = unit * Block.Lanes,
                count = Math.Min(Block.Lanes, sizes.Length - first);
            for (int lane = 0; lane < Block.Lanes; lane++)
            {
                worker.Targets[lane] = lane < count ? (short)(first + lane) : LabelBlock.NoTarget;
            }

            Solve(worker, Series.Observed, worker.Labels(Series.Observed, 0, 1), route, ObservedTolerance, sums);
            targetsDone(count);
        });
        return sums;
    }

    /// <summary>Chooses the solver for each class of each series that has samples.</summary>
    public void Plan(IEnumerable<Series> sampled)
    {
        foreach (Series series in sampled)
        {
            choices[series] =
                SolvesGraph(series) && options.Solver is SolverKind.Auto or SolverKind.LanesIterative
                    ? SolverChoice.ForSamples(
                        shared,
                        options.Solver,
                        WorkerAt(0).Solver,
                        WorkerAt(0).Labels(series, design.Limit(series) / 2, 1),
                        sizes,
                        design.Limit(series)
                    )
                    : [.. sizes.Select(_ => UntunedRoute)];
        }

        if (!choices.Values.Any(routes => routes.Any(route => route.Kind == SolverKind.LanesDirect)))
        {
            shared.ReleaseDirect();
        }
    }

    /// <summary>Solves one share of the target classes for a block, each sample in a lane of its own.</summary>
    public void SolveSamples(int workerIndex, Series series, int firstSample, BlockSums sums, int share, int shares)
    {
        Worker worker = WorkerAt(workerIndex);
        LabelBlock labels = worker.Labels(series, firstSample, sums.Samples);
        if (share == 0)
        {
            sums.Weigh(labels, control);
        }

        for (int target = share; target < sizes.Length; target += shares)
        {
            worker.Targets.AsSpan().Fill(LabelBlock.NoTarget);
            worker.Targets.AsSpan(0, sums.Samples).Fill((short)target);
            Solve(worker, series, labels, choices[series][target], SampledTolerance, sums);
        }
    }

    public void Dispose()
    {
        Array.ForEach(workers, worker => worker?.Dispose());
        shared.Dispose();
    }

    private void Solve(
        Worker worker,
        Series series,
        LabelBlock labels,
        SolverRoute route,
        double tolerance,
        BlockSums sums
    )
    {
        shared.Cancellation.ThrowIfCancellationRequested();
        var request = new TimeRequest(labels, worker.Targets, route, tolerance, design.HasSecondMoments(series));
        sums.Add(request, worker.SourceOf(series).Find(request), shared.Matrix.Order, worker.Scratch);
    }

    private bool SolvesGraph(Series series) =>
        options.Method == PassageMethod.Exact || (options.Method == PassageMethod.MonteCarlo && series == Series.Null);

    private Worker WorkerAt(int index) => workers[index] ??= NewWorker();

    private Worker NewWorker()
    {
        var solver = new BlockSolver(shared);
        ITimeSource solved =
            options.Method == PassageMethod.MeanField
                ? new MeanFieldTimes(network.Graph, rowOf, sizes.Length, options, shared.Cancellation)
                : new ExactTimes(solver);
        ITimeSource observed =
            options.Method == PassageMethod.MonteCarlo
                ? new SimulatedTimes(
                    shared.Matrix,
                    sampler.Value,
                    rowOf,
                    design.WalksPerSample,
                    options.Seed,
                    design.HasCounts ? 1 : WorkerCount,
                    shared.Cancellation
                )
                : solved;
        var labellings = new Labellings(
            network.Classes,
            rowOf,
            options.Seed,
            design.IsNullExact ? design.Permutations : 0
        );
        return new(solver, labellings, new(rowOf.Length, sizes.Length), observed, solved);
    }

    /// <summary>
    /// Each labelled row's share of the walker's visits, which by Kac's lemma largely sets a class's return time: its
    /// strength, or on a directed graph the chance of one step from a random node landing on it. The shares sum to 1.
    /// </summary>
    private double[] ControlVariate()
    {
        WalkMatrix matrix = shared.Matrix;
        double[] visits = matrix.IsSymmetric ? matrix.Strength : Inflow(matrix);
        double total = CompensatedSum.Of([
            .. visits.Where((_, row) => network.Classes.ClassOf(matrix.Order[row]) >= 0),
        ]);
        return Array.ConvertAll(visits, visit => total > 0 ? visit / total : 0);
    }

    private static double[] Inflow(WalkMatrix matrix)
    {
        double[] inflow = new double[matrix.Size];
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int entry = matrix.Weights.Starts[row]; entry < matrix.Weights.Starts[row + 1]; entry++)
            {
                inflow[matrix.Weights.Columns[entry]] += matrix.Weights.Values[entry] / matrix.Strength[row];
            }
        }

        return inflow;
    }
}
