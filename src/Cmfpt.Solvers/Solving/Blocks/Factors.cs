namespace Cmfpt.Solvers;

/// <summary>The solvers that factorise, in pools that keep to the memory plan.</summary>
internal sealed class Factors : SharedParts
{
    private readonly Lazy<GroundedFactor> grounded;
    private readonly Lazy<SolverPool> direct,
        library,
        kept;

    /// <param name="plan">The graph.</param>
    /// <param name="largestTarget">The most nodes that a target set will have.</param>
    public Factors(SolvePlan plan, int largestTarget)
    {
        var (matrix, memory, asked, stop) = (plan.Matrix, plan.Memory, plan.Options.Solver, plan.Cancellation);
        var pattern = new Lazy<FactorPattern>(() => new(matrix, plan.Elimination.Value));
        var inverse = new Lazy<double[]?>(() => memory.StoresInverse ? plan.Kernels.Invert(Grounded, stop) : null);
        grounded = Part(() => new GroundedFactor(matrix, pattern.Value, stop));
        direct = Pool(SolverKind.LanesDirect, 0, () => Kernels.Direct(memory.DirectLanes, matrix, pattern.Value, stop));
        kept = Pool(SolverKind.KeptFactor, asked == SolverKind.KeptFactor ? largestTarget : 0, () =>
            plan.Kernels.Kept(matrix, Grounded, inverse.Value, stop)
        );
        library = Pool(asked, largestTarget, () => new OneAtATimeSolver(asked, matrix, NewFactoriser(), stop));

        Lazy<SolverPool> Pool(SolverKind kind, int targetSize, Func<ILaneSolver> create) =>
            Part(() => new SolverPool(memory.Copies(kind, targetSize), create));

        IFactoriser NewFactoriser() =>
            FactoriserCatalogue.Create(asked, matrix, plan.Elimination.Value.Order, plan.Options.MklPath);
    }

    public GroundedFactor Grounded => grounded.Value;

    public SolverPool PoolOf(SolverKind kind) =>
        kind == SolverKind.LanesDirect ? direct.Value
        : kind == SolverKind.KeptFactor ? kept.Value
        : library.Value;

    /// <summary>
    /// Frees the direct solver's factors, once it is known that only a stalled lane could need them again.
    /// </summary>
    public void ReleaseDirect()
    {
        if (direct.IsValueCreated)
        {
            direct.Value.Trim();
        }
    }
}
