using static System.Buffers.Binary.BinaryPrimitives;

namespace Cmfpt.Formats;

/// <summary>Numbers as they lie in memory.</summary>
internal static class Packed
{
    /// <param name="kind">f for floating point, i for signed, and anything else for unsigned.</param>
    /// <param name="item">Its bytes, the least significant first.</param>
    public static double Number(char kind, ReadOnlySpan<byte> item) =>
        (kind, item.Length) switch
        {
            ('f', 8) => ReadDoubleLittleEndian(item),
            ('f', 4) => ReadSingleLittleEndian(item),
            ('f', _) => (double)ReadHalfLittleEndian(item),
            ('i', 8) => ReadInt64LittleEndian(item),
            ('i', 4) => ReadInt32LittleEndian(item),
            ('i', 2) => ReadInt16LittleEndian(item),
            ('i', _) => (sbyte)item[0],
            (_, 8) => ReadUInt64LittleEndian(item),
            (_, 4) => ReadUInt32LittleEndian(item),
            (_, 2) => ReadUInt16LittleEndian(item),
            _ => item[0],
        };
}
