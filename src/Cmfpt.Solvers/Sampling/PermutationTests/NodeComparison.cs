using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>What a block says of one node's time to one class: their sum, and where the tested values lie.</summary>
internal record struct NodeNull(double Steps, PermutationTest Tails);

/// <summary>
/// Sets a block's node times against the observed ones. Where a node has one class, a shuffle counts only if it leaves
/// the node on the same side of the target: hitting times and return times are not alike.
/// </summary>
/// <param name="classes">The classes as given.</param>
/// <param name="order">The graph's node at each matrix row.</param>
/// <param name="observed">The tested time of each [target][node].</param>
/// <param name="bound">Its relative error.</param>
internal sealed class NodeComparison(Membership classes, int[] order, double[] observed, double bound)
{
    private readonly int[]? labels = (classes as NodeClasses)?.Labels;
    private readonly (NodeScores Scores, short[] Observed)[] byTarget = new (NodeScores, short[])[classes.Names.Count];

    /// <summary>Takes a target's pilot, before any of its blocks. Threads may take different targets at once.</summary>
    public void Standardise(int target, NodeScores scores)
    {
        short[] bins = new short[order.Length];
        for (int row = 0; row < order.Length; row++)
        {
            var time = Vector256.Create(observed[(target * order.Length) + order[row]]);
            int side = labels?[order[row]] == target ? ScorePool.Bins : 0;
            bins[order[row]] = (short)(scores.Bins(row, time, time)[0] + side);
        }

        byTarget[target] = (scores, bins);
    }

    /// <summary>Counts the scores of every node in a block, whichever side of the target it is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScorePool Pool(int target, LabelBlock block, BlockTimes times, long[] counts)
    {
        var (scores, given) = byTarget[target];
        Span<int> bins = stackalloc int[Block.Lanes];
        Array.Clear(counts);
        for (int row = 0; row < order.Length && times.Lanes != 0; row++)
        {
            ReadOnlySpan<double> own = times.Steps.Slice(row * Block.Lanes, Block.Lanes);
            scores.Bins(row, Vector256.Create(own), Vector256.Create(own[4..])).CopyTo(bins);
            scores.Bins(row, Vector256.Create(own[8..]), Vector256.Create(own[12..])).CopyTo(bins[8..]);
            int inside = labels is null ? 0 : block.LanesOf(row, target);
            foreach (int lane in Block.Each(times.Lanes))
            {
                counts[bins[lane] + (((inside >> lane) & 1) * ScorePool.Bins)]++;
            }
        }

        return new(given, counts);
    }

    /// <param name="target">The class of every lane.</param>
    /// <param name="block">The labels.</param>
    /// <param name="times">Their times.</param>
    /// <param name="sums">Whether the times go into the null means.</param>
    /// <param name="tests">Whether they are tested.</param>
    /// <param name="nulls">Takes the one or the other, by node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(int target, LabelBlock block, BlockTimes times, bool sums, bool tests, NodeNull[] nulls)
    {
        double slack = bound + times.Record.ErrorBound + (32 * Block.Roundoff);
        if (times.Lanes == 0)
        {
            Array.Clear(nulls);
        }

        for (int row = 0; row < order.Length && times.Lanes != 0; row++)
        {
            int node = order[row],
                at = (target * order.Length) + node;
            int inside = block.LanesOf(row, target);
            long lanes = times.Lanes & (labels is null ? -1 : labels[node] == target ? inside : ~inside);
            var ties = Ties.Around(observed[at], slack);
            Vector256<double> low = Vector256.Create(ties.Low),
                high = Vector256.Create(ties.High),
                sum = default;
            Vector256<long> bits = Vector256.Create(lanes),
                bit = Vector256.Create(1, 2, 4, 8);
            ReadOnlySpan<double> own = times.Steps.Slice(row * Block.Lanes, Block.Lanes);
            uint atLeast = 0,
                atMost = 0;

            // Always four at a time, so that the sum does not depend on the processor's width.
            for (int first = 0; first < Block.Lanes; first += 4, bit <<= 4)
            {
                Vector256<double> time = Vector256.Create(own.Slice(first, 4));
                sum += time & Vector256.Equals(bits & bit, bit).AsDouble();
                atLeast |= Vector256.GreaterThanOrEqual(time, low).ExtractMostSignificantBits() << first;
                atMost |= Vector256.LessThanOrEqual(time, high).ExtractMostSignificantBits() << first;
            }

            uint tested = (uint)lanes;
            if (sums)
            {
                nulls[node].Steps = sum[0] + sum[1] + (sum[2] + sum[3]);
            }

            if (tests)
            {
                nulls[node].Tails = new(
                    BitOperations.PopCount(tested),
                    BitOperations.PopCount(atLeast & tested),
                    BitOperations.PopCount(atMost & tested)
                );
            }
        }
    }
}
