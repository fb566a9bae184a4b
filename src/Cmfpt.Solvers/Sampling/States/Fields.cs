using System.Runtime.InteropServices;
using System.Text;

namespace Cmfpt.Solvers;

/// <summary>Lists in a saved state: a count, and then the items as they lie in memory.</summary>
internal static class Fields
{
    // The items that are copied at once, since a span of bytes ends at 2 GiB.
    private const int Piece = 1 << 16;

    public static void WriteTexts(BinaryWriter writer, IReadOnlyList<string> texts)
    {
        writer.Write(texts.Count);
        foreach (string text in texts)
        {
            writer.Write(text);
        }
    }

    public static string[] ReadTexts(BinaryReader reader) =>
        ReadMany(reader, () => Encoding.UTF8.GetString(ReadItems<byte>(reader, reader.Read7BitEncodedInt())));

    public static T[] ReadMany<T>(BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            items.Add(read());
        }

        return [.. items];
    }

    public static void WriteList<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        for (; !values.IsEmpty; values = values[Math.Min(values.Length, Piece)..])
        {
            writer.Write(MemoryMarshal.AsBytes(values[..Math.Min(values.Length, Piece)]));
        }
    }

    /// <summary>The same for items that are not held as they are stored.</summary>
    public static void WriteList<T>(BinaryWriter writer, int count, Func<int, T> itemAt)
        where T : unmanaged
    {
        writer.Write(count);
        var piece = new T[Math.Min(count, Piece)];
        for (int first = 0, length; first < count; first += length)
        {
            length = Math.Min(Piece, count - first);
            for (int at = 0; at < length; at++)
            {
                piece[at] = itemAt(first + at);
            }

            writer.Write(MemoryMarshal.AsBytes(piece.AsSpan(0, length)));
        }
    }

    public static T[] ReadList<T>(BinaryReader reader)
        where T : unmanaged => ReadItems<T>(reader, reader.ReadInt32());

    /// <summary>The checksum comes last, so a count may be damaged: a list grows only as its items arrive.</summary>
    private static T[] ReadItems<T>(BinaryReader reader, int count)
        where T : unmanaged
    {
        T[] values = [];
        for (int shift = Math.Max(0, int.Log2(count) - int.Log2(Piece)) / 3 * 3; shift >= 0; shift -= 3)
        {
            int filled = values.Length;
            values = LargeArrays.From<T>(values, count >> shift);
            for (Span<T> rest = values.AsSpan(filled); !rest.IsEmpty; rest = rest[Math.Min(rest.Length, Piece)..])
            {
                reader.ReadExactly(MemoryMarshal.AsBytes(rest[..Math.Min(rest.Length, Piece)]));
            }
        }

        return values;
    }

    public static void WriteRows<T>(BinaryWriter writer, T[][] rows)
        where T : unmanaged
    {
        writer.Write(rows.Length);
        Array.ForEach(rows, row => WriteList<T>(writer, row));
    }

    public static T[][] ReadRows<T>(BinaryReader reader)
        where T : unmanaged => ReadMany(reader, () => ReadList<T>(reader));

    /// <summary>Turns a table of pairs to or from [source][target], as some are stored.</summary>
    public static double[] Transposed(double[] table)
    {
        int classes = (int)Math.Sqrt(table.Length);
        return Pair.Table(classes, pair => table[(pair.Source * classes) + pair.Target]);
    }

    public static void WriteOptional<T>(BinaryWriter writer, T? value, Action<T> write)
        where T : class
    {
        writer.Write(value is not null);
        if (value is not null)
        {
            write(value);
        }
    }

    public static void WriteRecord(BinaryWriter writer, SolveRecord record)
    {
        writer.Write(record.ErrorBound);
        WriteList<long>(writer, [record.Solvers, record.Solves, record.HandedOver, record.Uncertified]);
    }

    public static SolveRecord ReadRecord(BinaryReader reader)
    {
        var (bound, counts) = (reader.ReadDouble(), ReadList<long>(reader));
        return new(bound, (int)counts[0], counts[1], counts[2], counts[3]);
    }
}
