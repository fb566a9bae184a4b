using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads NumPy arrays of numbers or strings, with one or two axes, in either order and either byte order.
/// </summary>
internal sealed partial class NpyReader
{
    private readonly InputFile file;
    private readonly string? unread;
    private readonly char kind;
    private readonly bool bigEndian,
        byColumn;
    private readonly int rows,
        columns,
        width,
        dataStart;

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
        int[] sizes = [.. shape.Groups[1].Captures.Select(size => Size(size.Value))];
        unread =
            !shape.Success || !header.Contains("fortran_order", StringComparison.Ordinal) ? "no header that can be read"
            : !type.Success ? "Python objects, records, dates or complex numbers"
            : sizes.Skip(2).Any(size => size != 1) ? "more than two axes"
            : null;
        (rows, columns) = (sizes is [var height, ..] ? height : 1, sizes is [_, var across, ..] ? across : 1);
        (bigEndian, byColumn) = (type.Groups[1].Value == ">", header.Contains("True", StringComparison.Ordinal));
        if (unread is null)
        {
            (kind, dataStart) = (type.Groups[2].Value[0], start + (int)length);
            width = Size(type.Groups[2].Value[1..]) * (kind == 'U' ? 4 : 1);
        }
    }

    /// <summary>The array, under the name of its file.</summary>
    public static NamedArray Open(InputFile file)
    {
        var array = new NpyReader(file);
        return new(file.Stem, array.rows, array.columns, array.unread is null ? array.Entries() : [])
        {
            IsText = array.kind is 'U' or 'S',
            Unread = array.unread,
        };
    }

    /// <summary>All of a little-endian vector of bytes, int, long or double. Null if it is of another type.</summary>
    public static T[]? Vector<T>(InputFile file)
        where T : unmanaged
    {
        var array = new NpyReader(file);
        char kind =
            typeof(T) == typeof(double) || typeof(T) == typeof(float) ? 'f'
            : typeof(T) == typeof(byte) ? 'u'
            : 'i';
        if (array.kind != kind || array.width != Unsafe.SizeOf<T>() || array.bigEndian || array.columns != 1)
        {
            return null;
        }

        using Stream stream = file.Open();
        bool isWhole = (stream as GuardedStream)?.KnownLength == array.dataStart + ((long)array.rows * array.width);
        T[] values = isWhole ? new T[array.rows] : throw array.NotWhole();
        stream.ReadExactly(new byte[array.dataStart]);
        stream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    /// <summary>The array as a table without ids, whose columns are named by their numbers from 1.</summary>
    public static TableFile ReadTable(InputFile file)
    {
        NamedArray array = Open(file);
        var cells = array.Unread is null
            ? array.Entries.ToLookup(entry => entry.Row, entry => entry.Value.Text)
            : throw file.Error($"the array has {array.Unread}. {ArrayGraph.SavePlainly(GraphFormat.Npz)}");
        Row header = new(0, [.. NodeIndex.Numbered(1, cells.Count == 0 ? 0 : array.Columns).Ids, ""]);
        IEnumerable<Row> table = cells.Select(row => new Row(0, [.. row, "-"])).Prepend(header);
        return TableFile.Listed(file, "NumPy array", table, hasIds: false);
    }

    [GeneratedRegex(@"'descr':\s*'([<>|=])(b1|[iu][1248]|f[248]|[US][1-9][0-9]{0,3})'")]
    private static partial Regex ItemType();

    [GeneratedRegex(@"'shape':\s*\((?:([0-9]+)L?(?:,\s*|(?=\))))*\)")]
    private static partial Regex Shape();

    private IEnumerable<(int, int, Scalar)> Entries()
    {
        using var stream = new BufferedStream(file.Open(), 1 << 16);
        stream.ReadExactly(new byte[dataStart]);
        Encoding? text = kind == 'U' ? new UTF32Encoding(bigEndian, false) : kind == 'S' ? Encoding.UTF8 : null;
        byte[] item = new byte[width];
        long position = 0;
        for (; stream.ReadAtLeast(item, width, throwOnEndOfStream: false) == width; position++)
        {
            var (outer, inner) =
                position < (long)rows * columns ? Math.DivRem(position, byColumn ? rows : columns) : throw NotWhole();
            Scalar value = text is null ? Scalar.Of(kind, item, bigEndian) : Scalar.Of(text.GetString(item));
            yield return byColumn ? ((int)inner, (int)outer, value) : ((int)outer, (int)inner, value);
        }

        if (position < (long)rows * columns)
        {
            throw NotWhole();
        }
    }

    private int Size(string digits) =>
        Numbers.TryWhole(digits, out long size) && size <= Limits.Edges
            ? (int)size
            : throw file.Error($"it declares {Short(digits)} rows, past the limit of {Limits.Edges:N0}.");

    private Solvers.InvalidInputException NotWhole() =>
        file.Error($"it does not hold the {rows} by {columns} values that it declares. Check that the file is whole.");
}
