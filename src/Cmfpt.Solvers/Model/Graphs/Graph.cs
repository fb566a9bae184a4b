namespace Cmfpt.Solvers;

/// <summary>
/// An immutable weighted graph on the nodes 0 to <see cref="NodeCount"/> − 1. A walker steps from i to j with
/// probability w_ij / s_i, where s_i = Σ_j w_ij. A weight of zero is no edge.
/// </summary>
public sealed class Graph
{
    internal Graph(SparseRows rows, bool directed, IReadOnlyList<AnalysisWarning> warnings, int? selfLoops = null)
    {
        Rows = rows;
        IsDirected = directed;
        Warnings = warnings;
        int loops = selfLoops ?? Enumerable.Range(0, rows.Size).Count(rows.HasDiagonal);
        EdgeCount = directed ? rows.EntryCount : ((rows.EntryCount - loops) / 2) + loops;
        SelfLoopCount = loops;
    }

    /// <summary>The number of nodes, with or without edges.</summary>
    public int NodeCount => Rows.Size;

    /// <summary>The number of distinct edges, self-loops included. An undirected edge counts once.</summary>
    public int EdgeCount { get; }

    /// <summary>The number of nodes with an edge to themselves.</summary>
    public int SelfLoopCount { get; }

    /// <summary>Whether w_ij may differ from w_ji.</summary>
    public bool IsDirected { get; }

    /// <summary>The defaults that were applied to repeated edges, self-loops and zero weights.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    internal SparseRows Rows { get; }

    /// <summary>Builds an unweighted graph whose last node is the largest one named.</summary>
    /// <exception cref="InvalidInputException">A node is negative.</exception>
    public static Graph FromEdges(IEnumerable<(int Source, int Target)> edges, GraphOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(edges);
        return FromWeightedEdges(edges.Select(edge => (edge.Source, edge.Target, 1.0)), options);
    }

    /// <summary>Builds a weighted graph whose last node is the largest one named.</summary>
    /// <exception cref="InvalidInputException">A node is negative, or a weight negative or not finite.</exception>
    public static Graph FromWeightedEdges(
        IEnumerable<(int Source, int Target, double Weight)> edges,
        GraphOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(edges);
        var all = edges.ToArray();
        int last = all.Length == 0 ? -1 : all.Max(edge => Math.Max(edge.Source, edge.Target));
        return FromEdgeArrays(
            Math.Max(0, last + 1),
            Array.ConvertAll(all, edge => edge.Source),
            Array.ConvertAll(all, edge => edge.Target),
            Array.ConvertAll(all, edge => edge.Weight),
            options
        );
    }

    /// <summary>Builds a graph from parallel lists of edge ends. Empty <paramref name="weights"/> are all 1.</summary>
    /// <exception cref="InvalidInputException">
    /// The lengths differ, a node is out of range, or a weight is negative or not finite.
    /// </exception>
    public static Graph FromEdgeArrays(
        int nodeCount,
        ReadOnlySpan<int> sources,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> weights,
        GraphOptions? options = null
    ) => GraphAssembly.FromEdges(nodeCount, sources, targets, weights, options ?? new());

    /// <summary>
    /// Builds a graph from a square matrix in compressed sparse rows, such as a row-stochastic one. Empty
    /// <paramref name="weights"/> are all 1. An undirected graph needs both triangles, and they must agree.
    /// </summary>
    /// <exception cref="InvalidInputException">The arrays are no such matrix, or a weight cannot be used.</exception>
    public static Graph FromCsr(
        ReadOnlySpan<int> rowStarts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> weights,
        bool directed
    ) => GraphAssembly.FromCsr(rowStarts, columns, weights, directed);

    /// <summary>The nodes that one step from <paramref name="node"/> can reach, in ascending order.</summary>
    public ReadOnlySpan<int> Neighbours(int node) => Rows.ColumnsOf(node);

    /// <summary>The weights of the edges to <see cref="Neighbours"/>, in the same order.</summary>
    public ReadOnlySpan<double> Weights(int node) => Rows.ValuesOf(node);

    /// <summary>The total weight s_i of the edges out of <paramref name="node"/>.</summary>
    public double Strength(int node) => CompensatedSum.Of(Weights(node));

    /// <summary>
    /// The number of each node's (strong) component. Component 0 is the largest, 1 the next, and so on.
    /// </summary>
    public int[] Components() => StrongComponents.BySize(Rows, IsDirected);
}
