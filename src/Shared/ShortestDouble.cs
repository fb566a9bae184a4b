using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt;

/// <summary>
/// Writes the fewest digits that give a double back: the very text of <see cref="double.ToString()"/>, several times as
/// fast. It follows Giulietti's Schubfach, over the range in which 128 bits hold every product exactly.
/// </summary>
/// <remarks>
/// A double is c · 2^q. Times the 10^k that brings the gap 2^q between 1 and 10, at most one multiple of ten rounds to
/// it. That is the shortest, and failing it the nearest whole number is. Ties and all else are left to .NET.
/// </remarks>
internal static class ShortestDouble
{
    /// <summary>The bytes that <see cref="Write"/> may write over, which are more than any text.</summary>
    public const int Room = 48;

    private const ulong Zeros = 0x3030_3030_3030_3030,
        Hidden = 1UL << 52;

    private static readonly ulong[] PowersOfFive = Powers(5, 27);

    /// <summary>Writes UTF-8, and returns its length.</summary>
    public static int Write(double value, Span<byte> text)
    {
        double size = Math.Abs(value);
        if (size is not (> 1.2e-10 and < 1e15) || Digits(size, out int places) is not (> 0 and var digits))
        {
            value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
            return length;
        }

        text[0] = (byte)'-';
        int sign = value < 0 ? 1 : 0;
        return sign + Spell(digits, places, text[sign..]);
    }

    /// <summary>The decimal as 16 or 17 digits, of which so many follow the point; or 0 to give up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(double value, out int places)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value),
            significand = (bits & (Hidden - 1)) | Hidden;
        int halvings = 1075 - (int)(bits >> 52);

        // 78913 / 2^18 is log10(2). From here on a unit is 2^shift, and the gap between doubles is 5^places.
        places = ((halvings * 78913) >> 18) + 1;
        int shift = halvings - places;
        ulong gap = PowersOfFive[places],
            unit = 1UL << shift,
            high = Math.BigMul(significand, gap, out ulong low),
            whole = (high << (64 - shift)) | (low >> shift),
            fraction = low & (unit - 1),
            tens = whole / 10 * 10,
            overTens = ((whole - tens) << shift) + fraction;

        // Below a power of two the gap is half as wide.
        if (2 * fraction == unit || (significand == Hidden && overTens > 0))
        {
            return 0;
        }

        ulong digits = whole + (2 * fraction > unit ? 1UL : 0);
        digits = 2 * overTens < gap ? tens : digits;
        return 2 * ((10 * unit) - overTens) < gap ? tens + 10 : digits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Spell(ulong digits, int places, Span<byte> text)
    {
        var (upper, lower) = Math.DivRem(digits, 100_000_000);
        var (first, middle) = Math.DivRem(upper, 100_000_000);
        (middle, lower) = (Spread(middle), Spread(lower));
        int count = first > 0 ? 17 : 16,
            trailing = BitOperations.LeadingZeroCount(lower) / 8;
        trailing += lower == 0 ? BitOperations.LeadingZeroCount(middle) / 8 : 0;

        // Up to 0.000, zeros go before the digits. Smaller numbers have an exponent.
        int exponent = places - count > 3 ? places - count + 1 : 0;
        places -= exponent;
        count = Math.Max(count, places + 1);
        Put(text, 0, Zeros);
        text[Math.Max(0, count - 17)] += (byte)first;
        Put(text, count - 16, middle + Zeros);
        Put(text, count - 8, lower + Zeros);

        int point = count - places,
            length = trailing < places ? count + 1 - trailing : point;
        var (one, two, three) = (Get(text, point), Get(text, point + 8), Get(text, point + 16));
        text[point] = (byte)'.';
        Put(text, point + 1, one);
        Put(text, point + 9, two);
        Put(text, point + 17, three);
        if (exponent == 0)
        {
            return length;
        }

        "E-"u8.CopyTo(text[length..]);
        (text[length + 2], text[length + 3]) = ((byte)('0' + (exponent / 10)), (byte)('0' + (exponent % 10)));
        return length + 4;
    }

    /// <summary>Eight digits, one to a byte and the first lowest. Each step halves all groups at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(ulong eight)
    {
        ulong head = eight / 10_000,
            fours = head | ((eight - (head * 10_000)) << 32),
            hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F,
            twos = hundreds | ((fours - (hundreds * 100)) << 16),
            tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (tens * 10)) << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Get(Span<byte> text, int at) => BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(at, 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Span<byte> text, int at, ulong eight) =>
        BinaryPrimitives.WriteUInt64LittleEndian(text.Slice(at, 8), eight);

    private static ulong[] Powers(ulong factor, int count)
    {
        ulong[] powers = new ulong[count];
        for (int k = 0; k < count; k++)
        {
            powers[k] = k == 0 ? 1 : powers[k - 1] * factor;
        }

        return powers;
    }
}
