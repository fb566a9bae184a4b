using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Cmfpt.Solvers;

/// <summary>4 doubles or 8 floats.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes256<T>(Vector256<T> vector) : ILanes<Lanes256<T>, T>
    where T : unmanaged
{
    private readonly Vector256<T> vector = vector;

    public static int Count => Vector256<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> left, Lanes256<T> right) => new(left.vector + right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> left, Lanes256<T> right) => new(left.vector - right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> left, Lanes256<T> right) => new(left.vector * right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> operator /(Lanes256<T> left, Lanes256<T> right) => new(left.vector / right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> All(T value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> MultiplyAdd(Lanes256<T> left, Lanes256<T> right, Lanes256<T> addend) =>
        new(
            typeof(T) == typeof(float)
                ? Vector256
                    .MultiplyAddEstimate(left.vector.AsSingle(), right.vector.AsSingle(), addend.vector.AsSingle())
                    .As<float, T>()
                : Vector256
                    .MultiplyAddEstimate(left.vector.AsDouble(), right.vector.AsDouble(), addend.vector.AsDouble())
                    .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> ProductError(Lanes256<T> left, Lanes256<T> right, Lanes256<T> product) =>
        new(
            Vector256
                .FusedMultiplyAdd(left.vector.AsDouble(), right.vector.AsDouble(), -product.vector.AsDouble())
                .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Abs(Lanes256<T> value) => new(Vector256.Abs(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Sqrt(Lanes256<T> value) => new(Vector256.Sqrt(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Max(Lanes256<T> left, Lanes256<T> right) =>
        new(Vector256.MaxNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> Select(int bits, Lanes256<T> ifSet, Lanes256<T> ifClear)
    {
        if (typeof(T) == typeof(float))
        {
            var bit = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
            var clear = Vector256.Equals(Vector256.Create(bits) & bit, Vector256<int>.Zero);
            return new(
                Vector256.ConditionalSelect(clear, ifClear.vector.AsInt32(), ifSet.vector.AsInt32()).As<int, T>()
            );
        }

        var wideClear = Vector256.Equals(
            Vector256.Create((long)bits) & Vector256.Create(1, 2, 4, 8),
            Vector256<long>.Zero
        );
        return new(
            Vector256.ConditionalSelect(wideClear, ifClear.vector.AsInt64(), ifSet.vector.AsInt64()).As<long, T>()
        );
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256<T> FromDoubles(double* source) =>
        new(
            typeof(T) == typeof(float)
                ? Vector256.Narrow(Vector256.Load(source), Vector256.Load(source + 4)).As<float, T>()
                : Vector256.Load(source).As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static void AddToDoubles(Lanes256<T> value, double* destination)
    {
        if (typeof(T) == typeof(float))
        {
            (Vector256.Load(destination) + Vector256.WidenLower(value.vector.AsSingle())).Store(destination);
            (Vector256.Load(destination + 4) + Vector256.WidenUpper(value.vector.AsSingle())).Store(destination + 4);
        }
        else
        {
            (Vector256.Load(destination) + value.vector.AsDouble()).Store(destination);
        }
    }
}
