using System.Globalization;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt.Formats;

/// <summary>
/// A cell or an id, with 64 bits that stand for it. The key of up to 17 digits or 8 ASCII characters is the text itself
/// in another form, so these are compared, stored and parsed without their characters. Any other key is a hash.
/// </summary>
/// <remarks>
/// Digits: 0, the value in 58 bits, and in 5 bits the width if there are leading zeros. Characters: 10, and 7 bits
/// each. A hash: 11, and 62 bits.
/// </remarks>
internal readonly ref struct KeyedText(ReadOnlySpan<char> text, long key)
{
    private const int MostDigits = 17,
        MostCharacters = 8,
        WidthBits = 5;
    private const long EmptyKey = long.MinValue,
        HashMark = -1L << 62;

    // No file can be made to collide under a seed that it cannot know. No result depends on it.
    private static readonly long Seed = Random.Shared.NextInt64();

    public ReadOnlySpan<char> Text { get; } = text;

    public long Key { get; } = key;

    public static KeyedText Empty => new([], EmptyKey);

    public bool IsEmpty => Text.IsEmpty;

    /// <summary>The value of a text of digits alone; negative for any other text.</summary>
    public long Whole => Key >> WidthBits;

    public static implicit operator KeyedText(ReadOnlySpan<char> text) => new(text, KeyOf(text));

    public static implicit operator KeyedText(string text) => new(text, KeyOf(text));

    public static bool IsHash(long key) => (key & HashMark) == HashMark;

    /// <summary>The value of digits without leading zeros; negative for any other key.</summary>
    public static long Plain(long key) => (key & ((1 << WidthBits) - 1)) == 0 ? key >> WidthBits : -1;

    public static long KeyOfPlain(long value) => value << WidthBits;

    /// <summary>Finds the end of a run of digits, and its key, which is −1 if it is empty or too long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadDigits(ReadOnlySpan<char> text, int start, out long key)
    {
        long value = 0;
        int at = start;
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            value = (10 * value) + digit;
        }

        int length = at - start;
        key = length is 0 or > MostDigits ? -1 : KeyOfPlain(value) + (text[start] == '0' && length > 1 ? length : 0);
        return at;
    }

    public static long KeyOf(ReadOnlySpan<char> text)
    {
        int at = ReadDigits(text, 0, out long value);
        if (at == text.Length && value >= 0)
        {
            return value;
        }

        for ((at, value) = (0, 0); text.Length <= MostCharacters && at < text.Length; at++)
        {
            if (text[at] is '\0' or > '\u007F')
            {
                break;
            }

            value |= (long)text[at] << (7 * at);
        }

        return at == text.Length ? EmptyKey | value : Hash(text);
    }

    /// <summary>The text of a key that is no hash.</summary>
    public static string TextOf(long key)
    {
        if (key >= 0)
        {
            string digits = (key >> WidthBits).ToString(CultureInfo.InvariantCulture);
            return digits.PadLeft((int)(key & ((1 << WidthBits) - 1)), '0');
        }

        Span<char> text = stackalloc char[MostCharacters];
        int length = 0;
        for (key -= EmptyKey; key != 0; key >>= 7)
        {
            text[length++] = (char)(key & 0x7F);
        }

        return new string(text[..length]);
    }

    private static long Hash(ReadOnlySpan<char> text) =>
        HashMark | (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text), Seed);
}
