using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Cmfpt.Formats;

/// <summary>
/// Reads the real matrices, sparse or dense, in a MATLAB file of version 5 to 7. After a header of 128 bytes it is a run
/// of elements, each a type, a length and its data. A matrix is an element that holds such a run.
/// </summary>
internal sealed class MatReader(InputFile file, bool isBigEndian)
{
    private const int HeaderBytes = 128,
        Matrix = 14,
        Compressed = 15,
        Structure = 2,
        Sparse = 5,
        ComplexFlag = 0x800;

    private readonly List<NamedArray> arrays = [];
    private long unpackedLeft;

    public static RawGraph Read(InputFile file, ReadOptions options) => file.Parse("MATLAB file", () =>
        {
            byte[] bytes = file.ReadAll();
            if (bytes.AsSpan().StartsWith("MATLAB 7.3"u8))
            {
                throw file.Error("MATLAB's version 7.3 is not read. Save it again with -v7.");
            }

            var reader = new MatReader(file, bytes.AsSpan(HeaderBytes - 2).StartsWith("MI"u8))
            {
                unpackedLeft = Packing.Limit(bytes.Length),
            };
            foreach (var (type, data) in reader.Elements(bytes.AsMemory(HeaderBytes)))
            {
                reader.Add(
                    type == Compressed ? reader.Elements(reader.Unpack(data)).First() : (type, data),
                    null,
                    0
                );
            }

            return ArrayGraph.Read(file, GraphFormat.Mat, reader.arrays, options);
        }
        );

    private byte[] Unpack(ReadOnlyMemory<byte> data)
    {
        using var stream = new GuardedStream(
            new ZLibStream(new MemoryStream(data.ToArray()), CompressionMode.Decompress),
            file,
            unpackedLeft
        );
        byte[] bytes = file.ReadAll(stream);
        unpackedLeft -= bytes.Length;
        return bytes;
    }

    /// <summary>A short element packs its length and type into one word, and its data into the next.</summary>
    private IEnumerable<(int Type, ReadOnlyMemory<byte> Data)> Elements(ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int tag = Word(bytes.Span);
            var (type, start, length) = tag >> 16 == 0 ? (tag, 8, Word(bytes.Span[4..])) : (tag & 0xFFFF, 4, tag >> 16);
            yield return (uint)length <= bytes.Length - start
                ? (type, bytes.Slice(start, length))
                : throw new InvalidDataException("It ends too soon");
            bytes = bytes[
                (int)Math.Min(bytes.Length, type == Compressed ? start + length : (start + length + 7L) & ~7)..
            ];
        }
    }

    private int Word(ReadOnlySpan<byte> bytes) =>
        isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);

    /// <summary>
    /// A matrix holds its flags, its sizes, its name and its values. The fields of a structure count too.
    /// </summary>
    private void Add((int Type, ReadOnlyMemory<byte> Data) element, string? field, int depth)
    {
        if (
            element.Type != Matrix
            || depth > Limits.Depth
            || Elements(element.Data).ToArray() is not [var flags, var sizes, var named, .. var parts]
            || (Word(flags.Data.Span) & 0xFF) is var kind && kind is not (Structure or (>= Sparse and <= 15))
            || (Word(flags.Data.Span) & ComplexFlag) != 0
            || Numbers(sizes) is not [>= 0 and var rows, >= 0 and var columns]
        )
        {
            return;
        }

        string name = field ?? Encoding.UTF8.GetString(named.Data.Span);
        if (kind == Structure)
        {
            int width = Word(parts[0].Data.Span);
            foreach (var (index, part) in parts.Skip(2).Take(rows * columns == 1 ? parts.Length : 0).Index())
            {
                Add(
                    part,
                    Encoding.UTF8.GetString(parts[1].Data.Span.Slice(index * width, width)).Split('\0')[0],
                    depth + 1
                );
            }
        }
        else
        {
            // MATLAB has no vectors, and SciPy saves one as a row.
            var (height, width) = rows == 1 && kind != Sparse ? ((int)columns, 1) : ((int)rows, (int)columns);
            arrays.Add(new(name, height, width, Entries(height)) { IsSparse = kind == Sparse });
        }

        IEnumerable<(int, int, double)> Entries(int height)
        {
            // MATLAB may call the bytes of a logical sparse matrix doubles.
            double[] first = Numbers(parts[0]);
            var entries =
                kind != Sparse
                    ? first.Length == rows * columns
                        ? first.Select((value, at) => (at % height, at / height, value))
                        : throw new InvalidDataException("A matrix lacks values")
                    : NamedArray.Compressed(
                        Numbers(parts[1]),
                        first,
                        Numbers(
                            parts[2].Data.Length < 2 * first.Length && (Word(flags.Data.Span) & 0x200) != 0
                                ? (2, parts[2].Data)
                                : parts[2]
                        ),
                        byColumn: true
                    );
            foreach (var entry in entries)
            {
                yield return entry;
            }
        }
    }

    private double[] Numbers((int Type, ReadOnlyMemory<byte> Data) element)
    {
        var (kind, width) = element.Type switch
        {
            1 or 2 => (element.Type == 1 ? 'i' : 'u', 1),
            3 or 4 => (element.Type == 3 ? 'i' : 'u', 2),
            5 or 6 => (element.Type == 5 ? 'i' : 'u', 4),
            12 or 13 => (element.Type == 12 ? 'i' : 'u', 8),
            7 or 9 => ('f', element.Type == 7 ? 4 : 8),
            _ => throw new InvalidDataException("A matrix holds no numbers"),
        };
        double[] numbers = new double[element.Data.Length / width];
        Span<byte> item = stackalloc byte[width];
        for (int at = 0; at < numbers.Length; at++)
        {
            element.Data.Span.Slice(at * width, width).CopyTo(item);
            item[..(isBigEndian ? width : 0)].Reverse();
            numbers[at] = Packed.Number(kind, item);
        }

        return numbers;
    }
}
