namespace Cmfpt.Solvers;

/// <summary>The share of its time that the walker spends on each node, up to a factor, by matrix row.</summary>
internal static class StationaryDistribution
{
    private const int MaxSweeps = 20_000;

    // A factor is accurate however slowly the walk mixes, so it is taken wherever it costs no more than a few seconds.
    private const double AffordableCost = 2e10;

    public static double[] Of(SharedSolvers shared)
    {
        WalkMatrix matrix = shared.Plan.Matrix;
        if (matrix.IsSymmetric)
        {
            return matrix.Strength;
        }

        if (!shared.Plan.IsConnected)
        {
            throw new InvalidInputException(
                "A directed graph that is not strongly connected has no single stationary distribution to weight "
                    + "sources by."
            );
        }

        double[] balance =
            shared.Plan.Memory.Fits(SolverKind.KeptFactor, 0) && shared.Plan.Costs.Direct() < AffordableCost
                ? Array.ConvertAll(
                    shared.Factors.Grounded.Factor.Pattern.StepOf,
                    step => shared.Factors.Grounded.Balance[step]
                )
                : Relax(matrix, shared.Plan.Cancellation);
        return [.. balance.Zip(matrix.Strength, (left, right) => left * right)];
    }

    /// <summary>Gauss–Seidel on y_j · leaving_j = Σ_i y_i w_ij, damped so that a periodic walk settles too.</summary>
    internal static double[] Relax(WalkMatrix matrix, CancellationToken cancellation)
    {
        double[] balance = Array.ConvertAll(matrix.Leaving, leaving => 1 / leaving);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            double change = 0;
            for (int row = 0; row < matrix.Size; row++)
            {
                CompensatedSum inflow = default;
                ReadOnlySpan<int> sources = matrix.Transposed.ColumnsOf(row);
                for (int k = 0; k < sources.Length; k++)
                {
                    inflow.Add(balance[sources[k]] * matrix.Transposed.ValuesOf(row)[k]);
                }

                double step = (inflow.Value / matrix.Leaving[row]) - balance[row];
                change = Math.Max(change, Math.Abs(step) / balance[row]);
                balance[row] += 0.9 * step;
            }

            if (change < 1e-14)
            {
                return balance;
            }
        }

        throw new SolverFailedException(
            "The stationary distribution did not settle, and the graph is too large to factorise."
        );
    }
}
