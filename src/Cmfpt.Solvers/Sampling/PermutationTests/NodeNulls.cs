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

    public static PermutationTest Unpack(uint tails) =>
        new((int)tails & MostShuffles, (int)(tails >> Bits) & MostShuffles, (int)(tails >> (2 * Bits)));
}

/// <summary>One worker's room for what a block says of all nodes' times to one class: 16 bytes a node.</summary>
/// <param name="nodes">Their number.</param>
/// <param name="threads">The threads that this worker may use for a pass over them.</param>
internal sealed class NodeNulls(int nodes, int threads)
{
    // About a millisecond of work, which repays the start of a thread.
    private const int Chunk = 1 << 16;

    public NodeNull[] ByNode { get; } = LargeArrays.Filled<NodeNull>(nodes);

    /// <summary>The <see cref="ScorePool.Counts"/> of the block, as each thread found them.</summary>
    public long[][] ScoreCounts { get; } = NewCounts(Math.Clamp(nodes / Chunk, 1, threads));

    /// <summary>The bin of each node in the classes as given.</summary>
    public short[] ObservedBins { get; set; } = [];

    /// <summary>The same room as two numbers a node, for a pilot, which ends before the first block.</summary>
    public Span<double> Numbers => MemoryMarshal.Cast<NodeNull, double>(ByNode.AsSpan());

    /// <summary>Calls work(thread, first, end) for ranges that cover the nodes, or the matrix rows.</summary>
    public void Share(Action<int, int, int> work) =>
        Workers.Run(ScoreCounts.Length, (nodes + (Chunk - 1L)) / Chunk, (thread, unit) =>
            work(thread, (int)unit * Chunk, (int)Math.Min(nodes, (unit + 1) * Chunk))
        );

    private static long[][] NewCounts(int threads)
    {
        long[][] counts = new long[threads][];
        for (int thread = 0; thread < threads; thread++)
        {
            counts[thread] = new long[2 * ScorePool.Bins];
        }

        return counts;
    }
}
