using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>What a block says of one node's time to one class.</summary>
/// <param name="Steps">The sum of the times.</param>
/// <param name="Tails">Where the tested times lie. Packed tests add up as numbers.</param>
[StructLayout(LayoutKind.Sequential, Size = 2 * sizeof(double))]
internal record struct NodeNull(double Steps, uint Tails)
{
    /// <summary>The shuffles that a packed test can count.</summary>
    public const int MostShuffles = (1 << Bits) - 1;

    private const int Bits = 10;

    public static uint Pack(int tested, int atLeast, int atMost) =>
        (uint)(tested | (atLeast << Bits) | (atMost << (2 * Bits)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PermutationTest Unpack(uint tails) =>
        new((int)tails & MostShuffles, (int)(tails >> Bits) & MostShuffles, (int)(tails >> (2 * Bits)));
}

/// <summary>One worker's room for what a block says of all nodes' times to one class: 16 bytes a node.</summary>
/// <param name="nodes">Their number.</param>
/// <param name="threads">The threads that this worker may use for a pass over them.</param>
internal sealed class NodeNulls(int nodes, int threads)
{
    public RowChunks Chunks => new(nodes, threads);

    public NodeNull[] ByNode { get; } = LargeArrays.Unset<NodeNull>(nodes);

    /// <summary>The <see cref="ScorePool.Counts"/> of the block.</summary>
    public long[] ScoreCounts { get; } = new long[2 * ScorePool.Bins];

    /// <summary>The bin of each node in the classes as given.</summary>
    public short[] ObservedBins { get; set; } = [];

    /// <summary>The same room as two numbers a node, for a pilot, which ends before the first block.</summary>
    public Span<double> Numbers => MemoryMarshal.Cast<NodeNull, double>(ByNode.AsSpan());

    /// <summary>Adds to <see cref="ScoreCounts"/>, from any thread.</summary>
    public void AddScores(ReadOnlySpan<int> counts)
    {
        lock (ScoreCounts)
        {
            for (int bin = 0; bin < counts.Length; bin++)
            {
                ScoreCounts[bin] += counts[bin];
            }
        }
    }
}
