namespace Cmfpt.Solvers;

/// <summary>Gives each worker its own iterative solvers, over matrices that all of them share.</summary>
internal sealed class Iterations : SharedParts
{
    private readonly SolvePlan plan;
    private readonly Lazy<IterationMatrix<float>> floats;
    private readonly Lazy<IterationMatrix<double>> doubles;
    private readonly Lazy<int> stallLimit;

    public Iterations(SolvePlan plan)
    {
        this.plan = plan;
        floats = Part(() => new IterationMatrix<float>(plan.Matrix, plan.Memory.SweptBytes, plan.Threads));
        doubles = Part(() => new IterationMatrix<double>(plan.Matrix, plan.Memory.SweptBytes, plan.Threads));
        bool isForced = plan.Options.Solver == SolverKind.LanesIterative;
        stallLimit = new(() => plan.Costs.StallLimit(plan.Rescue, isForced));
    }

    public IterationControl NewControl() => new(plan.Costs.FreeProducts, () => stallLimit.Value, plan.Cancellation);

    public ILaneSolver InFloats(IterationControl control) => plan.Kernels.Iterative(floats.Value, control);

    public ILaneSolver InDoubles(IterationControl control) => plan.Kernels.Iterative(doubles.Value, control);
}
