namespace Cmfpt.Solvers;

/// <summary>The labelled nodes, in the groups within which a shuffle moves their classes.</summary>
internal sealed class Stratification
{
    // A stratum of strength holds at least so many nodes. It ends at √n of them, or sooner once it spans this ratio.
    private const int LeastNodes = 6;
    private const double WidestRatio = 1.05;

    private readonly Membership classes;

    /// <exception cref="InvalidInputException">A node with a class is in no stratum.</exception>
    public Stratification(Network network, Strata strata)
    {
        classes = network.Classes;
        int[] labelled = [.. Enumerable.Range(0, classes.NodeCount).Where(node => classes.ClassOf(node) >= 0)];
        if (strata.Groups is { } given && labelled.Count(node => given[network.Nodes[node]] < 0) is > 0 and int lost)
        {
            throw new InvalidInputException($"No stratum is given for {Wording.Count(lost, "node")} with a class.");
        }

        Groups =
            strata == Strata.None ? [labelled]
            : strata == Strata.Strength ? [.. ByStrength(labelled, Strengths.ByNode(network.Graph))]
            : [.. labelled.GroupBy(node => strata.Groups![network.Nodes[node]]).Select(group => group.ToArray())];
    }

    public int[][] Groups { get; }

    /// <summary>The nodes whose stratum holds more than one kind of node, so that a shuffle can change them.</summary>
    public int MovableNodes =>
        Groups.Where(group => group.Any(node => Differ(node, group[0]))).Sum(group => group.Length);

    /// <summary>The number of distinct labellings, or 0 if it is over the limit.</summary>
    public int CountLabellings(int limit) =>
        (int)Groups.Aggregate(1L, (count, group) => count == 0 ? 0 : count * Multinomial(group, limit / (int)count));

    /// <summary>The number of distinct labellings of one group, or 0 if it is over the limit.</summary>
    public int Multinomial(int[] group, int limit)
    {
        long count = 1,
            placed = 0;
        foreach (int size in group.CountBy(classes.ClassOf).Select(kind => kind.Value).OrderDescending())
        {
            for (long k = 1; k <= size; k++)
            {
                count = count * ++placed / k;
                if (count > limit)
                {
                    return 0;
                }
            }
        }

        return (int)count;
    }

    /// <summary>For each node, the chance that a shuffle makes it of the class.</summary>
    public double[] Chances(int target)
    {
        double[] chances = new double[classes.NodeCount];
        foreach (int[] group in Groups)
        {
            double share = group.Sum(node => classes.Share(node, target)) / group.Length;
            Array.ForEach(group, node => chances[node] = share);
        }

        return chances;
    }

    private static IEnumerable<int[]> ByStrength(int[] nodes, double[] strength)
    {
        int[] rising = [.. nodes.OrderBy(node => strength[node])];
        for (int first = 0, end = 1; end <= rising.Length; end++)
        {
            if (end == rising.Length || Ends(first, end))
            {
                yield return [.. rising[first..end].Order()];
                first = end;
            }
        }

        // Equal strengths are never parted, or the order of the input would decide their strata.
        bool Ends(int first, int end) =>
            Math.Min(end - first, rising.Length - end) >= LeastNodes
            && strength[rising[end]] > strength[rising[end - 1]] * (1 + 1e-9)
            && (
                end - first >= Math.Sqrt(rising.Length) || strength[rising[end]] > WidestRatio * strength[rising[first]]
            );
    }

    private bool Differ(int one, int other) =>
        classes is NodeClasses
            ? classes.ClassOf(one) != classes.ClassOf(other)
            : Enumerable.Range(0, classes.Names.Count).Any(k => classes.Share(one, k) != classes.Share(other, k));
}
