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
    public const int MostNodes = NetworkTies.MostNodes;
    private const int MostEdges = 8000,
        EdgesPerNode = 8,
        Radius = 1000;

    /// <summary>Null for a graph that is too large to see.</summary>
    public static NetworkSketch? Of(Network network, CancellationToken cancellation) =>
        Of(NetworkTies.Of(network), cancellation);

    public static NetworkSketch? Of(NetworkTies? network, CancellationToken cancellation)
    {
        if (network is not var (nodes, ties))
        {
            return null;
        }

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
            nodes,
            Array.ConvertAll(places, place => (int)(Radius * (place.X - left))),
            Array.ConvertAll(places, place => (int)(Radius * (place.Y - top))),
            [.. edges.SelectMany(edge => new[] { edge.Item1, edge.Item2 })],
            isThinned
        );
    }
}
