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
}
