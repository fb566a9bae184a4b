namespace Cmfpt.Solvers;

/// <summary>One thread's labels, solvers and statistics, reused for every block that it solves.</summary>
internal sealed class Worker : IDisposable
{
    private readonly Labellings labellings;
    private readonly LabelBlock labels;
    private (NullModel, SampleBlock)? filled;

    public Worker(WorkerPool pool, Graph graph, int[] rowOf, Lazy<AliasSampler> sampler)
    {
        var (plan, design, weights) = (pool.Plan, pool.Design, pool.SourceWeights);
        var (classes, stop) = (design.Classes.Names.Count, plan.Cancellation);
        Solver = new(pool.Solvers);
        ITimeSource solved =
            design.Method == PassageMethod.MeanField
                ? new MeanFieldTimes(graph, rowOf, classes, plan.Options, stop)
                : new ExactTimes(Solver);
        var (walks, walkers) = (design.WalksPerSample, design.IsWalked ? pool.Count : 1);
        ITimeSource observed =
            design.Method == PassageMethod.MonteCarlo
                ? new SimulatedTimes(plan.Matrix, sampler.Value, rowOf, walks, design.Seed, walkers, stop)
                : solved;
        Observed = new(observed, classes, weights, design.HasSecondMoments);
        Shuffled = new(solved, classes, weights);
        Tested = pool.Kind.Tested(Shuffled, Solver);
        labellings = new(pool.Kind, pool.Unshuffled.Nodes, rowOf, design.Seed);
        labels = pool.Kind.NewLabels();
    }

    public BlockSolver Solver { get; }

    /// <summary>τ of the observed series.</summary>
    public Statistic Observed { get; }

    /// <summary>τ of the null model.</summary>
    public Statistic Shuffled { get; }

    /// <summary>What the null model is tested by: the same, or for class counts the annealed time.</summary>
    public Statistic Tested { get; }

    /// <summary>Room for the nodes' tests of one target.</summary>
    public NodeNull[] NodeNulls => field ??= new NodeNull[labels.Size];

    public LabelBlock Labels(NullModel model, SampleBlock block)
    {
        if (filled != (model, block))
        {
            labellings.Fill(labels, model, block);
            filled = (model, block);
        }

        return labels;
    }

    public void Dispose() => Solver.Dispose();
}
