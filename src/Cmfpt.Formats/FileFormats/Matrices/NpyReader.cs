using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads NumPy arrays of numbers or strings, with one or two axes, in either order and either byte order.
/// </summary>
internal sealed partial class NpyReader : IDisposable
{
    private readonly InputFile file;
    private readonly Stream stream;
    private readonly byte[] item;
    private readonly char kind;
    private readonly bool bigEndian,
        byColumn;
    private readonly int rows,
        columns;
    private long position;

    private NpyReader(InputFile file)
    {
        this.file = file;
        ReadOnlySpan<byte> head = file.Head;
        int start = head.Length > 6 && head[6] > 1 ? 12 : 10;
        long length =
            head.Length < 12 ? head.Length
            : start == 10 ? BinaryPrimitives.ReadUInt16LittleEndian(head[8..])
            : BinaryPrimitives.ReadUInt32LittleEndian(head[8..]);
        string header = start + length <= head.Length ? Encoding.Latin1.GetString(head.Slice(start, (int)length)) : "";
        Match type = ItemType().Match(header),
            shape = Shape().Match(header);
        if (!type.Success || !shape.Success || !header.Contains("fortran_order", StringComparison.Ordinal))
        {
            throw file.Error(
                "it is damaged, or no plain NumPy array of numbers with one or two axes. "
                    + "Save it with np.save(name, array.astype(float))."
            );
        }

        (bigEndian, kind, byColumn) = (
            type.Groups[1].Value == ">",
            type.Groups[2].Value[0],
            header.Contains("True", StringComparison.Ordinal)
        );
        (rows, columns) = (Size(shape.Groups[1].Value), shape.Groups[2].Success ? Size(shape.Groups[2].Value) : 1);
        item = new byte[Size(type.Groups[2].Value[1..]) * (kind == 'U' ? 4 : 1)];
        stream = new BufferedStream(file.Open(), 1 << 16);
        stream.ReadExactly(new byte[start + length]);
    }

    public static RawGraph ReadMatrix(InputFile file)
    {
        using var array = new NpyReader(file);
        if (array.rows != array.columns || array.kind == 'U')
        {
            throw file.Error(
                $"the array has {Wording.Count(array.rows, "row")} and {Wording.Count(array.columns, "column")}. "
                    + "Give a square matrix of numbers."
            );
        }

        var graph = new RawGraph(file, GraphFormat.Matrix) { Direction = Direction.Matrix };
        while (array.Next(out int row, out int column))
        {
            double weight = array.Number();
            if (!(double.IsFinite(weight) && weight >= 0))
            {
                throw file.Error(
                    Wording.Text($"entry [{row}, {column}] is {weight}, but a weight must be finite and not negative. ")
                        + "Set it to 0 for no edge."
                );
            }

            if (weight > 0)
            {
                graph.Edges.Add(row, column, weight);
            }
        }

        graph.Number(0, array.rows, array.rows, IdKind.RowNumbers);
        graph.Notes.Add("NumPy matrix");
        return graph;
    }

    /// <summary>The array as a table without ids, whose columns are named by their numbers from 1.</summary>
    public static TableFile ReadTable(InputFile file)
    {
        using var array = new NpyReader(file);
        List<string> cells = [];
        while (array.Next(out _, out _))
        {
            cells.Add(
                array.kind == 'U'
                    ? new UTF32Encoding(array.bigEndian, false).GetString(array.item).TrimEnd('\0')
                    : Cells.Text(array.Number())
            );
        }

        var (rows, columns, byColumn) = (
            cells.Count == 0 ? 0 : array.rows,
            cells.Count == 0 ? 0 : array.columns,
            array.byColumn
        );
        IEnumerable<Row> table = Enumerable
            .Range(0, rows)
            .Select(row => new Row(
                0,
                [
                    .. Enumerable
                        .Range(0, columns)
                        .Select(column => cells[byColumn ? (column * rows) + row : (row * columns) + column]),
                    "-",
                ]
            ));
        Row header = new(0, [.. NodeIndex.Numbered(1, columns).Ids, ""]);
        return TableFile.Listed(file, "NumPy array", table.Prepend(header), hasIds: false);
    }

    public void Dispose() => stream.Dispose();

    [GeneratedRegex(@"'descr':\s*'([<>|=])(b1|[iu][1248]|f[248]|U[1-9][0-9]{0,3})'")]
    private static partial Regex ItemType();

    [GeneratedRegex(@"'shape':\s*\(([0-9]+)L?,\s*([0-9]+)?L?\)")]
    private static partial Regex Shape();

    private int Size(string digits) =>
        Numbers.TryWhole(digits, out long size) && size <= Limits.Nodes
            ? (int)size
            : throw file.Error(
                $"it declares {Short(digits)} rows, where the limit is {Wording.Count(Limits.Nodes, "node")}. Save it "
                    + "again."
            );

    private bool Next(out int row, out int column)
    {
        bool expected = position < (long)rows * columns;
        if ((stream.ReadAtLeast(item, item.Length, throwOnEndOfStream: false) == item.Length) != expected)
        {
            throw file.Error(
                Wording.Text(
                    $"it does not hold the {rows} by {columns} values that it declares. Check that the file is whole."
                )
            );
        }

        var (outer, inner) = Math.DivRem(position++, Math.Max(1, byColumn ? rows : columns));
        (row, column) = byColumn ? ((int)inner, (int)outer) : ((int)outer, (int)inner);
        return expected;
    }

    private double Number()
    {
        if (bigEndian)
        {
            Array.Reverse(item);
        }

        return (kind, item.Length) switch
        {
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(item),
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(item),
            ('f', _) => (double)BinaryPrimitives.ReadHalfLittleEndian(item),
            ('i', 8) => BinaryPrimitives.ReadInt64LittleEndian(item),
            ('i', 4) => BinaryPrimitives.ReadInt32LittleEndian(item),
            ('i', 2) => BinaryPrimitives.ReadInt16LittleEndian(item),
            ('i', _) => (sbyte)item[0],
            (_, 8) => BinaryPrimitives.ReadUInt64LittleEndian(item),
            (_, 4) => BinaryPrimitives.ReadUInt32LittleEndian(item),
            (_, 2) => BinaryPrimitives.ReadUInt16LittleEndian(item),
            _ => item[0],
        };
    }
}
