using System.Globalization;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Cmfpt.Formats;

/// <summary>One value of an array.</summary>
/// <param name="Number">The nearest double, or NaN for text.</param>
/// <param name="Exact">A text, or an integer that is too long for a double.</param>
/// <param name="Width">The bytes that a floating-point number had, which settle how many of its digits count.</param>
internal readonly record struct Scalar(double Number, string? Exact = null, int Width = 8)
{
    public string Text =>
        Exact ?? (Width == 8 ? Cells.Text(Number) : Cells.Text(Width == 4 ? (float)Number : (object)(Half)Number));

    public static Scalar Of(string text) => new(double.NaN, text.TrimEnd('\0').Trim());

    /// <param name="kind">f for floating point, i for signed, and anything else for unsigned.</param>
    /// <param name="item">Its bytes.</param>
    /// <param name="isBigEndian">Whether the most significant comes first.</param>
    public static Scalar Of(char kind, ReadOnlySpan<byte> item, bool isBigEndian)
    {
        Span<byte> bytes = stackalloc byte[8];
        item.CopyTo(bytes);
        bytes[..(isBigEndian ? item.Length : 0)].Reverse();
        ulong bits = ReadUInt64LittleEndian(bytes);
        int spare = 64 - (8 * item.Length);
        long signed = (long)bits << spare >> spare;
        return (kind, item.Length) switch
        {
            ('f', 8) => new(ReadDoubleLittleEndian(bytes)),
            ('f', 4) => new(ReadSingleLittleEndian(bytes), Width: 4),
            ('f', _) => new((double)ReadHalfLittleEndian(bytes), Width: 2),
            ('i', _) => new(signed, double.Abs(signed) < 1e15 ? null : Phrases.Digits(signed)),
            _ => new(bits, bits < 1e15 ? null : bits.ToString(CultureInfo.InvariantCulture)),
        };
    }
}
