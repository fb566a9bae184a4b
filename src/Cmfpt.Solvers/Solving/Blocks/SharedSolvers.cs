namespace Cmfpt.Solvers;

/// <summary>Owns what the <see cref="BlockSolver"/>s of one graph share.</summary>
internal sealed class SharedSolvers(SolvePlan plan, int largestTarget) : IDisposable
{
    public SolvePlan Plan => plan;

    public ICertificate Certificate { get; } = plan.Kernels.Certificate(plan.Matrix, plan.Threads);

    public Iterations Iterations { get; } = new(plan);

    public Factors Factors { get; } = new(plan, largestTarget);

    public void Dispose() => Array.ForEach<IDisposable>([Certificate, Iterations, Factors], part => part.Dispose());
}
