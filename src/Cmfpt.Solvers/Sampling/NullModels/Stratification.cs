namespace Cmfpt.Solvers;

/// <summary>The labelled nodes, in the groups within which a shuffle moves their classes.</summary>
internal static class Stratification
{
    // A stratum of strength or population holds at least so many nodes. It ends at √n of them, or sooner once it
    // spans this ratio.
    private const int LeastNodes = 6;
    private const double WidestRatio = 1.05;

    // Populations further apart than this never share a stratum, however few that leaves in it.
    private const double WidestGap = 4;

    /// <exception cref="InvalidInputException">A node with a class is in no stratum.</exception>
    public static int[][] Of(Network network, Membership classes, Strata strata)
    {
        int[] labelled = Labelled(classes);
        if (strata.Groups is { } given && labelled.Count(node => given[network.Nodes[node]] < 0) is > 0 and int lost)
        {
            throw new InvalidInputException($"No stratum is given for {Wording.Count(lost, "node")} with a class.");
        }

        return strata == Strata.None ? [labelled]
            : strata == Strata.Strength ? [.. BySize(labelled, Strengths.ByNode(network.Graph), double.PositiveInfinity)]
            : strata == Strata.Population ? [.. BySize(labelled, ((ClassCounts)classes).Totals, WidestGap)]
            : [.. labelled.GroupBy(node => strata.Groups![network.Nodes[node]]).Select(group => group.ToArray())];
    }

    /// <summary>The nodes that have a class, in order.</summary>
    public static int[] Labelled(Membership classes)
    {
        int[] nodes = LargeArrays.Unset<int>(classes.NodeCount);
        int count = 0;
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[count] = node;
            count += classes.ClassOf(node) >= 0 ? 1 : 0;
        }

        return count == nodes.Length ? nodes : LargeArrays.From<int>(nodes.AsSpan(0, count), count);
    }

    private static IEnumerable<int[]> BySize(int[] nodes, double[] size, double gap)
    {
        int[] rising = [.. nodes.OrderBy(node => size[node])];
        for (int first = 0, end = 1; end <= rising.Length; end++)
        {
            if (end == rising.Length || Ends(first, end) || size[rising[end]] > gap * size[rising[first]])
            {
                yield return [.. rising[first..end].Order()];
                first = end;
            }
        }

        // Equal sizes are never parted, or the order of the input would decide their strata.
        bool Ends(int first, int end) =>
            Math.Min(end - first, rising.Length - end) >= LeastNodes
            && size[rising[end]] > size[rising[end - 1]] * (1 + 1e-9)
            && (
                end - first >= Math.Sqrt(rising.Length) || size[rising[end]] > WidestRatio * size[rising[first]]
            );
    }
}
