using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>One batch of a block's lanes, in elimination order: what a triangular solve works on.</summary>
internal sealed unsafe class StepVector<TLanes>(WalkMatrix matrix, FactorPattern pattern) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private readonly AlignedBuffer<TLanes> values = new(matrix.Size);

    public Span<TLanes> Values => values.Span;

    /// <summary>
    /// Loads s_i · r_i on the free nodes and zero on the fixed ones. An empty r loads s on every node.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<double> right, ReadOnlySpan<ushort> isFixed, int firstLane)
    {
        Block.Require(right.Length, right.IsEmpty ? 0 : (long)matrix.Size * Block.Lanes);
        ReadOnlySpan<int> stepOf = pattern.StepOf;
        fixed (double* source = right)
        {
            for (int row = 0; row < stepOf.Length; row++)
            {
                TLanes strength = TLanes.All(matrix.Strength[row]);
                values.Start[stepOf[row]] =
                    source == null
                        ? strength
                        : TLanes.Select(
                            isFixed[row] >> firstLane,
                            default,
                            strength * *(TLanes*)(source + ((nint)row * Block.Lanes) + firstLane)
                        );
            }
        }
    }

    /// <summary>Adds the values plus a shift to the free nodes of some lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> times, TLanes shift, ReadOnlySpan<ushort> isFixed, int firstLane, int lanes)
    {
        Block.Require(times.Length, (long)matrix.Size * Block.Lanes);
        ReadOnlySpan<int> stepOf = pattern.StepOf;
        fixed (double* destination = times)
        {
            for (int row = 0; row < stepOf.Length; row++)
            {
                TLanes value = TLanes.Select(
                    (lanes & ~isFixed[row]) >> firstLane,
                    values.Start[stepOf[row]] + shift,
                    default
                );
                TLanes.AddToDoubles(value, destination + ((nint)row * Block.Lanes) + firstLane);
            }
        }
    }

    public void Dispose() => values.Dispose();
}
