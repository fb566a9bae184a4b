namespace Cmfpt.Solvers;

/// <summary>One thread's buffers and solvers, reused for every block that it solves.</summary>
internal sealed class Worker : IDisposable
{
    private readonly SolvePlan plan;
    private readonly Design design;
    private readonly NullModel[] models;
    private readonly Labellings labellings;
    private readonly LabelBlock labels;
    private readonly ITimeSource observed,
        shuffled;
    private readonly SourceShares? shares;
    private readonly AnnealedTimes? annealed;
    private readonly double[] scratch;
    private ushort[]? isTarget;
    private (Series Series, int First, int Count)? filled;

    public Worker(
        SharedSolvers shared,
        Graph graph,
        Design design,
        NullModel[] models,
        int[] rowOf,
        Lazy<AliasSampler> sampler,
        SourceShares? shares
    )
    {
        (plan, this.design, this.models, Solver) = (shared.Plan, design, models, new(shared));
        var (classes, stop) = (design.Classes.Names.Count, plan.Cancellation);
        int walkers = design.IsRealised ? 1 : plan.Memory.Workers;
        shuffled =
            design.Method == PassageMethod.MeanField
                ? new MeanFieldTimes(graph, rowOf, classes, plan.Options, stop)
                : new ExactTimes(Solver);
        observed =
            design.Method == PassageMethod.MonteCarlo
                ? new SimulatedTimes(
                    plan.Matrix,
                    sampler.Value,
                    rowOf,
                    design.WalksPerSample,
                    design.Seed,
                    walkers,
                    stop
                )
                : shuffled;
        (this.shares, annealed) = (shares, shares is null ? null : new(Solver, shares));
        labellings = new(design.Classes, models[0].Nodes, rowOf, design.Seed);
        (labels, scratch) = (new(rowOf.Length, classes, design.IsRealised), new double[(classes + 1) * Block.Lanes]);
    }

    public BlockSolver Solver { get; }

    public short[] Targets { get; } = new short[Block.Lanes];

    /// <summary>The nodes' tests for the last target that had them.</summary>
    public NodeNull[] NodeNulls => field ??= new NodeNull[labels.Size];

    public LabelBlock Labels(Series series, int first, int count)
    {
        if (filled != (series, first, count))
        {
            labellings.Fill(labels, models[(int)series], series, first, count);
            filled = (series, first, count);
        }

        return labels;
    }

    /// <summary>
    /// Sums what does not depend on the target, under the labels that were made last, unless it is done.
    /// </summary>
    public void Weigh(BlockSums sums)
    {
        lock (sums)
        {
            if (!sums.IsWeighed)
            {
                sums.Weigh(labels);
                sums.Annealed?.Weigh(labels, shares!, scratch);
            }
        }
    }

    /// <summary>Adds the times to <see cref="Targets"/> under those labels, found by the method of a series.</summary>
    public void Solve(Series like, SolverRoute route, double tolerance, BlockSums sums, NodeComparison? nodes = null)
    {
        plan.Cancellation.ThrowIfCancellationRequested();
        var request = new TimeRequest(labels, Targets, route, tolerance, design.HasSecondMoments(like));
        BlockTimes times = (like == Series.Observed ? observed : shuffled).Find(request);
        sums.Add(request, times, null, plan.Matrix.Order, scratch);
        sums.Averages?.Add(labels, Targets[0], times);
        if (nodes is not null)
        {
            labels.MarkTargets(Targets, isTarget ??= new ushort[labels.Size]);
            nodes.Compare(Targets[0], times, isTarget, sums: true, tests: sums.Annealed is null, NodeNulls);
        }
    }

    /// <summary>The same for the annealed times.</summary>
    public void Anneal(SolverRoute route, double tolerance, BlockSums sums, NodeComparison? nodes = null)
    {
        plan.Cancellation.ThrowIfCancellationRequested();
        var request = new TimeRequest(labels, Targets, route, tolerance, SecondMoments: false);
        BlockTimes times = annealed!.Find(request);
        sums.Annealed!.Add(request, times, shares, plan.Matrix.Order, scratch);
        nodes?.Compare(Targets[0], times, [], sums: false, tests: true, NodeNulls);
    }

    public void Dispose() => Solver.Dispose();
}
