using Cmfpt.Solvers;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace Cmfpt.Formats;

/// <summary>
/// Joins a map that is in pieces. Each piece is linked to the nearest area outside it, until one is left.
/// </summary>
internal sealed class Islands(IReadOnlyList<Geometry> outlines) : IItemDistance<Envelope, int>
{
    private readonly Dictionary<int, IndexedFacetDistance> borders = [];
    private IReadOnlyList<int> pieceOf = [];

    public static void Link(RawGraph map)
    {
        IReadOnlyList<Geometry> outlines = map.Geometries
            ?? throw map.File.Error(
                $"it has no outlines to tell which area is nearest. Leave out {Option.LinkIslands}."
            );
        var islands = new Islands(outlines);
        int[] areas = [.. Enumerable.Range(0, map.Nodes.Count).Where(area => !outlines[area].IsEmpty)];
        STRtree<int> all = islands.Tree(areas);
        List<string> links = [];
        while (islands.Pieces(map, areas) is [_, _, ..] pieces)
        {
            // The largest piece is reached by the others. Two that are each other's nearest share one link.
            HashSet<(int, int)> joined = [];
            foreach (int[] piece in pieces.Skip(1))
            {
                map.File.Cancellation.ThrowIfCancellationRequested();
                int[] ends = islands.Tree(piece).NearestNeighbour(all, islands);
                var (one, other) = (islands.pieceOf[ends[0]], islands.pieceOf[ends[1]]);
                if (joined.Add((Math.Min(one, other), Math.Max(one, other))))
                {
                    map.Edges.Add(ends[0], ends[1]);
                    if (map.Direction == Direction.Matrix)
                    {
                        map.Edges.Add(ends[1], ends[0]);
                    }

                    links.Add($"{Phrases.Short(map.Nodes.Ids[ends[0]])} to {Phrases.Short(map.Nodes.Ids[ends[1]])}");
                }
            }
        }

        if (links.Count > 0)
        {
            map.Notes.Add("islands linked");
            string edges = Wording.Count(links.Count, "edge");
            map.File.Warn($"added {edges} from islands to their nearest areas: {string.Join(", ", links)}.");
        }
    }

    public double Distance(IBoundable<Envelope, int> item1, IBoundable<Envelope, int> item2) =>
        pieceOf[item1.Item] == pieceOf[item2.Item]
            ? double.PositiveInfinity
            : (borders.GetValueOrDefault(item1.Item) ?? (borders[item1.Item] = new(outlines[item1.Item]))).Distance(
                outlines[item2.Item]
            );

    /// <summary>The largest first.</summary>
    private List<int[]> Pieces(RawGraph map, int[] areas)
    {
        Graph graph = map.Edges.ToGraph(map.Nodes.Count, new());
        pieceOf = [.. graph.Components()];
        return
        [
            .. areas
                .GroupBy(area => pieceOf[area])
                .Select(piece => piece.ToArray())
                .OrderByDescending(piece => piece.Length),
        ];
    }

    private STRtree<int> Tree(int[] areas)
    {
        var tree = new STRtree<int>();
        Array.ForEach(areas, area => tree.Insert(outlines[area].EnvelopeInternal, area));
        return tree;
    }
}
