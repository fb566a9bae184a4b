namespace Cmfpt.Solvers;

/// <summary>The numbers, by matrix row, that are summed over each class beside its times.</summary>
internal static class RowWeights
{
    /// <summary>The weight of each row as a source, or null for all ones.</summary>
    public static double[]? OfSources(SharedSolvers shared, Network network) =>
        shared.Plan.Options.Sources switch
        {
            { Values: { } given } => Array.ConvertAll(shared.Plan.Matrix.Order, node => given[network.Nodes[node]]),
            var sources => sources == SourceWeights.Stationary ? StationaryDistribution.Of(shared) : null,
        };

    /// <summary>
    /// Each labelled row's share of the walker's visits, which by Kac's lemma largely sets a class's return time: its
    /// strength, or on a directed graph the chance of one step from a random node landing on it. The shares sum to 1.
    /// </summary>
    public static double[] Control(WalkMatrix matrix, Membership classes)
    {
        double[] visits = matrix.IsSymmetric ? matrix.Strength : Inflow(matrix);
        double total = CompensatedSum.Of([.. visits.Where((_, row) => classes.ClassOf(matrix.Order[row]) >= 0)]);
        return Array.ConvertAll(visits, visit => total > 0 ? visit / total : 0);
    }

    private static double[] Inflow(WalkMatrix matrix)
    {
        double[] inflow = new double[matrix.Size];
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int entry = matrix.Weights.Starts[row]; entry < matrix.Weights.Starts[row + 1]; entry++)
            {
                inflow[matrix.Weights.Columns[entry]] += matrix.Weights.Values[entry] / matrix.Strength[row];
            }
        }

        return inflow;
    }
}
