namespace Cmfpt.Solvers;

/// <summary>
/// How much of the walker's time a node draws: its strength, or on a directed graph its inflow Σ_j π_ji, the walkers
/// that land on it after one step from every node.
/// </summary>
internal static class Strengths
{
    public static double[] ByNode(Graph graph)
    {
        double[] strengths = LargeArrays.Unset<double>(graph.NodeCount);
        for (int node = 0; node < strengths.Length; node++)
        {
            strengths[node] = graph.Strength(node);
        }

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
        double[] inflow = graph.IsDirected ? ByNode(graph) : [],
            sizes = classes.Sizes(),
            means = new double[sizes.Length];
        int[]? labels = (classes as NodeClasses)?.Labels;
        for (int node = 0; node < graph.NodeCount; node++)
        {
            double strength = graph.IsDirected ? inflow[node] : graph.Strength(node);
            var (first, last) = labels is null ? (0, sizes.Length - 1) : (Math.Max(labels[node], 0), labels[node]);
            for (int index = first; index <= last; index++)
            {
                means[index] += (labels is null ? classes.Share(node, index) : 1) / sizes[index] * strength;
            }
        }

        return means;
    }
}
