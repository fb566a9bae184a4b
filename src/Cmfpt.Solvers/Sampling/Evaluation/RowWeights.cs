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
    /// Each labelled row's share of the walker's visits, which by Kac's lemma largely sets a class's return time. The
    /// shares sum to 1.
    /// </summary>
    public static double[] Control(Network network, int[] order)
    {
        double[] visits = Strengths.ByNode(network.Graph);
        double largest = visits.Max(),
            total = CompensatedSum.Of([
                .. visits.Where((_, node) => network.Classes.ClassOf(node) >= 0).Select(visit => visit / largest),
            ]);
        return Array.ConvertAll(order, node => total > 0 ? visits[node] / largest / total : 0);
    }
}
