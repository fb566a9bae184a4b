using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Makes a graph of the one square matrix, or list of edges, among the arrays of a NumPy or MATLAB file. Narrow arrays
/// with a row for each node become its attributes, and the rest are accounted for.
/// </summary>
internal sealed class ArrayGraph(RawGraph graph, ReadOptions options)
{
    private const int MostAttributes = 64;

    public static RawGraph Read(InputFile file, GraphFormat format, ReadOptions options, Lazy<NodeIndex> listed)
    {
        var (kind, open) = format switch
        {
            GraphFormat.Mat => ("MATLAB file", MatReader.Arrays),
            GraphFormat.Npz => ("NumPy archive", NpzReader.Arrays),
            _ => ("NumPy matrix", (Func<InputFile, List<NamedArray>>)(one => [NpyReader.Open(one)])),
        };
        var reader = new ArrayGraph(new(file, format, kind), options);
        return file.Parse(kind, () => reader.Read(open(file), listed));
    }

    public static string SavePlainly(GraphFormat format) =>
        "Save it as plain numbers or text with one or two axes, as with "
        + (format == GraphFormat.Mat ? "double(x) or cellstr(x)." : "np.save(name, x.astype(float)) or astype(str).");

    private RawGraph Read(List<NamedArray> arrays, Lazy<NodeIndex> listed)
    {
        NamedArray chosen = Choose(arrays);
        arrays.Remove(chosen);
        string[] note = arrays.Count > 0 ? [$"array {Quote(chosen.Name)}"] : [];
        bool isList = EdgeArray.Fits(chosen, options.Layer),
            hasRows = !isList || new EdgeArray(graph, chosen, arrays).Read(options, listed);
        if (!isList)
        {
            AddEntries(chosen);
        }

        foreach (NamedArray array in arrays)
        {
            Use(array, hasRows && array.Rows == graph.Nodes.Count, isList && array.Rows == graph.Edges.Count);
        }

        graph.Notes.AddRange(note);
        return graph;
    }

    private bool CouldBeGraph(NamedArray array) =>
        array.Unread is null
        && (EdgeArray.Fits(array, options.Layer) || (array.Rows == array.Columns && array.Rows > 1 && !array.IsText));

    private NamedArray Choose(List<NamedArray> arrays)
    {
        List<NamedArray> fitting = arrays.FindAll(CouldBeGraph);
        string held = List(arrays.Select(array => $"{array.Name} ({array.Shape})"));
        return fitting.FindAll(array => options.Layer is null || array.IsCalled(options.Layer)) is [var only] ? only
            : fitting.Count > 0
                ? throw graph.File.Ambiguous(
                    options.Layer is null
                        ? "several of its arrays could be the graph"
                        : $"it has no matrix {Quote(options.Layer)} that can be read",
                    fitting.Select(array => (array.Shape, new[] { Option.Layer.Set(array.Name) }))
                )
            : throw graph.File.Error(
                $"it holds no square matrix of numbers and no array called edges. It has: {held}."
                    + (arrays.Exists(array => array.Unread is not null) ? $" {SavePlainly(graph.Format)}" : "")
            );
    }

    private void AddEntries(NamedArray matrix)
    {
        graph.Direction = Direction.Matrix;
        foreach (var (row, column, value) in matrix.Entries)
        {
            if ((uint)row >= matrix.Rows || (uint)column >= matrix.Rows)
            {
                throw graph.File.Error($"entry [{row}, {column}] lies outside the matrix. Save it again.");
            }

            if (!graph.Edges.TryAddEntry(row, column, value.Number, options.IsUnweighted))
            {
                throw graph.File.Error($"entry [{row}, {column}] is {value.Text}, but {EdgeBuffer.WeightRule}");
            }
        }

        // Rows are numbered as in the tool that wrote them.
        int first = graph.Format == GraphFormat.Mat ? 1 : 0;
        graph.Number(first, matrix.Rows, matrix.IsSparse ? 0 : matrix.Rows, IdKind.RowNumbers);
    }

    /// <summary>Makes attributes of an array, or accounts for it. Its rows may fit the nodes or the edges.</summary>
    private void Use(NamedArray array, bool fitsNodes, bool fitsEdges)
    {
        bool isNarrow = array.Columns <= MostAttributes;
        if (fitsNodes && isNarrow && array.Unread is null && !CouldBeGraph(array))
        {
            string[] names = [.. NodeIndex.Numbered(1, array.Columns).Ids.Select(number => $"{array.Name}_{number}")];
            names = array.Columns == 1 ? [array.Name] : names;
            Array.ForEach(names, name => graph.Attributes.SetDefault(name, array.IsSparse ? "0" : ""));
            foreach (var (row, column, value) in array.Entries)
            {
                graph.Attributes[names[column], row] = value.Text;
            }

            if (!fitsEdges || !array.Name.StartsWith("edge", StringComparison.OrdinalIgnoreCase))
            {
                return;
            }
        }

        bool hasTable = (options.ClassesPath ?? options.CountsPath) is not null;
        string why = $"which has {array.Unread ?? $"the shape {array.Shape}"}";
        string cure = array.Unread is null ? "Give it one row for each node, in order." : SavePlainly(graph.Format);
        if (!hasTable && array.IsCalled(options.ClassColumn))
        {
            throw graph.File.Error($"the classes cannot come from {Quote(array.Name)}, {why}. {cure}");
        }

        bool mayWeigh = options.WeightColumn is null && !graph.ChoosesWeights && fitsEdges && !array.IsText,
            mayClass = !hasTable && options.ClassColumn is null
                && (ColumnNames.IsOneOf(array.Name, ColumnNames.Class) || (fitsNodes && array.Columns == 1)),
            mayBeGraph = options.Layer is null && array.Unread is not null && array.Columns == graph.Nodes.Count;
        Notice? wayOut =
            mayWeigh && array is { Columns: 1, Unread: null }
                ? (Notice)$"If it holds the weights of the edges, use {Option.WeightColumn.Set(array.Name)}."
            : mayWeigh ? (Notice)"If it holds the weights of the edges, save those as a vector called weight."
            : mayClass || mayBeGraph ? (Notice)$"It may hold the {(mayClass ? "classes" : "graph")}. {cure}"
            : null;
        graph.File.PassOver($"array {Quote(array.Name)}", why, wayOut);
    }
}
