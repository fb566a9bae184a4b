using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Element = (int Type, System.ReadOnlyMemory<byte> Data);

namespace Cmfpt.Formats;

/// <summary>
/// Reads the arrays in a MATLAB file of version 5 to 7. After a header of 128 bytes it is a run of elements, each a
/// type, a length and its data. A matrix is an element that holds such a run.
/// </summary>
internal sealed class MatReader(InputFile file, bool isBigEndian, long limit)
{
    private const int HeaderBytes = 128;

    // The types of elements, the classes of matrices, and their flags.
    private const int Bytes = 2, Matrix = 14, Compressed = 15, Utf8 = 16;
    private const int Cell = 1, Structure = 2, Characters = 4, Sparse = 5, LastNumeric = 15, Opaque = 17;
    private const int LogicalFlag = 0x200, ComplexFlag = 0x800;

    private long unpacked;

    public static List<NamedArray> Arrays(InputFile file)
    {
        byte[] bytes = file.Head.StartsWith("MATLAB 7.3"u8)
            ? throw file.Error("MATLAB's version 7.3 is not read. Save it again with -v7.")
            : file.ReadAll();
        var reader = new MatReader(file, bytes.AsSpan(HeaderBytes - 2).StartsWith("MI"u8), Packing.Limit(bytes.Length));

        // The one without a name is MATLAB's own store for objects.
        var elements = reader.Elements(bytes.AsMemory(HeaderBytes)).Select(reader.Unpack);
        return [.. elements.SelectMany(element => reader.Arrays(element, null, 0)).Where(one => one.Name.Length > 0)];
    }

    /// <summary>The element inside starts with its length, so one past the limit is refused unread.</summary>
    private Element Unpack(Element element)
    {
        if (element.Type != Compressed)
        {
            return element;
        }

        using var stream = new ZLibStream(new MemoryStream(element.Data.ToArray()), CompressionMode.Decompress);
        byte[] tag = new byte[8];
        stream.ReadExactly(tag);
        long length = (uint)Word(tag.AsSpan(4));
        return (unpacked += length) > limit
            ? throw Packing.PastLimit(file, limit, "Save it with -v6, which does not pack.")
            : (Word(tag), Packing.Unpack(file, stream, element.Data.Length, length));
    }

    /// <summary>A short element packs its length and type into one word, and its data into the next.</summary>
    private IEnumerable<Element> Elements(ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int tag = Word(bytes.Span);
            var (type, start, length) = tag >> 16 == 0 ? (tag, 8, Word(bytes.Span[4..])) : (tag & 0xFFFF, 4, tag >> 16);
            yield return (uint)length <= bytes.Length - start
                ? (type, bytes.Slice(start, length))
                : throw new InvalidDataException("It ends too soon");
            long end = type == Compressed ? start + length : (start + length + 7L) & ~7;
            bytes = bytes[(int)Math.Min(bytes.Length, end)..];
        }
    }

    private int Word(ReadOnlySpan<byte> bytes) =>
        isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);

    /// <summary>A matrix holds its flags, sizes, name and values. A structure gives an array for each field.</summary>
    private NamedArray[] Arrays(Element element, string? field, int depth)
    {
        Element[] all = element.Type == Matrix ? [.. Elements(element.Data)] : [];
        if (all is not [var head, var axes, var named, .. var parts])
        {
            return [];
        }

        int flags = Word(head.Data.Span),
            kind = flags & 0xFF;
        string name = field ?? Encoding.UTF8.GetString((kind == Opaque ? axes : named).Data.Span);
        int[] sizes = kind == Opaque ? [0, 0] : [.. Values(axes).Select(size => checked((int)(uint)size.Number))];

        // MATLAB has no vectors, and SciPy saves one as a row.
        bool isRow = sizes[0] == 1 && kind is not (Sparse or Characters);
        var (rows, columns) = isRow ? (sizes[1], 1) : (sizes[0], sizes[1]);
        var array = new NamedArray(name, rows, columns, []);
        return kind switch
        {
            _ when sizes.Length > 2 => [array with { Unread = "more than two axes" }],
            _ when (flags & ComplexFlag) != 0 => [array with { Unread = "complex numbers" }],
            Cell when depth < Limits.Depth => [Gather(array, parts.Select(part => Arrays(part, name, depth + 1)))],
            Structure when depth < Limits.Depth => [.. Fields(array, parts, depth + 1)],
            Characters when columns == 0 => [array with { Rows = 0, IsText = true }],
            Characters => [Filled(array with { Columns = 1, IsText = true }, Lines(parts[0], rows, columns), rows)],
            Sparse => [array with { IsSparse = true, Entries = Entries(parts, (flags & LogicalFlag) != 0) }],
            > Sparse and <= LastNumeric => [Filled(array, Values(parts[0]), Count(parts[0]))],
            _ => [array with { Unread = "a MATLAB object, such as a string array, categorical, table or graph" }],
        };
    }

    private static NamedArray Filled(NamedArray array, IEnumerable<Scalar> values, int count) =>
        count == (long)array.Rows * array.Columns
            ? array with { Entries = values.Select((value, at) => (at % array.Rows, at / array.Rows, value)) }
            : throw new InvalidDataException("A matrix lacks values");

    /// <summary>Cells that each hold one text, one number or nothing make a plain array.</summary>
    private static NamedArray Gather(NamedArray array, IEnumerable<NamedArray[]> contents)
    {
        List<Scalar> values = [];
        foreach (NamedArray[] cell in contents)
        {
            if (cell is [_, _, ..] or [{ Unread: not null } or { Rows: > 1 } or { Columns: > 1, Rows: 1 }])
            {
                // Matrices in cells lend it their shape, which tells whether one could be the graph.
                return (cell[0].Columns > 1 ? cell[0] : array) with { Name = array.Name, Unread = "arrays in cells" };
            }

            values.Add(cell.SelectMany(one => one.Values).FirstOrDefault(new Scalar(double.NaN)));
            array = cell is [{ IsText: true }] ? array with { IsText = true } : array;
        }

        return Filled(array, values, values.Count);
    }

    private IEnumerable<NamedArray> Fields(NamedArray array, Element[] parts, int depth)
    {
        byte[][] names = [.. parts[1].Data.ToArray().Chunk(Math.Max(1, Word(parts[0].Data.Span)))];
        return names.SelectMany((padded, index) =>
        {
            string name = Encoding.UTF8.GetString(padded).Split('\0')[0];
            var contents = parts[2..].Chunk(names.Length).Select(record => Arrays(record[index], name, depth));
            return array is { Rows: 1, Columns: 1 } ? contents.First() : [Gather(array with { Name = name }, contents)];
        });
    }

    /// <summary>The rows of a matrix of characters, which lies by columns like any other.</summary>
    private IEnumerable<Scalar> Lines(Element text, int rows, int columns)
    {
        string all = text.Type == Utf8
            ? Encoding.UTF8.GetString(text.Data.Span)
            : string.Concat(Values(text).Select(code => (char)code.Number));
        string[] letters = all.Length == rows * columns
            ? [.. all.Select(char.ToString)]
            : [.. all.EnumerateRunes().Select(letter => letter.ToString())];
        var lines = letters.Index().GroupBy(at => at.Index % rows, at => at.Item);
        return lines.Select(row => Scalar.Of(string.Concat(row)));
    }

    // MATLAB may call the bytes of a logical sparse matrix doubles.
    private IEnumerable<(int, int, Scalar)> Entries(Element[] parts, bool isLogical)
    {
        bool areBytes = isLogical && parts[2].Data.Length < 2 * Count(parts[0]);
        IEnumerable<Scalar> values = Values(areBytes ? (Bytes, parts[2].Data) : parts[2]);
        return NamedArray.Compressed(Values(parts[1]), Values(parts[0]).Zip(values), byColumn: true);
    }

    private IEnumerable<Scalar> Values(Element element)
    {
        var (kind, width) = Item(element);
        return Enumerable
            .Range(0, Count(element))
            .Select(at => Scalar.Of(kind, element.Data.Span.Slice(at * width, width), isBigEndian));
    }

    private static int Count(Element element) => element.Data.Length / Item(element).Width;

    private static (char Kind, int Width) Item(Element element) =>
        element.Type switch
        {
            1 or 2 => (element.Type == 1 ? 'i' : 'u', 1),
            3 or 4 or 17 => (element.Type == 3 ? 'i' : 'u', 2),
            5 or 6 or 18 => (element.Type == 5 ? 'i' : 'u', 4),
            12 or 13 => (element.Type == 12 ? 'i' : 'u', 8),
            7 or 9 => ('f', element.Type == 7 ? 4 : 8),
            _ => throw new InvalidDataException("A matrix holds no numbers"),
        };
}
