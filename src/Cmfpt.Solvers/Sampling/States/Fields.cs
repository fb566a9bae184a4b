using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>Lists in a saved state: a count, and then the items as they lie in memory.</summary>
internal static class Fields
{
    public static void WriteTexts(BinaryWriter writer, IReadOnlyList<string> texts)
    {
        writer.Write(texts.Count);
        foreach (string text in texts)
        {
            writer.Write(text);
        }
    }

    public static string[] ReadTexts(BinaryReader reader) => ReadMany(reader, reader.ReadString);

    public static T[] ReadMany<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, ReadCount(reader, 1)).Select(_ => read())];

    public static void WriteList<T>(BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadList<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[ReadCount(reader, Unsafe.SizeOf<T>())];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    // A count is believed only if that many items could still follow.
    private static int ReadCount(BinaryReader reader, long itemBytes) =>
        reader.ReadInt32() is >= 0 and int count
        && count * itemBytes <= reader.BaseStream.Length - reader.BaseStream.Position
            ? count
            : throw new EndOfStreamException();

    public static void WriteRows<T>(BinaryWriter writer, T[][] rows)
        where T : unmanaged
    {
        writer.Write(rows.Length);
        Array.ForEach(rows, row => WriteList<T>(writer, row));
    }

    public static T[][] ReadRows<T>(BinaryReader reader)
        where T : unmanaged => ReadMany(reader, () => ReadList<T>(reader));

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
