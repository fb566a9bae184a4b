namespace Cmfpt.Solvers;

/// <summary>The groups of nodes within which the null model shuffles the classes.</summary>
public sealed class Strata
{
    private Strata(int[]? groups) => Groups = groups;

    /// <summary>One group of all nodes, as in the paper.</summary>
    public static Strata None { get; } = new(null);

    /// <summary>Nodes of like strength; on a directed graph, of like inflow. A class of hubs then stays one.</summary>
    public static Strata Strength { get; } = new(null);

    /// <summary>
    /// For class counts, nodes of like population. The shares of a tiny area are mostly noise, and then stay among
    /// areas whose shares are as noisy.
    /// </summary>
    public static Strata Population { get; } = new(null);

    /// <summary>The group of each node, numbered by first appearance; −1 for none.</summary>
    internal int[]? Groups { get; }

    /// <summary>
    /// Takes a group for each node of the graph as it was given, before trimming. Only a node with no class may have
    /// none, which is null or empty.
    /// </summary>
    public static Strata FromNames(IEnumerable<string?> groupOfNode)
    {
        ArgumentNullException.ThrowIfNull(groupOfNode);
        Dictionary<string, int> numbers = [];
        return new([.. groupOfNode.Select(name => string.IsNullOrEmpty(name) ? -1 : Number(name))]);

        int Number(string name) => numbers.TryAdd(name, numbers.Count) ? numbers.Count - 1 : numbers[name];
    }
}
