namespace Cmfpt.Solvers;

/// <summary>One thread's labels, solvers and statistics, reused for every block that it solves.</summary>
internal sealed class Worker : IDisposable
{
    private readonly int threads;

    public Worker(WorkerPool pool, Graph graph, int[] rowOf, Lazy<AliasSampler> sampler)
    {
        var (plan, design, weights) = (pool.Plan, pool.Design, pool.SourceWeights);
        var (classes, stop) = (design.Classes.Names.Count, plan.Cancellation);
        Solver = new(pool.Solvers);
        threads = plan.ThreadsEach;
        ITimeSource solved =
            design.Method == PassageMethod.MeanField
                ? new MeanFieldTimes(graph, rowOf, classes, plan.Options, stop)
                : new ExactTimes(Solver);
        var (walks, walkers) = (design.WalksPerSample, design.IsWalked ? pool.Count : 1);
        ITimeSource observed =
            design.Method == PassageMethod.MonteCarlo
                ? new SimulatedTimes(plan.Matrix, sampler.Value, rowOf, walks, design.Seed, walkers, stop)
                : solved;
        int[] order = plan.Matrix.Order;
        Observed = pool.Kind.Measured(new(observed, classes, weights, design.HasSecondMoments), Solver, order);
        Shuffled = pool.Kind.Measured(new(solved, classes, weights), Solver, order);
        Tested = pool.Kind.Tested(Shuffled, Solver, order);
        Labels = new(pool.Kind, pool.Model.Nodes, rowOf, design.Seed, threads);
        TestedLabels =
            pool.TestedModel == pool.Model
                ? Labels
                : new(pool.Kind, pool.TestedModel.Nodes, rowOf, design.Seed, threads);
    }

    public BlockSolver Solver { get; }

    public Labellings Labels { get; }

    /// <summary>Those for <see cref="Tested"/>: the same, unless the tests have a null model of their own.</summary>
    public Labellings TestedLabels { get; }

    /// <summary>τ of the observed series.</summary>
    public Statistic Observed { get; }

    /// <summary>τ of the null model.</summary>
    public Statistic Shuffled { get; }

    /// <summary>What the null model is tested by: the same, or for class counts the annealed time.</summary>
    public Statistic Tested { get; }

    /// <summary>Room for the nodes' tests of one target.</summary>
    public NodeNulls NodeNulls => field ??= new(Solver.Vectors.Size, threads);

    public void Dispose() => Solver.Dispose();
}
