using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Cmfpt.Solvers;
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
    private readonly long? held;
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
        (rows, columns) = (
            shape.Groups[1].Success ? Size(shape.Groups[1].Value) : 1,
            shape.Groups[2].Success ? Size(shape.Groups[2].Value) : 1
        );
        item = new byte[Size(type.Groups[2].Value[1..]) * (kind == 'U' ? 4 : 1)];
        Stream source = file.Open();
        held = (source as GuardedStream)?.KnownLength - start - length;
        stream = new BufferedStream(source, 1 << 16);
        stream.ReadExactly(new byte[start + length]);
    }

    /// <summary>Null if the file holds objects, or has more than two axes.</summary>
    public static NamedArray? TryOpen(InputFile file, string name) =>
        Encoding.Latin1.GetString(file.Head) is var head && ItemType().IsMatch(head) && Shape().IsMatch(head)
            ? Open(file, name)
            : null;

    public static NamedArray Open(InputFile file, string name)
    {
        using var array = new NpyReader(file);
        return new(name, array.rows, array.columns, Each(file, one => one.Number()))
        {
            Texts = Each(file, one => one.Text()),
        };
    }

    /// <summary>All of a little-endian vector of bytes, int, long or double. Null if it is of another type.</summary>
    public static T[]? Vector<T>(InputFile file)
        where T : unmanaged
    {
        using var array = new NpyReader(file);
        char kind =
            typeof(T) == typeof(double) ? 'f'
            : typeof(T) == typeof(byte) ? 'u'
            : 'i';
        if (array.kind != kind || array.item.Length != Unsafe.SizeOf<T>() || array.bigEndian || array.columns != 1)
        {
            return null;
        }

        long length = (long)array.rows * array.item.Length;
        if (length != array.held)
        {
            throw array.NotWhole();
        }

        T[] values = new T[array.rows];
        array.stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static RawGraph ReadMatrix(InputFile file, ReadOptions options) =>
        ArrayGraph.Read(file, GraphFormat.Matrix, [Open(file, "")], options);

    /// <summary>The array as a table without ids, whose columns are named by their numbers from 1.</summary>
    public static TableFile ReadTable(InputFile file)
    {
        NamedArray array = Open(file, "");
        var cells = array.Texts.ToLookup(entry => entry.Row, entry => entry.Text);
        Row header = new(0, [.. NodeIndex.Numbered(1, cells.Count == 0 ? 0 : array.Columns).Ids, ""]);
        return TableFile.Listed(
            file,
            "NumPy array",
            cells.Select(row => new Row(0, [.. row, "-"])).Prepend(header),
            hasIds: false
        );
    }

    public void Dispose() => stream.Dispose();

    [GeneratedRegex(@"'descr':\s*'([<>|=])(b1|[iu][1248]|f[248]|[US][1-9][0-9]{0,3})'")]
    private static partial Regex ItemType();

    [GeneratedRegex(@"'shape':\s*\((?:([0-9]+)L?,\s*([0-9]+)?L?)?\)")]
    private static partial Regex Shape();

    private static IEnumerable<(int, int, T)> Each<T>(InputFile file, Func<NpyReader, T> value)
    {
        using var array = new NpyReader(file);
        while (array.Next(out int row, out int column))
        {
            yield return (row, column, value(array));
        }
    }

    private string Text() =>
        kind == 'U' ? new UTF32Encoding(bigEndian, false).GetString(item).TrimEnd('\0')
        : kind == 'S' ? Encoding.UTF8.GetString(item).TrimEnd('\0')
        : Cells.Text(Number());

    private int Size(string digits) =>
        Numbers.TryWhole(digits, out long size) && size <= Limits.Edges
            ? (int)size
            : throw file.Error(
                $"it declares {Short(digits)} rows, where the limit is {Wording.Count(Limits.Edges, "row")}. Save it "
                    + "again."
            );

    private bool Next(out int row, out int column)
    {
        bool expected = position < (long)rows * columns;
        if ((stream.ReadAtLeast(item, item.Length, throwOnEndOfStream: false) == item.Length) != expected)
        {
            throw NotWhole();
        }

        var (outer, inner) = Math.DivRem(position++, Math.Max(1, byColumn ? rows : columns));
        (row, column) = byColumn ? ((int)inner, (int)outer) : ((int)outer, (int)inner);
        return expected;
    }

    private InvalidInputException NotWhole() =>
        file.Error(
            $"it does not hold the {rows} by {columns} values that it declares. Check that the file is whole."
        );

    private double Number()
    {
        if (bigEndian)
        {
            Array.Reverse(item);
        }

        return kind is 'U' or 'S'
            ? throw file.Error("the array holds text. Give a square matrix of numbers.")
            : Packed.Number(kind, item);
    }
}
