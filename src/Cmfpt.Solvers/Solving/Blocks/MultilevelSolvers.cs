using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// Holds one multilevel solver, and makes it anew for another precision or more lanes. The observed classes are often
/// few, and fewer lanes are faster.
/// </summary>
internal sealed class MultilevelSolvers(SolvePlan plan) : IDisposable
{
    // A lane takes 20 to 80 steps, so one that has taken this many is better off elsewhere.
    private const int MostSteps = 1000;

    private readonly IterationControl control = new(MostSteps, () => MostSteps, plan.Cancellation);
    private (ILaneSolver Solver, bool InFloats, int NodeBytes)? held;

    public ILaneSolver For(int lanes, bool inFloats, int threads)
    {
        uint wanted = (uint)(BitOperations.Log2((uint)lanes) + 1) * (inFloats ? 4u : 8u);
        int bytes = Math.Clamp((int)BitOperations.RoundUpToPowerOf2(wanted), 16, plan.Memory.MultilevelBytes);
        if (held is not { } one || one.InFloats != inFloats || one.NodeBytes < bytes)
        {
            Dispose();
            var (matrix, stop) = (plan.Matrix, plan.Cancellation);
            ILaneSolver solver = inFloats
                ? plan.Kernels.Multilevel(new Hierarchy<float>(matrix, bytes, threads, stop), control)
                : plan.Kernels.Multilevel(new Hierarchy<double>(matrix, bytes, threads, stop), control);
            held = (solver, inFloats, bytes);
        }

        control.Reset();
        return held.Value.Solver;
    }

    public void Dispose()
    {
        held?.Solver.Dispose();
        held = null;
    }
}
