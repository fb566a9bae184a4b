using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>Each node's times, and any second moments, summed over some lanes as [target][node of the graph].</summary>
internal sealed record NodeSums(double[] Steps, double[] Squares)
{
    public static NodeSums None { get; } = new([], []);

    public static NodeSums For(Membership classes, bool secondMoments, ArrayRecycler arrays)
    {
        int length = classes.Names.Count * classes.NodeCount;
        return new(arrays.Rent(length), secondMoments ? arrays.Rent(length) : []);
    }

    /// <param name="times">What was found.</param>
    /// <param name="targets">The target of each lane.</param>
    /// <param name="order">The graph's node at each matrix row.</param>
    public void Add(BlockTimes times, short[] targets, int[] order)
    {
        Add(times.Steps, times.Lanes, targets, order, Steps);
        Add(times.Squares, times.Lanes, targets, order, Squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ReadOnlySpan<double> values, int lanes, short[] targets, int[] order, double[] sums)
    {
        for (int row = 0; row < order.Length && sums.Length > 0; row++)
        {
            foreach (int lane in Block.Each(lanes))
            {
                sums[(targets[lane] * order.Length) + order[row]] += values[(row * Block.Lanes) + lane];
            }
        }
    }
}
