using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Cmfpt.Solvers;

/// <summary>A plain double, for a factor that is shared by all lanes.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct OneLane(double number) : ILanes<OneLane, double>
{
    private readonly double number = number;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator +(OneLane left, OneLane right) => new(left.number + right.number);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator -(OneLane left, OneLane right) => new(left.number - right.number);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator *(OneLane left, OneLane right) => new(left.number * right.number);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator /(OneLane left, OneLane right) => new(left.number / right.number);

    [MethodImpl(AggressiveInlining)]
    public static OneLane All(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane MultiplyAdd(OneLane left, OneLane right, OneLane addend) =>
        new(double.MultiplyAddEstimate(left.number, right.number, addend.number));

    public static OneLane ProductError(OneLane left, OneLane right, OneLane product) =>
        new(Math.FusedMultiplyAdd(left.number, right.number, -product.number));

    public static OneLane Abs(OneLane value) => new(Math.Abs(value.number));

    public static OneLane Sqrt(OneLane value) => new(Math.Sqrt(value.number));

    public static OneLane Max(OneLane left, OneLane right) => new(double.MaxNative(left.number, right.number));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Select(int bits, OneLane ifSet, OneLane ifClear) => (bits & 1) != 0 ? ifSet : ifClear;

    public static OneLane FromDoubles(double* source) => new(*source);

    public static void AddToDoubles(OneLane value, double* destination) => *destination += value.number;
}
