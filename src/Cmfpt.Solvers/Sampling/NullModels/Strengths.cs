namespace Cmfpt.Solvers;

/// <summary>
/// How much of the walker's time a node draws: its strength, or on a directed graph its inflow Σ_j π_ji, the walkers
/// that land on it after one step from every node.
/// </summary>
internal static class Strengths
{
    public static double[] ByNode(Graph graph)
    {
        double[] strengths = [.. Enumerable.Range(0, graph.NodeCount).Select(graph.Strength)];
        if (!graph.IsDirected)
        {
            return strengths;
        }

        double[] inflow = new double[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int entry = graph.Rows.Starts[node]; entry < graph.Rows.Starts[node + 1]; entry++)
            {
                inflow[graph.Rows.Columns[entry]] += graph.Rows.Values[entry] / strengths[node];
            }
        }

        return inflow;
    }

    public static double[] MeanByClass(Graph graph, Membership classes)
    {
        double[] strengths = ByNode(graph),
            sizes = classes.Sizes(),
            means = new double[sizes.Length];
        for (int node = 0; node < strengths.Length; node++)
        {
            int own = classes.ClassOf(node);
            var (first, last) = classes is ClassCounts ? (0, sizes.Length - 1) : (Math.Max(own, 0), own);
            for (int index = first; index <= last; index++)
            {
                means[index] += classes.Share(node, index) / sizes[index] * strengths[node];
            }
        }

        return means;
    }
}
