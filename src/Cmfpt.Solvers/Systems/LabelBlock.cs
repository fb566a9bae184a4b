using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// A labelling in each lane, as [matrix row][lane]. A node with no class has the label after the last class.
/// </summary>
internal sealed class LabelBlock
{
    /// <summary>The target of a lane that is not in use. It matches no label.</summary>
    public const short NoTarget = -1;

    private static long fillings;

    public LabelBlock(int size, int classes, bool hasOrigins = false, int threads = 1)
    {
        (Classes, Chunks) = (classes, new(size, threads));
        Labels = LargeArrays.Filled(size * Block.Lanes, (short)classes);
        Origins = LargeArrays.Filled(hasOrigins ? Labels.Length : 0, size);
    }

    /// <summary>Shares a pass over the rows among the threads that a worker has.</summary>
    public RowChunks Chunks { get; }

    public int Classes { get; }

    public short[] Labels { get; }

    /// <summary>For class counts, a node with the shares at each [row][lane]; <see cref="Size"/> for none.</summary>
    public int[] Origins { get; }

    /// <summary>The number of each lane's sample within its series.</summary>
    public int[] Samples { get; } = new int[Block.Lanes];

    /// <summary>Numbers the fillings of all blocks, so that what is derived from one can tell when it is stale.</summary>
    public long Version { get; private set; }

    public int Size => Labels.Length / Block.Lanes;

    /// <summary>A target for each of the first lanes, and none for the rest.</summary>
    public static short[] Targets(int count, Func<int, int> targetOf) =>
        [.. Enumerable.Range(0, Block.Lanes).Select(lane => lane < count ? (short)targetOf(lane) : NoTarget)];

    /// <summary>Says that the labels have changed.</summary>
    public void Renew() => Version = Interlocked.Increment(ref fillings);

    /// <summary>The lanes in which a row has a label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LanesOf(int row, int label) =>
        (int)Vector256.Equals(Vector256.Create(Labels, row * Block.Lanes), Vector256.Create((short)label))
            .ExtractMostSignificantBits();

    /// <summary>Sets, for each node, the lanes in which it is of that lane's target class.</summary>
    /// <returns>The lanes whose target class has a node.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int MarkTargets(ReadOnlySpan<short> targets, Span<ushort> isTarget)
    {
        ReadOnlySpan<Vector128<short>> halves = MemoryMarshal.Cast<short, Vector128<short>>(Labels);
        Vector128<short> low = Vector128.Create(targets),
            high = Vector128.Create(targets[8..]);
        uint present = 0;
        for (int row = 0; row < isTarget.Length; row++)
        {
            uint lanes = Vector128
                .Narrow(Vector128.Equals(halves[2 * row], low), Vector128.Equals(halves[(2 * row) + 1], high))
                .ExtractMostSignificantBits();
            isTarget[row] = (ushort)lanes;
            present |= lanes;
        }

        return (int)present;
    }
}
