namespace Cmfpt.Solvers;

/// <summary>Times from certified solves.</summary>
internal sealed class ExactTimes(BlockSolver solver) : ITimeSource
{
    private double[]? steps;

    public BlockTimes Find(TimeRequest request)
    {
        int lanes = request.Labels.MarkTargets(request.Targets, solver.Vectors.IsFixed);
        if (lanes == 0)
        {
            return default;
        }

        if (!request.SecondMoments)
        {
            return new(lanes, solver.Vectors.Times, [], solver.Solve(request.Solver, lanes, request.Tolerance));
        }

        // The load 2T − 1 has at most twice the relative error of T, and passes it on to the second moments.
        SolveRecord first = solver.Solve(request.Solver, lanes, request.Tolerance / 4);
        solver.Vectors.Times.CopyTo(steps ??= new double[solver.Vectors.Times.Length]);
        SolveRecord second = solver.SolveSecondMoments(request.Solver, lanes, request.Tolerance / 4);
        double bound = second.ErrorBound + (2 * first.ErrorBound * (1 + second.ErrorBound));
        return new(lanes, steps, solver.Vectors.Times, (first + second) with { ErrorBound = bound });
    }
}
