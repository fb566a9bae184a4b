using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Cmfpt.Solvers;

/// <summary>8 doubles or 16 floats.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes512<T>(Vector512<T> vector) : ILanes<Lanes512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> vector = vector;

    public static int Count => Vector512<T>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> left, Lanes512<T> right) => new(left.vector + right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> left, Lanes512<T> right) => new(left.vector - right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> left, Lanes512<T> right) => new(left.vector * right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> operator /(Lanes512<T> left, Lanes512<T> right) => new(left.vector / right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> All(T value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> MultiplyAdd(Lanes512<T> left, Lanes512<T> right, Lanes512<T> addend) =>
        new(
            typeof(T) == typeof(float)
                ? Vector512
                    .MultiplyAddEstimate(left.vector.AsSingle(), right.vector.AsSingle(), addend.vector.AsSingle())
                    .As<float, T>()
                : Vector512
                    .MultiplyAddEstimate(left.vector.AsDouble(), right.vector.AsDouble(), addend.vector.AsDouble())
                    .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> ProductError(Lanes512<T> left, Lanes512<T> right, Lanes512<T> product) =>
        new(
            Vector512
                .FusedMultiplyAdd(left.vector.AsDouble(), right.vector.AsDouble(), -product.vector.AsDouble())
                .As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Abs(Lanes512<T> value) => new(Vector512.Abs(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Sqrt(Lanes512<T> value) => new(Vector512.Sqrt(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Max(Lanes512<T> left, Lanes512<T> right) =>
        new(Vector512.MaxNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> Select(int bits, Lanes512<T> ifSet, Lanes512<T> ifClear)
    {
        if (typeof(T) == typeof(float))
        {
            var bit = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
            var clear = Vector512.Equals(Vector512.Create(bits) & bit, Vector512<int>.Zero);
            return new(
                Vector512.ConditionalSelect(clear, ifClear.vector.AsInt32(), ifSet.vector.AsInt32()).As<int, T>()
            );
        }

        var wideClear = Vector512.Equals(
            Vector512.Create((long)bits) & Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128),
            Vector512<long>.Zero
        );
        return new(
            Vector512.ConditionalSelect(wideClear, ifClear.vector.AsInt64(), ifSet.vector.AsInt64()).As<long, T>()
        );
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512<T> FromDoubles(double* source) =>
        new(
            typeof(T) == typeof(float)
                ? Vector512.Narrow(Vector512.Load(source), Vector512.Load(source + 8)).As<float, T>()
                : Vector512.Load(source).As<double, T>()
        );

    [MethodImpl(AggressiveInlining)]
    public static void AddToDoubles(Lanes512<T> value, double* destination)
    {
        if (typeof(T) == typeof(float))
        {
            (Vector512.Load(destination) + Vector512.WidenLower(value.vector.AsSingle())).Store(destination);
            (Vector512.Load(destination + 8) + Vector512.WidenUpper(value.vector.AsSingle())).Store(destination + 8);
        }
        else
        {
            (Vector512.Load(destination) + value.vector.AsDouble()).Store(destination);
        }
    }
}
