using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Makes a graph of the one square matrix, or list of edges, among some arrays. Narrow arrays with a row for each node
/// become its attributes.
/// </summary>
internal static class ArrayGraph
{
    private const int MostAttributes = 64;

    public static RawGraph Read(InputFile file, GraphFormat format, List<NamedArray> arrays, ReadOptions options)
    {
        // Rows are numbered as in the tool that wrote them.
        var (kind, first) = format switch
        {
            GraphFormat.Mat => ("MATLAB file", 1),
            GraphFormat.Npz => ("NumPy archive", 0),
            _ => ("NumPy matrix", 0),
        };
        var graph = new RawGraph(file, format) { Notes = { kind } };
        List<NamedArray> fitting = arrays.FindAll(array =>
            IsEdgeList(array) || (array.Rows == array.Columns && array.Rows > 1)
        );
        NamedArray chosen =
            arrays.Count == 1 && fitting.Count == 0 && options.Layer is null
                ? throw file.Error(
                    $"the array has {Wording.Count(arrays[0].Rows, "row")} and "
                        + $"{Wording.Count(arrays[0].Columns, "column")}. Give a square matrix of numbers."
                )
            : fitting.FindAll(array =>
                options.Layer is null || array.Name.Equals(options.Layer, StringComparison.OrdinalIgnoreCase)
            )
                is [var only]
                ? only
            : fitting.Count > 0
                ? throw file.Ambiguous(
                    options.Layer is null
                        ? "several of its arrays could be the graph"
                        : $"it has no matrix {Quote(options.Layer)}",
                    fitting.Select(array => (Shape(array), new[] { Option.Layer.Set(array.Name) }))
                )
            : throw file.Error(
                "it holds no square matrix and no array of edges. It has: "
                    + $"{List(arrays.Select(array => $"{array.Name} ({Shape(array)})"))}."
            );
        int size = IsEdgeList(chosen) ? AddPairs(graph, chosen) : AddEntries(graph, chosen, options.IsUnweighted);
        if (IsEdgeList(chosen))
        {
            // The last nodes may have no edges.
            size = arrays
                .Where(array => array.Columns == 1 && array.Rows >= size && array.Rows != graph.Edges.Count)
                .Select(array => array.Rows)
                .DefaultIfEmpty(size)
                .Min();
            Weigh(graph, arrays, options);
        }

        graph.Number(first, size, chosen.IsSparse || IsEdgeList(chosen) ? 0 : size, IdKind.RowNumbers);
        foreach (
            NamedArray array in arrays.Where(array =>
                !fitting.Contains(array) && array.Rows == size && array.Columns <= MostAttributes
            )
        )
        {
            string[] names =
            [
                .. Enumerable
                    .Range(1, array.Columns)
                    .Select(column => array.Columns == 1 ? array.Name : $"{array.Name}_{Digits(column)}"),
            ];
            Array.ForEach(names, name => graph.Attributes.SetDefault(name, array.IsSparse ? "0" : ""));
            foreach (var (row, column, text) in array.Texts)
            {
                graph.Attributes[names[column], row] = text;
            }
        }

        graph.Notes.AddRange(arrays.Count > 1 ? [$"array {Quote(chosen.Name)}"] : []);
        return graph;
    }

    private static bool IsEdgeList(NamedArray array) =>
        ColumnNames.Key(array.Name) is "edges" or "edgeindex" or "edgelist" && (array.Rows == 2 || array.Columns == 2);

    private static string Shape(NamedArray array) => $"{Digits(array.Rows)} by {Digits(array.Columns)}";

    private static int AddEntries(RawGraph graph, NamedArray matrix, bool isUnweighted)
    {
        graph.Direction = Direction.Matrix;
        foreach (var (row, column, weight) in matrix.Entries)
        {
            if ((uint)row >= matrix.Rows || (uint)column >= matrix.Rows)
            {
                throw graph.File.Error($"entry [{row}, {column}] lies outside the matrix. Save it again.");
            }

            if (!(double.IsFinite(weight) && weight >= 0) && !isUnweighted)
            {
                throw graph.File.Error(
                    $"entry [{row}, {column}] is {weight}, but a weight must be finite and not negative. Set it to 0 "
                        + $"for no edge, or use {Option.WeightColumn.Set("none")}."
                );
            }

            if (weight is > 0 or < 0)
            {
                graph.Edges.Add(row, column, isUnweighted ? 1 : weight);
            }
        }

        return matrix.Rows;
    }

    private static int AddPairs(RawGraph graph, NamedArray pairs)
    {
        List<int>[] ends =
        [
            [],
            [],
        ];
        foreach (var (row, column, node) in pairs.Entries)
        {
            ends[pairs.Columns == 2 ? column : row]
                .Add(
                    double.IsInteger(node) && node is >= 0 and < Limits.Nodes
                        ? (int)node
                        : throw graph.File.Error(
                            $"{Quote(pairs.Name)} holds {node}, where a node's number is needed. Save it again."
                        )
                );
        }

        foreach (var (source, target) in ends[0].Zip(ends[1]))
        {
            graph.Edges.Add(source, target);
        }

        return ends[0].Concat(ends[1]).DefaultIfEmpty(-1).Max() + 1;
    }

    private static void Weigh(RawGraph graph, List<NamedArray> arrays, ReadOptions options)
    {
        List<NamedArray> vectors = arrays.FindAll(array =>
            array.Columns == 1 && array.Rows == graph.Edges.Count && !options.IsUnweighted
        );
        string[] names = [.. vectors.Select(array => array.Name)];
        if (
            (options.WeightColumn is { } asked ? ColumnNames.Find(names, asked) : ColumnNames.FindWeight(names))
            is >= 0
                and int found
        )
        {
            graph.Edges.Weigh([
                .. vectors[found].Texts.Select(entry => EdgeBuffer.ParseWeight(graph.File, 0, entry.Text)),
            ]);
            graph.Notes.Add($"weights from {Quote(names[found])}");
            graph.ChoosesWeights = true;
        }
    }
}
