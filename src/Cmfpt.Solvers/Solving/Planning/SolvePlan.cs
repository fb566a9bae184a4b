namespace Cmfpt.Solvers;

/// <summary>
/// One graph's matrix, and what each solver would need for it in memory and in time. It holds no solver.
/// </summary>
internal sealed class SolvePlan
{
    public SolvePlan(
        Graph graph,
        bool isConnected,
        AnalysisOptions options,
        CancellationToken cancellation,
        (double Once, double Each) sumBytes = default
    )
    {
        (IsConnected, Options, Cancellation) = (isConnected, options, cancellation);
        Kernels = Kernels.For(options.VectorBits);
        Matrix = new(graph, SweepOrder.Of(graph));
        Elimination = new(() => new(Matrix, cancellation));
        Memory = new(Matrix, Elimination, options, Kernels, sumBytes);
        Costs = new(Matrix, Elimination);
    }

    public WalkMatrix Matrix { get; }

    /// <summary>Whether every node can reach every other, so that no time is infinite.</summary>
    public bool IsConnected { get; }

    public AnalysisOptions Options { get; }

    public Kernels Kernels { get; }

    public Lazy<Elimination> Elimination { get; }

    public MemoryPlan Memory { get; }

    public CostModel Costs { get; }

    public CancellationToken Cancellation { get; }
}
