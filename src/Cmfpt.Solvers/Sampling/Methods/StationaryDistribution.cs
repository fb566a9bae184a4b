using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The share of its time that the walker spends on each node, up to a factor, by matrix row.</summary>
internal static class StationaryDistribution
{
    private const int MaxSweeps = 20_000,
        RoughSweeps = 16;

    // A factor is accurate however slowly the walk mixes, so it is taken wherever it costs no more than a few seconds.
    private const double AffordableCost = 2e10;

    /// <summary>That of a walker which never gives up, whatever the horizon.</summary>
    public static double[] Of(SharedSolvers shared)
    {
        SolvePlan plan = shared.Plan;
        WalkMatrix matrix = plan.Ordering.Matrix();
        if (matrix.IsSymmetric)
        {
            return matrix.Strength;
        }

        if (!plan.IsConnected)
        {
            throw new InvalidInputException(
                "A directed graph that is not strongly connected has no single stationary distribution to weight "
                    + "sources by."
            );
        }

        if (plan.Matrix.HasHorizon)
        {
            AnalysisOptions endless = plan.Options with { Horizon = null };
            using var plain = new SharedSolvers(new(plan.Ordering, true, endless, plan.Cancellation), 0);
            return Of(plain);
        }

        double[] balance =
            plan.Memory.Fits(SolverKind.KeptFactor, 0) && plan.Costs.Direct() < AffordableCost
                ? Array.ConvertAll(
                    shared.Factors.Grounded.Factor.Pattern.StepOf,
                    step => shared.Factors.Grounded.Balance[step]
                )
                : Relax(matrix, plan.Cancellation);
        return Volumes(matrix, balance);
    }

    /// <summary>
    /// The same after a few sweeps only: right within any part of the graph that mixes quickly. With a horizon on a
    /// directed graph, a walker that gives up is replaced by one on a random node. It is a factor on each row's
    /// strength, and empty for an undirected graph, where all are 1.
    /// </summary>
    public static double[] RoughBalance(WalkMatrix matrix)
    {
        double[] balance = matrix.IsSymmetric
            ? []
            : Array.ConvertAll(matrix.Leaving, leaving => leaving == 0 ? 1 : 1 / leaving);
        for (int sweep = 0; sweep < RoughSweeps && !matrix.IsSymmetric; sweep++)
        {
            Sweep(matrix, balance);
        }

        return balance;
    }

    /// <summary>The walker's time on each row, given a balance. It may be the matrix's own array.</summary>
    public static double[] Volumes(WalkMatrix matrix, double[] balance)
    {
        double[] volumes = balance is [] ? matrix.Strength : LargeArrays.Unset<double>(balance.Length);
        for (int row = 0; row < balance.Length; row++)
        {
            volumes[row] = balance[row] * matrix.Strength[row];
        }

        return volumes;
    }

    internal static double[] Relax(WalkMatrix matrix, CancellationToken cancellation)
    {
        double[] balance = Array.ConvertAll(matrix.Leaving, leaving => 1 / leaving);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Sweep(matrix, balance) < 1e-14)
            {
                return balance;
            }
        }

        throw new SolverFailedException(
            "The stationary distribution did not settle, and the graph is too large to factorise."
        );
    }

    /// <summary>Gauss–Seidel on y_j · leaving_j = Σ_i y_i w_ij, damped so that a periodic walk settles too.</summary>
    /// <returns>The largest relative change.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sweep(WalkMatrix matrix, double[] balance)
    {
        SparseRows into = matrix.Transposed;
        double change = 0;
        for (int row = 0; row < matrix.Size; row++)
        {
            CompensatedSum inflow = default;
            inflow.Add(matrix.HasHorizon ? 1 / matrix.Horizon : 0);
            for (int entry = into.Starts[row]; entry < into.Starts[row + 1]; entry++)
            {
                inflow.Add(balance[into.Columns[entry]] * into.Values[entry]);
            }

            double step = matrix.Leaving[row] > 0 ? (inflow.Value / matrix.Leaving[row]) - balance[row] : 0;
            change = Math.Max(change, Math.Abs(step) / balance[row]);
            balance[row] += 0.9 * step;
        }

        return change;
    }
}
