using System.Numerics;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>A graph without a map, laid out for drawing. Shards store it, so its names stay.</summary>
/// <param name="Nodes">The number of each node before trimming.</param>
/// <param name="X">Its place, from 0.</param>
/// <param name="Y">Likewise.</param>
/// <param name="Ends">The edges that are drawn, as pairs of positions in those lists.</param>
/// <param name="IsThinned">Whether those are only each node's strongest.</param>
internal sealed record NetworkSketch(int[] Nodes, int[] X, int[] Y, int[] Ends, bool IsThinned)
{
    public const int MostNodes = 5000;
    private const int MostEdges = 8000,
        EdgesPerNode = 8,
        MostTies = 1_000_000,
        Radius = 1000;

    /// <summary>Null for a graph that is too large to see.</summary>
    public static NetworkSketch? Of(Network network, CancellationToken cancellation)
    {
        if (network.Graph.NodeCount is < 2 or > MostNodes)
        {
            return null;
        }

        (int Node, float Weight)[][] ties = Ties(network.Graph);
        Vector2[] places = ForceLayout.Of(ties, cancellation);
        (float left, float top) = (places.Min(place => place.X), places.Min(place => place.Y));
        int budget = Math.Min(MostEdges, EdgesPerNode * ties.Length);
        bool isThinned = ties.Sum(own => own.Length) > 2 * budget;
        var edges = ties.SelectMany(
                (own, node) =>
                    own.OrderByDescending(tie => tie.Weight)
                        .Take(isThinned ? budget / ties.Length : own.Length)
                        .Select(tie => (Math.Min(node, tie.Node), Math.Max(node, tie.Node)))
            )
            .Distinct();
        return new(
            [.. network.Nodes],
            Array.ConvertAll(places, place => (int)(Radius * (place.X - left))),
            Array.ConvertAll(places, place => (int)(Radius * (place.Y - top))),
            [.. edges.SelectMany(edge => new[] { edge.Item1, edge.Item2 })],
            isThinned
        );
    }

    /// <summary>Weights are brought within the range of a float; one a million times below the largest still pulls.</summary>
    private static (int Node, float Weight)[][] Ties(Graph graph)
    {
        double largest = Enumerable.Range(0, graph.NodeCount).Max(graph.Strength);
        List<(int, float)>[] ties = [.. Enumerable.Range(0, graph.NodeCount).Select(_ => new List<(int, float)>())];
        for (int node = 0; node < ties.Length; node++)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            for (int k = 0; k < neighbours.Length; k++)
            {
                if (neighbours[k] != node)
                {
                    float weight = (float)Math.Max(1e-6, graph.Weights(node)[k] / largest);
                    ties[node].Add((neighbours[k], weight));
                    if (graph.IsDirected)
                    {
                        ties[neighbours[k]].Add((node, weight));
                    }
                }
            }
        }

        // In a large, dense graph the strongest ties must stand for the rest, or the layout would take minutes.
        int most = graph.EdgeCount > MostTies / 2 ? MostTies / ties.Length : int.MaxValue;
        return Array.ConvertAll(ties, own =>
            own.Count <= most ? own.ToArray() : [.. own.OrderByDescending(tie => tie.Item2).Take(most)]
        );
    }
}
