namespace Cmfpt.Solvers;

/// <summary>One thread's buffers and solvers, reused for every block that it solves.</summary>
internal sealed class Worker : IDisposable
{
    private readonly SolvePlan plan;
    private readonly Design design;
    private readonly Labellings labellings;
    private readonly LabelBlock labels;
    private readonly ITimeSource observed,
        shuffled;
    private readonly double[] scratch;
    private (Series Series, int First, int Count)? filled;

    public Worker(SharedSolvers shared, Graph graph, Design design, int[] rowOf, Lazy<AliasSampler> sampler)
    {
        (plan, this.design, Solver) = (shared.Plan, design, new(shared));
        var (classes, stop) = (design.Classes.Names.Count, plan.Cancellation);
        int walkers = design.HasCounts ? 1 : plan.Memory.Workers;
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
        labellings = new(design.Classes, rowOf, design.Seed, design.IsNullExact ? design.Permutations : 0);
        (labels, scratch) = (new(rowOf.Length, classes), new double[(classes + 1) * Block.Lanes]);
    }

    public BlockSolver Solver { get; }

    public short[] Targets { get; } = new short[Block.Lanes];

    public LabelBlock Labels(Series series, int first, int count)
    {
        if (filled != (series, first, count))
        {
            labellings.Fill(labels, series, first, count);
            filled = (series, first, count);
        }

        return labels;
    }

    /// <summary>Adds the times to <see cref="Targets"/>, under the labels that were made last.</summary>
    public void Solve(Series series, SolverRoute route, double tolerance, BlockSums sums)
    {
        plan.Cancellation.ThrowIfCancellationRequested();
        var request = new TimeRequest(labels, Targets, route, tolerance, design.HasSecondMoments(series));
        sums.Add(request, (series == Series.Observed ? observed : shuffled).Find(request), plan.Matrix.Order, scratch);
    }

    public void Dispose() => Solver.Dispose();
}
