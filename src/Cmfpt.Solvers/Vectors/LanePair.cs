using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Cmfpt.Solvers;

/// <summary>
/// Two registers as one vector, so that each index, weight and branch of a sweep serves twice the lanes.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct LanePair<THalf, T>(THalf low, THalf high) : ILanes<LanePair<THalf, T>, T>
    where THalf : unmanaged, ILanes<THalf, T>
    where T : unmanaged
{
    private readonly THalf low = low,
        high = high;

    public static int Count => 2 * THalf.Count;

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> operator +(LanePair<THalf, T> left, LanePair<THalf, T> right) =>
        new(left.low + right.low, left.high + right.high);

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> operator -(LanePair<THalf, T> left, LanePair<THalf, T> right) =>
        new(left.low - right.low, left.high - right.high);

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> operator *(LanePair<THalf, T> left, LanePair<THalf, T> right) =>
        new(left.low * right.low, left.high * right.high);

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> operator /(LanePair<THalf, T> left, LanePair<THalf, T> right) =>
        new(left.low / right.low, left.high / right.high);

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> All(T value) => new(THalf.All(value), THalf.All(value));

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> MultiplyAdd(
        LanePair<THalf, T> left,
        LanePair<THalf, T> right,
        LanePair<THalf, T> addend
    ) => new(THalf.MultiplyAdd(left.low, right.low, addend.low), THalf.MultiplyAdd(left.high, right.high, addend.high));

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> ProductError(
        LanePair<THalf, T> left,
        LanePair<THalf, T> right,
        LanePair<THalf, T> product
    ) =>
        new(
            THalf.ProductError(left.low, right.low, product.low),
            THalf.ProductError(left.high, right.high, product.high)
        );

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> Abs(LanePair<THalf, T> value) => new(THalf.Abs(value.low), THalf.Abs(value.high));

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> Sqrt(LanePair<THalf, T> value) =>
        new(THalf.Sqrt(value.low), THalf.Sqrt(value.high));

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> Max(LanePair<THalf, T> left, LanePair<THalf, T> right) =>
        new(THalf.Max(left.low, right.low), THalf.Max(left.high, right.high));

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> Select(int bits, LanePair<THalf, T> ifSet, LanePair<THalf, T> ifClear) =>
        new(THalf.Select(bits, ifSet.low, ifClear.low), THalf.Select(bits >> THalf.Count, ifSet.high, ifClear.high));

    [MethodImpl(AggressiveInlining)]
    public static LanePair<THalf, T> FromDoubles(double* source) =>
        new(THalf.FromDoubles(source), THalf.FromDoubles(source + THalf.Count));

    [MethodImpl(AggressiveInlining)]
    public static void AddToDoubles(LanePair<THalf, T> value, double* destination)
    {
        THalf.AddToDoubles(value.low, destination);
        THalf.AddToDoubles(value.high, destination + THalf.Count);
    }
}
