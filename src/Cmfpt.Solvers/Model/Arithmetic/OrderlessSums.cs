using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// A row of sums whose bits do not depend on the order of their terms (after Demmel and Nguyen). Every term is cut into
/// digits of 32 bits at fixed places, and each place is summed as an integer, without carries. A sum keeps the places
/// from that of its largest term down, so with d of them a term loses at most 2^(32 − 32d) of the largest.
/// </summary>
/// <param name="digits">Two or three for each sum, the highest first.</param>
/// <param name="tops">The place of each sum's first digit.</param>
internal sealed class OrderlessSums(long[] digits, byte[] tops)
{
    private const byte Infinite = byte.MaxValue;

    // Place p is worth 2^(32p − Bias). So one digit spans 2^−8 to 2^24, where most times lie.
    private const int Bias = 1032;

    private readonly int depth = digits.Length / tops.Length;

    public OrderlessSums(int count, int depth)
        : this(LargeArrays.Filled<long>(checked(count * depth)), LargeArrays.Filled<byte>(count)) { }

    public long[] Digits => digits;

    public byte[] Tops => tops;

    /// <summary>A sum as the nearest double and what that leaves. It is +∞ if any term was not finite.</summary>
    public (double High, double Low) this[int at]
    {
        get
        {
            Int128 whole = 0;
            foreach (long digit in digits.AsSpan(at * depth, depth))
            {
                whole = (whole << 32) + digit;
            }

            int exponent = (32 * (tops[at] + 1 - depth)) - Bias;
            double high = (double)whole;
            return tops[at] == Infinite
                ? (double.PositiveInfinity, 0)
                : (Math.ScaleB(high, exponent), Math.ScaleB((double)(whole - (Int128)high), exponent));
        }
    }

    /// <summary>The nearest double alone, which two digits that doubles hold give in one rounding.</summary>
    public double High(int at)
    {
        if (depth != 2 || tops[at] is < 2 or > 64 || (ulong)(digits[2 * at] | digits[(2 * at) + 1]) >= 1UL << 53)
        {
            return this[at].High;
        }

        // What the second digit is worth, which between those places is a normal double.
        double unit = BitConverter.Int64BitsToDouble((1023L + (32 * (tops[at] - 1)) - Bias) << 52);
        return ((digits[2 * at] * (double)(1L << 32)) + digits[(2 * at) + 1]) * unit;
    }

    public OrderlessSums Copy() => new([.. digits], [.. tops]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int at, double term)
    {
        if (!double.IsNormal(term))
        {
            Raise(at, double.IsFinite(term) ? 0 : Infinite);
            return;
        }

        long bits = BitConverter.DoubleToInt64Bits(term),
            sign = (bits >> 63) | 1;
        int leading = ((int)(bits >> 52) & 0x7FF) + Bias - 1023,
            shift = leading & 31;
        ulong mantissa = ((ulong)bits & ((1UL << 52) - 1)) | (1UL << 52),
            rest = mantissa << (12 + shift);
        int gap = Raise(at, leading >> 5);
        AddDigit(at, gap, sign * (long)(mantissa >> (52 - shift)));
        AddDigit(at, gap + 1, sign * (long)(rest >> 32));
        AddDigit(at, gap + 2, sign * (uint)rest);
    }

    /// <summary>These sums and those, in a new row.</summary>
    public OrderlessSums With(OrderlessSums other)
    {
        OrderlessSums both = Copy();
        for (int at = 0; at < tops.Length; at++)
        {
            int gap = both.Raise(at, other.Tops[at]);
            for (int place = 0; place < depth; place++)
            {
                both.AddDigit(at, gap + place, other.Digits[(at * depth) + place]);
            }
        }

        return both;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddDigit(int at, int place, long digit)
    {
        if (place < depth)
        {
            digits[(at * depth) + place] += digit;
        }
    }

    /// <summary>Makes a sum reach up to a place, and returns how far its first digit is above that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Raise(int at, int top)
    {
        int rise = top - tops[at];
        if (rise <= 0)
        {
            return -rise;
        }

        for (int place = depth - 1; place >= 0; place--)
        {
            digits[(at * depth) + place] = place >= rise ? digits[(at * depth) + place - rise] : 0;
        }

        tops[at] = (byte)top;
        return 0;
    }
}
