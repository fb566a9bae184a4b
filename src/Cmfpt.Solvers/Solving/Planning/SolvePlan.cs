namespace Cmfpt.Solvers;

/// <summary>
/// One graph's matrix, and what each solver would need for it in memory and in time. It holds no solver.
/// </summary>
internal sealed class SolvePlan
{
    public SolvePlan(
        GraphOrdering ordering,
        bool isConnected,
        AnalysisOptions options,
        CancellationToken cancellation,
        (double Once, double Each) sumBytes = default
    )
    {
        (IsConnected, Options, Cancellation) = (isConnected, options, cancellation);
        Kernels = Kernels.For(options.VectorBits);
        (Ordering, Matrix) = (ordering, ordering.Matrix(Threads).With(options.Horizon));
        Elimination = new(() => ordering.Eliminate(cancellation));
        Memory = new(Matrix, Elimination, options, Kernels, sumBytes);
        Costs = new(Matrix, Elimination);
    }

    public GraphOrdering Ordering { get; }

    public WalkMatrix Matrix { get; }

    /// <summary>Whether every node can reach every other.</summary>
    public bool IsConnected { get; }

    /// <summary>Whether every walk ends, whatever its target, so that no time is infinite.</summary>
    public bool IsFinite => IsConnected || Matrix.HasHorizon;

    public AnalysisOptions Options { get; }

    /// <summary>All the threads that may run.</summary>
    public int Threads => Options.Threads ?? Environment.ProcessorCount;

    public Kernels Kernels { get; }

    public Lazy<Elimination> Elimination { get; }

    public MemoryPlan Memory { get; }

    public CostModel Costs { get; }

    public CancellationToken Cancellation { get; }
}
