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
    /// <param name="chunks">The rows.</param>
    public void Add(BlockTimes times, short[] targets, int[] order, RowChunks chunks)
    {
        Add(times.Steps, times.Lanes, Steps);
        Add(times.Squares, times.Lanes, Squares);

        void Add(ReadOnlySpan<double> values, int lanes, double[] sums)
        {
            if (lanes != 0 && sums.Length > 0)
            {
                chunks.Each(values, (start, end, all) => AddRows(start, end, all, lanes, targets, order, sums));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRows(
        int start,
        int end,
        ReadOnlySpan<double> values,
        int lanes,
        short[] targets,
        int[] order,
        double[] sums
    )
    {
        int first = targets[int.TrailingZeroCount(lanes)];
        for (int row = start; row < end; row++)
        {
            // Lanes of one target are summed in a register.
            ReadOnlySpan<double> own = values.Slice(row * Block.Lanes, Block.Lanes);
            var (target, sum) = (first, 0.0);
            foreach (int lane in Block.Each(lanes))
            {
                if (targets[lane] != target)
                {
                    sums[(target * order.Length) + order[row]] += sum;
                    (target, sum) = (targets[lane], 0);
                }

                sum += own[lane];
            }

            sums[(target * order.Length) + order[row]] += sum;
        }
    }
}
