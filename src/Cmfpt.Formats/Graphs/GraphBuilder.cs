using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Settles the direction of a file's edges and makes the graph.</summary>
internal static class GraphBuilder
{
    public static Graph Build(RawGraph raw, ReadOptions options)
    {
        if (options.Transpose)
        {
            raw.Edges.Transpose();
        }

        bool isStated = raw.Direction == Direction.Mutual || raw.Edges.StatedDirected + raw.Edges.StatedUndirected > 0;
        Graph graph = Directed(raw, options);
        raw.File.Chose(
            "direction",
            !graph.IsDirected ? "undirected"
                : raw.Direction != Direction.Matrix ? "directed"
                : options.Transpose ? "from columns to rows"
                : "from rows to columns",
            options.Directed is not null || options.Transpose ? Choices.Asked
                : raw.Direction == Direction.Matrix ? $"it is {(graph.IsDirected ? "not " : "")}symmetric"
                : isStated ? "the format or the file says so"
                : "nothing says otherwise",
            "--directed, --undirected, --transpose"
        );
        if (raw.Direction == Direction.Matrix && graph.IsDirected && !options.Transpose && HasStochasticColumns(graph))
        {
            raw.File.Warn(
                $"its columns, and not its rows, sum to 1, but the rows were taken for the sources. "
                    + $"If each column holds the steps from one node, use {Option.Transpose}."
            );
        }

        return graph;
    }

    private static bool HasStochasticColumns(Graph graph)
    {
        double[] columns = new double[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int entry = 0; entry < graph.Neighbours(node).Length; entry++)
            {
                columns[graph.Neighbours(node)[entry]] += graph.Weights(node)[entry];
            }
        }

        // Ones alone make a tree, not a table of chances.
        return columns.All(IsOne)
            && !Enumerable.Range(0, graph.NodeCount).All(node => IsOne(graph.Strength(node)))
            && graph.EdgeCount > graph.NodeCount;

        static bool IsOne(double sum) => sum == 0 || Math.Abs(sum - 1) < 0.015;
    }

    private static Graph Directed(RawGraph raw, ReadOptions options)
    {
        EdgeBuffer edges = raw.Edges;
        bool directed = options.Directed ?? edges.StatedDirected > 0;
        if (raw.Direction == Direction.Matrix)
        {
            Graph arcs = Make(raw, options, directed: true);
            if (options.Directed != true && IsSymmetric(arcs))
            {
                edges.RemoveWhere((source, target) => source > target);
                directed = false;
            }
            else if (options.Directed != false)
            {
                return arcs;
            }
        }
        else if (directed && (raw.Direction == Direction.Mutual || edges.StatedDirected > 0))
        {
            edges.MirrorUndirected();
        }
        else if (directed && edges.StatedUndirected > 0)
        {
            raw.Warnings.Add(
                $"{raw.File.Name} calls its edges undirected; with {Option.Directed.Set(true)} each runs from source "
                    + $"to target only."
            );
        }

        Graph graph = Make(raw, options, directed);
        if (
            !directed
            && options.Duplicates == RepeatedEdges.Sum
            && edges.StatedDirected == 0
            && ListsBothWays(edges, graph)
        )
        {
            raw.Warnings.Add(
                $"{raw.File.Name} lists every edge in both directions, and the two weights were added up. Use "
                    + $"{Option.Duplicates.Set(RepeatedEdges.Once)} to count each edge once, or "
                    + $"{Option.Directed.Set(true)} to keep the directions apart."
            );
        }

        return graph;
    }

    private static Graph Make(RawGraph raw, ReadOptions options, bool directed) =>
        raw.Edges.ToGraph(
            raw.Nodes.Count,
            new()
            {
                Directed = directed,
                Duplicates = options.Duplicates,
                SelfLoops = options.SelfLoops,
            }
        );

    /// <summary>Rows are sorted, so each one's entries below the diagonal are met in their order.</summary>
    private static bool IsSymmetric(Graph graph)
    {
        int[] mirrored = new int[graph.NodeCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            for (int entry = mirrored[node]; entry < neighbours.Length; entry++)
            {
                int other = neighbours[entry],
                    back = mirrored[other]++;
                if (
                    back >= graph.Neighbours(other).Length
                    || graph.Neighbours(other)[back] != node
                    || graph.Weights(other)[back] != graph.Weights(node)[entry]
                )
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// Whether each pair is listed twice, and each node as often at the start of an edge as at the end.
    /// </summary>
    private static bool ListsBothWays(EdgeBuffer edges, Graph graph)
    {
        int pairs = graph.EdgeCount - graph.SelfLoopCount,
            listed = 0;
        if (pairs == 0 || edges.Count < 2L * pairs)
        {
            return false;
        }

        int[] balance = new int[graph.NodeCount];
        for (int edge = 0; edge < edges.Count; edge++)
        {
            listed += edges.Sources[edge] == edges.Targets[edge] ? 0 : 1;
            balance[edges.Sources[edge]]++;
            balance[edges.Targets[edge]]--;
        }

        return listed == 2 * pairs && !balance.AsSpan().ContainsAnyExcept(0);
    }
}
