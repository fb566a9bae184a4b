using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads the graph, matrix or polygons that a program has handed over.</summary>
internal static class HandedGraph
{
    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var arrays = new HandedArrays(file);
        var graph = new RawGraph(file, GraphFormat.Npz);
        if (arrays.Columns is [var (variable, ids), .. var attributes])
        {
            graph.IdVariable = variable.Length > 0 ? variable : null;
            graph.Name(
                NodeIndex.Of(Enumerable.Range(0, arrays.Rows).Select(node => HandedTable.Text(ids, node)))
                    ?? throw arrays.Damaged("its ids do not name each node once")
            );
            foreach (var (name, cells) in attributes)
            {
                graph.Attributes.SetDefault(name, node => HandedTable.Text(cells, node));
            }
        }

        switch (arrays.Texts("origin"))
        {
            case [var origin, "polygons", .. var crs]:
                byte[] bytes = arrays.Numbers<byte>("outlines");
                int[] ends = [0, .. arrays.Numbers<int>("outline_ends")];
                var shapes = ends.Zip(ends[1..], (start, end) => Wkb.Outline(file, bytes.AsSpan(start..end)));
                graph.Notes.Add(origin);
                graph.Crs = crs.FirstOrDefault();
                PolygonFiles.Adopt(graph, file.Parse("archive of polygons", shapes.ToList));
                return ends.Length == arrays.Rows + 1
                    ? PolygonFiles.Connect(graph, options)
                    : throw arrays.Damaged("it does not have one outline for each id");
            case [var origin, "matrix"]:
                graph.Direction = Direction.Matrix;
                graph.Notes.Add(origin);
                AddEdges(graph, arrays, arrays.Numbers<double>("weights"), options.IsUnweighted, directed: null);
                graph.Edges.AccountForMissingEntries();
                break;
            case [var origin, ("directed" or "mutual") and var kind]:
                var parts = new AttributedGraph(graph, options, "weight");
                graph.Direction = kind == "mutual" ? Direction.Mutual : Direction.Unstated;
                AddEdges(graph, arrays, Weights(file, arrays, parts), false, kind == "directed" ? true : null);
                parts.Finish(origin);
                break;
            default:
                throw arrays.Damaged("it does not say what it holds");
        }

        if (arrays.Columns.Length == 0)
        {
            graph.Number(0, arrays.Rows, 0, IdKind.RowNumbers);
        }

        return graph;
    }

    /// <summary>The attribute that would weigh the edges in a file. One that is not of numbers comes empty.</summary>
    private static double[]? Weights(InputFile file, HandedArrays arrays, AttributedGraph parts)
    {
        Dictionary<string, double[]> all = [];
        foreach (var (index, name) in arrays.Texts("edge_attributes").Index())
        {
            all[name] = arrays.Numbers<double>($"edge_attribute_{Digits(index)}");
            parts.Offer(name, all[name].Length > 0 ? "1" : "", 0);
        }

        return parts.ChooseWeights() is not { } chosen ? null
            : all[chosen].Length > 0 ? all[chosen]
            : throw file.Error($"some {Quote(chosen)} is no number, but a weight {EdgeBuffer.WeightRule}");
    }

    private static void AddEdges(RawGraph graph, HandedArrays arrays, double[]? weights, bool asOnes, bool? directed)
    {
        int[] sources = arrays.Numbers<int>("sources"),
            targets = arrays.Numbers<int>("targets");
        if (targets.Length != sources.Length || (weights?.Length ?? sources.Length) != sources.Length)
        {
            throw arrays.Damaged("its sources, targets and weights differ in number");
        }

        graph.Edges.Reserve(sources.Length);
        for (int edge = 0; edge < sources.Length; edge++)
        {
            var (from, to, weight) = (sources[edge], targets[edge], weights?[edge] ?? 1);
            if ((uint)from >= arrays.Rows || (uint)to >= arrays.Rows)
            {
                throw arrays.Damaged($"edge {Digits(edge)} has an end that is no node");
            }

            bool isLacking = double.IsNaN(weight) && graph.Direction != Direction.Matrix;
            if (isLacking || !graph.Edges.TryAddEntry(from, to, weight, asOnes, directed))
            {
                throw graph.File.Error(
                    $"the weight from {Name(from)} to {Name(to)} is {weight}, but {EdgeBuffer.WeightRule}"
                );
            }
        }

        string Name(int node) => Quote(graph.Nodes.Count > 0 ? graph.Nodes.Ids[node] : Digits(node));
    }
}
