using Cmfpt.Solvers.Certificates;
using Cmfpt.Solvers.Direct;
using Cmfpt.Solvers.Factorisers;
using Cmfpt.Solvers.Iterative;
using Cmfpt.Solvers.Kept;
using Cmfpt.Solvers.Planning;

namespace Cmfpt.Solvers.Linear;

/// <summary>What the workers on one graph share. Each part is built when it is first needed, and only once.</summary>
internal sealed class SharedSolvers : IDisposable
{
    private readonly List<IDisposable> owned = [];
    private readonly AnalysisOptions options;
    private readonly Kernels kernels;
    private readonly Lazy<IterationMatrix<float>> floats;
    private readonly Lazy<IterationMatrix<double>> doubles;
    private readonly Lazy<Elimination> elimination;
    private readonly Lazy<FactorPattern> pattern;
    private readonly Lazy<GroundedFactor> grounded;
    private readonly Lazy<double[]?> inverse;
    private readonly Lazy<SolverPool> direct,
        library,
        kept;
    private readonly Lazy<int> stallLimit;

    /// <param name="graph">The graph.</param>
    /// <param name="isConnected">Whether every node of it can reach every other.</param>
    /// <param name="options">The solver, threads and memory cap.</param>
    /// <param name="largestTarget">The most nodes that a target set will have.</param>
    /// <param name="cancellation">Stops every solver made here.</param>
    public SharedSolvers(
        Graph graph,
        bool isConnected,
        AnalysisOptions options,
        int largestTarget,
        CancellationToken cancellation
    )
    {
        this.options = options;
        Cancellation = cancellation;
        kernels = Kernels.For(options.VectorBits);
        Matrix = new WalkMatrix(graph, BandOrdering.Of(graph));
        IsConnected = isConnected;
        elimination = new(() => new(Matrix, cancellation));
        Memory = new MemoryPlan(Matrix, elimination, options, kernels.VectorBytes);
        Costs = new CostModel(Matrix, elimination);
        Certificate = Own(kernels.Certificate(Matrix));
        floats = new(() => Own(new IterationMatrix<float>(Matrix, kernels.VectorBytes)));
        doubles = new(() => Own(new IterationMatrix<double>(Matrix, kernels.VectorBytes)));
        pattern = new(() => new(Matrix, elimination.Value));
        grounded = new(() => Own(new GroundedFactor(Matrix, pattern.Value, cancellation)));
        inverse = new(() => Memory.StoresInverse ? kernels.Invert(grounded.Value, cancellation) : null);
        direct = Pool(
            () => Memory.Copies(SolverKind.LanesDirect, largestTarget),
            () => Kernels.Direct(Memory.DirectLanes, Matrix, pattern.Value, cancellation)
        );
        kept = Pool(
            () => Memory.Copies(SolverKind.KeptFactor, options.Solver == SolverKind.KeptFactor ? largestTarget : 0),
            () => kernels.Kept(Matrix, grounded.Value, inverse.Value, cancellation)
        );
        library = Pool(() => Memory.Copies(options.Solver, largestTarget), CreateLibrarySolver);
        stallLimit = new(() =>
            Costs.StallLimit(Memory.Fits(SolverKind.LanesDirect, 0), options.Solver == SolverKind.LanesIterative)
        );
    }

    public WalkMatrix Matrix { get; }

    /// <summary>Whether every node can reach every other, so that no time is infinite.</summary>
    public bool IsConnected { get; }

    public ICertificate Certificate { get; }

    public MemoryPlan Memory { get; }

    public CostModel Costs { get; }

    public CancellationToken Cancellation { get; }

    public GroundedFactor Grounded => grounded.Value;

    public IterationControl NewControl() => new(() => stallLimit.Value, Cancellation);

    public ILaneSolver NewFloatIteration(IterationControl control) => kernels.Iterative(floats.Value, control);

    public ILaneSolver NewDoubleIteration(IterationControl control) => kernels.Iterative(doubles.Value, control);

    /// <summary>The solvers of a kind that factorises.</summary>
    public SolverPool PoolOf(SolverKind kind) =>
        (
            kind == SolverKind.LanesDirect ? direct
            : kind == SolverKind.KeptFactor ? kept
            : library
        ).Value;

    /// <summary>Frees the direct solver's factors, once it is known that only a stalled lane could need them again.</summary>
    public void ReleaseDirect()
    {
        if (direct.IsValueCreated)
        {
            direct.Value.Trim();
        }
    }

    public void Dispose() => owned.ForEach(part => part.Dispose());

    private Lazy<SolverPool> Pool(Func<int> capacity, Func<ILaneSolver> create) =>
        new(() => Own(new SolverPool(capacity(), create)));

    private OneAtATimeSolver CreateLibrarySolver() =>
        new(
            options.Solver,
            Matrix,
            FactoriserCatalogue.Create(options.Solver, Matrix, elimination.Value.Order, options.MklPath),
            Cancellation
        );

    private T Own<T>(T part)
        where T : IDisposable
    {
        lock (owned)
        {
            owned.Add(part);
        }

        return part;
    }
}
