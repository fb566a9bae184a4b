using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads an array of edges, whose ends are row numbers or ids, and may be followed by a weight.</summary>
/// <param name="graph">Gets the nodes and edges.</param>
/// <param name="pairs">The edges.</param>
/// <param name="others">The other arrays of the file. The weights are taken out.</param>
internal sealed class EdgeArray(RawGraph graph, NamedArray pairs, List<NamedArray> others)
{
    private readonly bool byRow =
        pairs.Columns < pairs.Rows || (pairs.Columns == pairs.Rows && ColumnNames.Key(pairs.Name) != "edgeindex");

    private int Count => Math.Max(pairs.Rows, pairs.Columns);

    private IEnumerable<NamedArray> Vectors => others.Where(array => array is { Columns: 1, Unread: null });

    public static bool Fits(NamedArray array, string? asked) =>
        Math.Min(array.Rows, array.Columns) is >= 2 and <= 4
        && !array.IsSparse
        && (
            ColumnNames.Key(array.Name) is "edges" or "edgeindex" or "edgelist"
                ? array.Rows != array.Columns || array.Rows == 2
                : array.Rows != array.Columns && array.IsCalled(asked)
        );

    /// <summary>Whether the rows of the other arrays can be matched with the nodes.</summary>
    public bool Read(ReadOptions options, Lazy<NodeIndex> listed)
    {
        List<double>? weights = Weights(options);
        var (least, most) = (double.PositiveInfinity, 0.0);
        foreach (Scalar end in Part(0).Concat(Part(1)))
        {
            // Text is NaN, and so makes both NaN.
            (least, most) = double.IsInteger(end.Number) || end.Exact is [_, ..]
                ? (Math.Min(least, end.Number), Math.Max(most, end.Number))
                : throw graph.File.Error($"{Quote(pairs.Name)} holds {end.Number}, which is no node. Correct it.");
        }

        // The ends are ids if they run past a list that has them, or past any likely number of rows.
        IEnumerable<string> texts = Part(0).Concat(Part(1)).Select(end => end.Text);
        bool areRows = least >= 0 && most < Math.Min(Limits.Nodes, Limits.SpareNodes + (2.0 * Count));
        NodeIndex? ids = Vectors
            .Where(vector => !areRows || most > vector.Rows)
            .Select(vector => NodeIndex.Of(vector.Values.Select(id => id.Text)))
            .FirstOrDefault(index => index is not null && texts.All(end => index.Find(end) >= 0));
        int[] lengths = [.. Vectors.Where(vector => vector.Rows >= most).Select(vector => vector.Rows).Order()];
        bool isListed = options.NodeIdsPath is null && listed.Value.Contains(Cells.Text(most));
        areRows &= ids is null && !(lengths.Length == 0 && isListed && most > listed.Value.Count);
        graph.Nodes = ids ?? new();
        int first = !areRows || least == 0 ? 0 : First((int)most, lengths, isListed ? listed.Value : null);
        foreach (var (source, target) in Part(0).Zip(Part(1)))
        {
            graph.Edges.Add(Node(source), Node(target));
        }

        graph.Edges.Weigh(weights);
        if (areRows)
        {
            // The last nodes may have no edges.
            int size = (int)most + 1 - first;
            size = lengths.FirstOrDefault(length => length == size || (length > size && length != Count), size);
            graph.Number(first, size, 0, IdKind.RowNumbers);
        }

        return areRows || ids is not null;

        int Node(Scalar end) => areRows ? (int)end.Number - first : graph.Nodes.Add(end.Text);
    }

    private IEnumerable<Scalar> Part(int index) =>
        pairs.Entries.Where(entry => (byRow ? entry.Column : entry.Row) == index).Select(entry => entry.Value);

    /// <summary>The number of the first node, where no edge has a node 0.</summary>
    private int First(int most, int[] lengths, NodeIndex? listed)
    {
        int? shown = lengths.Contains(most) ? 1 : listed is null ? null : listed.Contains("0") ? 0 : 1;
        int usual = graph.Format == GraphFormat.Mat ? 1 : 0;
        if (shown is null)
        {
            graph.File.Warn(
                $"{Quote(pairs.Name)} has no node 0, and nothing shows whether it counts from 0 or "
                    + $"from 1. It was taken to count from {Digits(usual)}, as "
                    + $"{(usual == 1 ? "MATLAB does. If not, add 1" : "NumPy does. If not, subtract 1")}."
            );
        }

        return shown ?? usual;
    }

    /// <summary>From the vector that is asked for or has a usual name, or else from the third column.</summary>
    private List<double>? Weights(ReadOptions options)
    {
        List<NamedArray> parts =
        [
            .. Enumerable
                .Range(2, Math.Min(pairs.Rows, pairs.Columns) - 2)
                .Select(part => new NamedArray(Digits(part + 1), Count, 1, Part(part).Select(one => (0, 0, one)))),
        ];
        List<NamedArray> vectors = [.. parts, .. Vectors.Where(vector => vector.Rows == Count)];
        string[] names = [.. vectors.Select(array => array.Name)];
        int found = options.IsUnweighted ? -1
            : options.WeightColumn is { } asked ? ColumnNames.Find(names, asked)
            : Math.Max(ColumnNames.FindWeight(names), parts.Count == 1 ? 0 : -1);
        foreach (NamedArray part in parts.Where((_, index) => index != found))
        {
            Notice wayOut = $"If it holds the weights, use {Option.WeightColumn.Set(part.Name)}.";
            string what = $"{(byRow ? "column" : "row")} {part.Name} of {Quote(pairs.Name)}";
            graph.File.PassOver(what, "which follows the two ends", options.WeightColumn is null ? wayOut : null);
        }

        if (found < 0)
        {
            return null;
        }

        others.Remove(vectors[found]);
        graph.Notes.Add($"weights from {(found < parts.Count ? $"column {names[found]}" : Quote(names[found]))}");
        graph.ChoosesWeights = true;
        return [.. vectors[found].Values.Select(weight => EdgeBuffer.ParseWeight(graph.File, 0, weight.Text))];
    }
}
