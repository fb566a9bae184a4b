namespace Cmfpt.Solvers;

/// <summary>Times from certified solves. One instance serves one thread.</summary>
internal class ExactTimes(BlockSolver solver) : ITimeSource
{
    private double[]? steps;

    protected BlockVectors Vectors => solver.Vectors;

    public virtual BlockTimes Find(TimeRequest request) =>
        Solve(request, request.Labels.MarkTargets(request.Targets, Vectors.IsFixed));

    /// <summary>Solves the system that <see cref="Vectors"/> holds.</summary>
    protected BlockTimes Solve(TimeRequest request, int lanes)
    {
        if (lanes == 0)
        {
            return default;
        }

        // The load 2T − 1 has at most twice the relative error of T, and passes it on to the second moments.
        double tolerance = request.Tolerance / (request.SecondMoments ? 4 : 1);
        SolveRecord first = ToSteps(solver.Solve(request.Solver, lanes, tolerance));
        if (!request.SecondMoments)
        {
            return new(lanes, Vectors.Times, [], first);
        }

        Vectors.Times.CopyTo(steps ??= new double[Vectors.Times.Length]);
        SolveRecord second = ToSteps(solver.SolveSecondMoments(request.Solver, lanes, tolerance));
        double bound = second.ErrorBound + (2 * first.ErrorBound * (1 + second.ErrorBound));
        return new(lanes, steps, Vectors.Times, (first + second) with { ErrorBound = bound });
    }

    /// <summary>Turns the solution into the times, where the two differ.</summary>
    protected virtual SolveRecord ToSteps(SolveRecord record) => record;
}
