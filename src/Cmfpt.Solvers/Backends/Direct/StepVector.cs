using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>Moves one batch of a block's lanes into elimination order, for a triangular solve, and back.</summary>
internal sealed unsafe class StepVector<TLanes, T>(WalkMatrix matrix, FactorPattern pattern)
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Lookahead = 24;

    /// <summary>
    /// Loads s_i · r_i on the free nodes and zero on the fixed ones. An empty r loads s on every node.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<double> right, ReadOnlySpan<ushort> isFixed, int firstLane, Span<TLanes> values)
    {
        Block.Require(right.Length, right.IsEmpty ? 0 : (long)matrix.Size * Block.Lanes);
        ReadOnlySpan<int> stepOf = pattern.StepOf;
        fixed (double* source = right)
        {
            for (int row = 0; row < stepOf.Length; row++)
            {
                TLanes strength = TLanes.All(T.CreateTruncating(matrix.Strength[row]));
                values[stepOf[row]] =
                    source == null
                        ? strength
                        : TLanes.Select(
                            isFixed[row] >> firstLane,
                            default,
                            strength * TLanes.FromDoubles(source + ((nint)row * Block.Lanes) + firstLane)
                        );
            }
        }
    }

    /// <summary>Adds the values plus a shift to the free nodes of some lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(
        ReadOnlySpan<TLanes> values,
        TLanes shift,
        ReadOnlySpan<ushort> isFixed,
        int firstLane,
        int lanes,
        Span<double> times
    )
    {
        Block.Require(times.Length, (long)matrix.Size * Block.Lanes);
        ReadOnlySpan<int> stepOf = pattern.StepOf;
        fixed (double* destination = times)
        fixed (TLanes* steps = values)
        {
            for (int row = 0; row < stepOf.Length; row++)
            {
                Cache.Fetch(steps + stepOf[Math.Min(row + Lookahead, stepOf.Length - 1)]);
                TLanes value = TLanes.Select(
                    (lanes & ~isFixed[row]) >> firstLane,
                    values[stepOf[row]] + shift,
                    default
                );
                TLanes.AddToDoubles(value, destination + ((nint)row * Block.Lanes) + firstLane);
            }
        }
    }
}
