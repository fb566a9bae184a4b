namespace Cmfpt.Solvers;

/// <summary>
/// A graph and its classes, trimmed by the rules of <see cref="NetworkOptions"/> and ready to analyse.
/// </summary>
public sealed class Network
{
    internal Network(
        Graph graph,
        Membership classes,
        int[] nodes,
        int droppedNodes,
        IReadOnlyList<AnalysisWarning> warnings
    )
    {
        Graph = graph;
        Classes = classes;
        (Nodes, Kept) = (Array.AsReadOnly(nodes), nodes);
        DroppedNodes = droppedNodes;
        Warnings = warnings;
    }

    /// <summary>The graph on the nodes that were kept, renumbered from 0.</summary>
    public Graph Graph { get; }

    /// <summary>The classes of the nodes of <see cref="Graph"/>. Every class has a member.</summary>
    public Membership Classes { get; }

    /// <summary>For each node of <see cref="Graph"/>, its number in the graph that was given. Ascending.</summary>
    public IReadOnlyList<int> Nodes { get; }

    /// <summary>The number of nodes lost to trimming.</summary>
    public int DroppedNodes { get; }

    /// <summary>One warning for each default that applied, those of the given graph included.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    /// <summary>The array behind <see cref="Nodes"/>.</summary>
    internal int[] Kept { get; }

    /// <summary>Whether every node can reach every other.</summary>
    internal bool IsConnected { get; init; }

    /// <summary>Trims a graph and its classes.</summary>
    /// <exception cref="DisconnectedGraphException">The graph is in more pieces than the options allow.</exception>
    /// <exception cref="UnlabelledNodesException">More nodes lack a class than the options allow.</exception>
    /// <exception cref="InvalidInputException">There are no edges, or the classes are for other nodes.</exception>
    public static Network Prepare(Graph graph, Membership classes, NetworkOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(classes);
        return Trimming.Apply(graph, classes, options ?? new());
    }
}
