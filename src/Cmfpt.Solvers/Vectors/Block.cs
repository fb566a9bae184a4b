using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// Systems are solved in blocks of 16, whatever the vector width. A block's values are stored as [node][lane], and a
/// set of lanes is a bit mask.
/// </summary>
internal static class Block
{
    public const int Lanes = 16;

    public const int AllLanes = (1 << Lanes) - 1;

    /// <summary>The unit roundoff of doubles, 2^−53.</summary>
    public const double Roundoff = 1.0 / (1L << 53);

    public static int Range(int first, int count) => ((1 << count) - 1) << first;

    public static bool Has(int lanes, int lane) => ((lanes >> lane) & 1) != 0;

    /// <summary>The number of blocks that hold so many systems.</summary>
    public static int Count(int systems) => (int)((systems + (Lanes - 1L)) / Lanes);

    /// <summary>The lanes of a mask, for foreach.</summary>
    public static LaneEnumerator Each(int lanes) => new(lanes);

    /// <summary>Copies some lanes, or zeroes them if the source is empty.</summary>
    public static void Copy(int lanes, ReadOnlySpan<double> source, Span<double> destination)
    {
        if (lanes == AllLanes && source.IsEmpty)
        {
            destination.Clear();
            return;
        }

        for (int start = 0; start < destination.Length; start += Lanes)
        {
            foreach (int lane in Each(lanes))
            {
                destination[start + lane] = source.IsEmpty ? 0 : source[start + lane];
            }
        }
    }

    /// <summary>Guards a kernel that is about to use a span through a pointer.</summary>
    public static void Require(int length, long expected) =>
        ArgumentOutOfRangeException.ThrowIfNotEqual(length, expected);

    internal struct LaneEnumerator(int remaining)
    {
        public int Current { get; private set; }

        public readonly LaneEnumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            Current = BitOperations.TrailingZeroCount(remaining);
            bool any = remaining != 0;
            remaining &= remaining - 1;
            return any;
        }
    }
}
