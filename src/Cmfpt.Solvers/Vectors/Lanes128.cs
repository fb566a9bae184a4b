using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Cmfpt.Solvers;

/// <summary>2 doubles or 4 floats.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes128<T>(Vector128<T> vector) : ILanes<Lanes128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> vector = vector;

    public static int Count => Vector128<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> left, Lanes128<T> right) => new(left.vector + right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> left, Lanes128<T> right) => new(left.vector - right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> left, Lanes128<T> right) => new(left.vector * right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> operator /(Lanes128<T> left, Lanes128<T> right) => new(left.vector / right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> All(T value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> MultiplyAdd(Lanes128<T> left, Lanes128<T> right, Lanes128<T> addend) =>
        new(
            typeof(T) == typeof(float)
                ? Vector128
                    .MultiplyAddEstimate(left.vector.AsSingle(), right.vector.AsSingle(), addend.vector.AsSingle())
                    .As<float, T>()
                : Vector128
                    .MultiplyAddEstimate(left.vector.AsDouble(), right.vector.AsDouble(), addend.vector.AsDouble())
                    .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> ProductError(Lanes128<T> left, Lanes128<T> right, Lanes128<T> product) =>
        new(
            Vector128
                .FusedMultiplyAdd(left.vector.AsDouble(), right.vector.AsDouble(), -product.vector.AsDouble())
                .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Abs(Lanes128<T> value) => new(Vector128.Abs(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Sqrt(Lanes128<T> value) => new(Vector128.Sqrt(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Max(Lanes128<T> left, Lanes128<T> right) =>
        new(Vector128.MaxNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> Select(int bits, Lanes128<T> ifSet, Lanes128<T> ifClear)
    {
        if (typeof(T) == typeof(float))
        {
            var bit = Vector128.Create(1, 2, 4, 8);
            var clear = Vector128.Equals(Vector128.Create(bits) & bit, Vector128<int>.Zero);
            return new(
                Vector128.ConditionalSelect(clear, ifClear.vector.AsInt32(), ifSet.vector.AsInt32()).As<int, T>()
            );
        }

        var wideClear = Vector128.Equals(Vector128.Create((long)bits) & Vector128.Create(1, 2), Vector128<long>.Zero);
        return new(
            Vector128.ConditionalSelect(wideClear, ifClear.vector.AsInt64(), ifSet.vector.AsInt64()).As<long, T>()
        );
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128<T> FromDoubles(double* source) =>
        new(
            typeof(T) == typeof(float)
                ? Vector128.Narrow(Vector128.Load(source), Vector128.Load(source + 2)).As<float, T>()
                : Vector128.Load(source).As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static void AddToDoubles(Lanes128<T> value, double* destination)
    {
        if (typeof(T) == typeof(float))
        {
            (Vector128.Load(destination) + Vector128.WidenLower(value.vector.AsSingle())).Store(destination);
            (Vector128.Load(destination + 2) + Vector128.WidenUpper(value.vector.AsSingle())).Store(destination + 2);
        }
        else
        {
            (Vector128.Load(destination) + value.vector.AsDouble()).Store(destination);
        }
    }
}
