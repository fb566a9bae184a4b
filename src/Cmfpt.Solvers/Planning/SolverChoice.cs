using Cmfpt.Solvers.Lanes;
using Cmfpt.Solvers.Linear;
using Cmfpt.Solvers.Sampling;

namespace Cmfpt.Solvers.Planning;

/// <summary>
/// What <see cref="SolverKind.Auto"/> does. It looks only at the graph, the class sizes and the steps of a trial
/// iteration, so every thread count, shard and resumed run makes the same choice.
/// </summary>
internal static class SolverChoice
{
    // Up to this size ordering the graph is cheap. Beyond it, that waits until iteration proves slow.
    private const int SmallGraph = 5000;
    private const int SlowIteration = 40;

    /// <summary>Observed classes are often clustered, which slows iteration, so a cheap factor is taken at once.</summary>
    public static SolverKind ForObserved(SharedSolvers shared) =>
        shared.Matrix.Size <= SmallGraph && shared.Costs.Direct() < 5e7 && shared.Memory.Fits(SolverKind.LanesDirect, 0)
            ? SolverKind.LanesDirect
            : SolverKind.LanesIterative;

    /// <summary>The solver for each target class in a series of samples.</summary>
    /// <param name="shared">The graph's solvers.</param>
    /// <param name="solver">A worker to run the trial on.</param>
    /// <param name="trial">A block whose lanes all hold one typical sample.</param>
    /// <param name="sizes">The expected size of each class.</param>
    /// <param name="samples">The samples in the whole series.</param>
    /// <param name="tolerance">Their tolerance.</param>
    public static SolverKind[] ForSamples(
        SharedSolvers shared, BlockSolver solver, LabelBlock trial, double[] sizes, int samples, double tolerance)
    {
        var kinds = new SolverKind[sizes.Length];
        short[] targets = new short[Block.Lanes];
        for (int first = 0; first < sizes.Length; first += Block.Lanes)
        {
            for (int lane = 0; lane < Block.Lanes; lane++)
            {
                targets[lane] = (short)(first + lane < sizes.Length ? first + lane : LabelBlock.NoTarget);
            }

            int lanes = trial.MarkTargets(targets, solver.Vectors.IsFixed);
            int certified = lanes == 0 ? 0 : lanes & ~solver.TryIteration(lanes, tolerance);
            for (int target = first; target < Math.Min(sizes.Length, first + Block.Lanes); target++)
            {
                // A block runs as long as its slowest lane. A lane that failed would be solved twice.
                double products = Block.Has(certified, target - first) ? 1.1 * solver.Budget.Spent[target - first] : 1000;
                kinds[target] = Cheapest(shared, products, sizes[target], Block.Count(samples) * Math.Max(1, sizes.Length / 4.0));
            }
        }

        return kinds;
    }

    private static SolverKind Cheapest(SharedSolvers shared, double products, double size, double blocks)
    {
        if (shared.Matrix.Size > SmallGraph && products <= SlowIteration)
        {
            return SolverKind.LanesIterative;
        }

        (double Cost, SolverKind Kind) best = (shared.Costs.Iterative(products), SolverKind.LanesIterative);
        if (shared.Memory.Fits(SolverKind.LanesDirect, 0) && shared.Costs.Direct() < best.Cost)
        {
            best = (shared.Costs.Direct(), SolverKind.LanesDirect);
        }

        return shared.IsConnected
            && shared.Memory.Fits(SolverKind.KeptFactor, (int)size + 1)
            && shared.Costs.Kept(size, shared.Memory.StoresInverse, blocks) < best.Cost ? SolverKind.KeptFactor : best.Kind;
    }
}
