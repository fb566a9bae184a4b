using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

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
    private readonly NodeScores[] scores = new NodeScores[classes.Names.Count];
    private readonly short[][] observedBins = new short[classes.Names.Count][];

    /// <summary>Takes a target's pilot, before any of its blocks. Threads may take different targets at once.</summary>
    public void Standardise(int target, NodeScores pilot, NodeNulls room)
    {
        (scores[target], observedBins[target]) = (pilot, LargeArrays.Unset<short>(order.Length));
        room.Chunks.Each((first, end) =>
        {
            for (int row = first; row < end; row++)
            {
                int node = order[row],
                    side = labels?[node] == target ? ScorePool.Bins : 0;
                observedBins[target][node] = (short)(pilot.Bin(row, observed[(target * order.Length) + node]) + side);
            }
        });
    }

    /// <param name="target">The class of every lane.</param>
    /// <param name="block">The labels.</param>
    /// <param name="times">Their times.</param>
    /// <param name="sums">Whether the times go into the null means.</param>
    /// <param name="tests">Whether they are tested, and their scores counted on both sides of the target.</param>
    /// <param name="nulls">Takes the one or the other.</param>
    public void Compare(int target, LabelBlock block, BlockTimes times, bool sums, bool tests, NodeNulls nulls)
    {
        nulls.ObservedBins = observedBins[target];
        Array.Clear(nulls.ScoreCounts);
        if (times.Lanes == 0)
        {
            Array.Clear(nulls.ByNode);
            return;
        }

        double slack = bound + times.Record.ErrorBound + (32 * Block.Roundoff);
        var pass = new Pass(target, block, times.Lanes, slack, sums, tests);
        nulls.Chunks.Each(times.Steps, (first, end, steps) => Compare(first, end, steps, pass, nulls));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compare(int first, int end, ReadOnlySpan<double> steps, Pass pass, NodeNulls nulls)
    {
        var (target, pilot) = (pass.Target, scores[pass.Target]);
        ReadOnlySpan<double> given = observed.AsSpan(target * order.Length, order.Length);
        Span<int> bins = stackalloc int[Block.Lanes],
            counts = stackalloc int[2 * ScorePool.Bins];
        for (int row = first; row < end; row++)
        {
            ReadOnlySpan<double> times = steps.Slice(row * Block.Lanes, Block.Lanes);
            int node = order[row],
                inside = labels is null ? 0 : pass.Labels.LanesOf(row, target),
                lanes = pass.Lanes & (labels?[node] == target ? inside : ~inside);

            // Always four at a time, so that the sum does not depend on the processor's width.
            Vector256<double> a = Vector256.Create(times),
                b = Vector256.Create(times[4..]),
                c = Vector256.Create(times[8..]),
                d = Vector256.Create(times[12..]);
            ref NodeNull own = ref nulls.ByNode[node];
            if (pass.Sums)
            {
                Vector256<double> sum = In(a, lanes) + In(b, lanes >> 4) + In(c, lanes >> 8) + In(d, lanes >> 12);
                own.Steps = sum[0] + sum[1] + (sum[2] + sum[3]);
            }

            if (pass.Tests)
            {
                var ties = Ties.Around(given[node], pass.Slack);
                Vector256<double> low = Vector256.Create(ties.Low),
                    high = Vector256.Create(ties.High);
                uint atLeast = AtMost(low, a) | (AtMost(low, b) << 4) | (AtMost(low, c) << 8) | (AtMost(low, d) << 12);
                uint atMost =
                    AtMost(a, high) | (AtMost(b, high) << 4) | (AtMost(c, high) << 8) | (AtMost(d, high) << 12);
                own.Tails = NodeNull.Pack(
                    BitOperations.PopCount((uint)lanes),
                    BitOperations.PopCount(atLeast & (uint)lanes),
                    BitOperations.PopCount(atMost & (uint)lanes)
                );
                (pilot.Bins(row, a, b) + Sides(inside)).CopyTo(bins);
                (pilot.Bins(row, c, d) + Sides(inside >> 8)).CopyTo(bins[8..]);
                foreach (int lane in Block.Each(pass.Lanes))
                {
                    counts[bins[lane]]++;
                }
            }
        }

        nulls.AddScores(counts);
    }

    /// <summary>The times of those four lanes whose bits are set, and zero for the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> In(Vector256<double> times, long lanes)
    {
        Vector256<long> bits = Vector256.Create(1, 2, 4, 8);
        return times & Vector256.Equals(Vector256.Create(lanes) & bits, bits).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AtMost(Vector256<double> left, Vector256<double> right) =>
        Vector256.LessThanOrEqual(left, right).ExtractMostSignificantBits();

    /// <summary>The first bin of the side that each of eight lanes is on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Sides(int inside)
    {
        Vector256<int> bits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        return Vector256.Equals(Vector256.Create(inside) & bits, bits) & Vector256.Create(ScorePool.Bins);
    }

    private readonly record struct Pass(int Target, LabelBlock Labels, int Lanes, double Slack, bool Sums, bool Tests);
}
