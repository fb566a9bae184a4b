namespace Cmfpt.Solvers;

/// <summary>The solvers that factorise or coarsen, in pools that keep to the memory plan.</summary>
internal sealed class Factors : SharedParts
{
    private readonly SolvePlan plan;
    private readonly Lock gate = new();
    private readonly Lazy<GroundedFactor> grounded;
    private readonly Lazy<SolverPool<DirectSolvers>> direct;
    private readonly Lazy<SolverPool<MultilevelSolvers>> multilevel;
    private readonly Lazy<SolverPool<ILaneSolver>> library,
        kept;
    private FactorPattern? pattern;

    /// <param name="plan">The graph.</param>
    /// <param name="largestTarget">The most nodes that a target set will have.</param>
    public Factors(SolvePlan plan, int largestTarget)
    {
        var (matrix, memory, asked, stop) = (plan.Matrix, plan.Memory, plan.Options.Solver, plan.Cancellation);
        this.plan = plan;
        var inverse = new Lazy<double[]?>(() => memory.StoresInverse ? plan.Kernels.Invert(Grounded, stop) : null);
        grounded = Part(() => new GroundedFactor(matrix, Pattern, stop));
        direct = Pool(
            SolverKind.LanesDirect,
            0,
            () => plan.Kernels.Direct(matrix, new(Pattern, memory.DirectLanes * sizeof(double)), stop)
        );
        multilevel = Pool(SolverKind.LanesMultilevel, 0, () => new MultilevelSolvers(plan));
        kept = Pool(
            SolverKind.KeptFactor,
            asked == SolverKind.KeptFactor ? largestTarget : 0,
            () => plan.Kernels.Kept(matrix, Grounded, inverse.Value, stop)
        );
        var factoriser = new Lazy<Func<IFactoriser>>(() =>
            FactoriserCatalogue.Prepare(asked, matrix, plan.Elimination.Value.Order, plan.Options.MklPath)
        );
        library = Pool<ILaneSolver>(
            asked,
            largestTarget,
            () => new OneAtATimeSolver(asked, matrix, factoriser.Value(), stop)
        );

        Lazy<SolverPool<TSolver>> Pool<TSolver>(SolverKind kind, int targetSize, Func<TSolver> create)
            where TSolver : class, IDisposable =>
            Part(() => new SolverPool<TSolver>(memory.Copies(kind, targetSize), create));
    }

    public GroundedFactor Grounded => grounded.Value;

    public SolverPool<DirectSolvers> Direct => direct.Value;

    public SolverPool<MultilevelSolvers> Multilevel => multilevel.Value;

    /// <summary>Any solver that factorises but the direct one.</summary>
    public SolverPool<ILaneSolver> PoolOf(SolverKind kind) =>
        kind == SolverKind.KeptFactor ? kept.Value : library.Value;

    private FactorPattern Pattern
    {
        get
        {
            lock (gate)
            {
                return pattern ??= new(plan.Matrix, plan.Elimination.Value);
            }
        }
    }

    /// <summary>Frees the direct solver's factors, and the multilevel solver. They are made again on demand.</summary>
    /// <param name="forGood">
    /// Whether only a stalled lane could need them again, so that their pattern can go too.
    /// </param>
    public void ReleaseDirect(bool forGood)
    {
        pattern = forGood ? null : pattern;
        if (direct.IsValueCreated)
        {
            direct.Value.Trim();
        }

        if (multilevel.IsValueCreated)
        {
            multilevel.Value.Trim();
        }
    }
}
