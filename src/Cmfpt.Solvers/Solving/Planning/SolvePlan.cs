namespace Cmfpt.Solvers;

/// <summary>
/// One graph's matrix, and what each solver would need for it in memory and in time. It holds no solver.
/// </summary>
internal sealed class SolvePlan
{
    // The narrowest factor of a mesh with ten entries a node, which is a quarter of what a large lattice has.
    private const double ThinMeshBytes = 250;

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

    /// <summary>Each worker's share of them, which is several where few workspaces fit in memory.</summary>
    public int ThreadsEach => Math.Max(1, Threads / Memory.Workers);

    public Kernels Kernels { get; }

    public Lazy<Elimination> Elimination { get; }

    public MemoryPlan Memory { get; }

    public CostModel Costs { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The solver for lanes on which iteration stalls, if any fits.</summary>
    public SolverKind? Rescue =>
        Factorises ? SolverKind.LanesDirect
        : Coarsens ? SolverKind.LanesMultilevel
        : null;

    /// <summary>Whether the direct solver fits. A mesh is not ordered if even a thin one's factor would not.</summary>
    public bool Factorises =>
        (!Costs.IsLargeMesh || Memory.Spare >= ThinMeshBytes * Matrix.Size) && Memory.Fits(SolverKind.LanesDirect, 0);

    /// <summary>Whether the multilevel solver can run.</summary>
    public bool Coarsens => Matrix.IsSymmetric && Memory.Fits(SolverKind.LanesMultilevel, 0);
}
