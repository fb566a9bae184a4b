namespace Cmfpt.Solvers;

/// <summary>
/// Decides on the graph whether any labelling makes a time infinite. The null mean is then infinite, even if no sampled
/// labelling shows it. Such a labelling leaves a trap, a component with no way out, free of the target class.
/// </summary>
/// <param name="Hitting">
/// The fewest labelled nodes that must be outside the target for a hitting time to be infinite.
/// </param>
/// <param name="Returning">The same for a return time.</param>
internal readonly record struct NullInfinity(int Hitting, int Returning)
{
    public static NullInfinity Never { get; } = new(int.MaxValue, int.MaxValue);

    public static NullInfinity Of(Graph graph, Membership classes)
    {
        int[] component = StrongComponents.Find(graph.Rows, out int count),
            labelled = new int[count];
        bool[] hasExit = new bool[count],
            isEntered = new bool[count];
        NullInfinity least = Never;

        // Edges run from higher components to lower ones, so each is finished before any that it leads to.
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount).OrderByDescending(node => component[node])];
        foreach (int node in nodes.Where(node => classes.ClassOf(node) >= 0))
        {
            labelled[component[node]]++;
            least = graph.Neighbours(node).IsEmpty ? least with { Returning = 0 } : least;
        }

        foreach (int node in nodes)
        {
            int own = component[node];
            foreach (int neighbour in graph.Neighbours(node))
            {
                hasExit[own] |= component[neighbour] != own;
                isEntered[component[neighbour]] |= component[neighbour] != own && (labelled[own] > 0 || isEntered[own]);
            }
        }

        foreach (int trap in Enumerable.Range(0, count).Where(k => !hasExit[k] && (labelled[k] > 0 || isEntered[k])))
        {
            least = new(
                Math.Min(least.Hitting, Math.Max(1, labelled[trap])),
                isEntered[trap] ? Math.Min(least.Returning, labelled[trap]) : least.Returning
            );
        }

        return least;
    }

    /// <param name="outside">The number of labelled nodes outside the target class.</param>
    /// <param name="isReturn">Whether the source class is the target.</param>
    public bool IsInfinite(double outside, bool isReturn) => (isReturn ? Returning : Hitting) <= outside;
}
