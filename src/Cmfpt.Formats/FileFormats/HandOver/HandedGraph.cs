using NetTopologySuite.Geometries;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads the edges or the polygons that a program has handed over.</summary>
internal static class HandedGraph
{
    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var arrays = new HandedArrays(file);
        var graph = new RawGraph(file, GraphFormat.Npz);
        graph.Notes.AddRange(arrays.Texts("origin"));
        int count = arrays.Numbers<int>("node_count") is [>= 0 and <= Limits.Nodes and int declared]
            ? declared
            : throw arrays.Damaged("node_count is no number of nodes");
        if (arrays.Has("node_ids"))
        {
            var (length, id) = arrays.Column("node_ids");
            graph.Name(
                (length == count ? NodeIndex.Of(Enumerable.Range(0, length).Select(id)) : null)
                    ?? throw arrays.Damaged("node_ids does not name each node once")
            );
        }

        if (arrays.Has("outlines"))
        {
            PolygonFiles.Adopt(
                graph,
                file.Parse("archive of polygons", () => Outlines(file, arrays, graph.Nodes.Count))
            );
            return Adjacency.Connect(graph, options);
        }

        AddEdges(graph, arrays, count, options.IsUnweighted);
        if (!arrays.Has("node_ids"))
        {
            graph.Number(0, count, 0, IdKind.RowNumbers);
        }

        return graph;
    }

    private static List<Geometry> Outlines(InputFile file, HandedArrays arrays, int count)
    {
        byte[] bytes = arrays.Numbers<byte>("outlines");
        int[] ends = arrays.Numbers<int>("outline_ends");
        return ends.Length == count
            ? [.. ends.Select((end, area) => Wkb.Outline(file, bytes.AsSpan()[(area == 0 ? 0 : ends[area - 1])..end]))]
            : throw arrays.Damaged("it does not have one outline for each id");
    }

    private static void AddEdges(RawGraph graph, HandedArrays arrays, int count, bool isUnweighted)
    {
        int[] sources = arrays.Numbers<int>("sources"),
            targets = arrays.Numbers<int>("targets");
        double[]? weights = arrays.Has("weights") ? arrays.Numbers<double>("weights") : null;
        if (targets.Length != sources.Length || (weights?.Length ?? sources.Length) != sources.Length)
        {
            throw arrays.Damaged("its sources, targets and weights differ in number");
        }

        graph.Edges.Reserve(sources.Length);
        for (int edge = 0; edge < sources.Length; edge++)
        {
            double weight = weights?[edge] ?? 1;
            if ((uint)sources[edge] >= count || (uint)targets[edge] >= count)
            {
                throw arrays.Damaged($"edge {Digits(edge)} has an end that is no node");
            }

            if (!(double.IsFinite(weight) && weight >= 0) && !isUnweighted)
            {
                throw graph.File.Error(
                    $"the weight from {Name(sources[edge])} to {Name(targets[edge])} is {weight}, but "
                        + $"{EdgeBuffer.WeightRule}"
                );
            }

            if (weight != 0)
            {
                graph.Edges.Add(sources[edge], targets[edge], isUnweighted ? 1 : weight);
            }
        }

        string direction = string.Concat(arrays.Texts("direction"));
        graph.Direction = direction switch
        {
            "unstated" or "directed" => Direction.Unstated,
            "mutual" => Direction.Mutual,
            "matrix" => Direction.Matrix,
            _ => throw arrays.Damaged($"{Quote(direction)} is no direction"),
        };
        if (direction == "directed")
        {
            graph.Edges.Declare(directed: true);
        }

        string Name(int node) => Quote(graph.Nodes.Count > 0 ? graph.Nodes.Ids[node] : Digits(node));
    }
}
