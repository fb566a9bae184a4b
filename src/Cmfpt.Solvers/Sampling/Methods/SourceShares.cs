using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>Some of the sources in each lane of a block.</summary>
/// <param name="Lanes">The lanes that are wanted.</param>
/// <param name="Target">
/// A class β, or none. With one, a node counts by p_α / (1 − p_β), and only where it was not drawn as β.
/// </param>
/// <param name="AreInside">Whether it counts only where it was drawn as β instead.</param>
internal readonly record struct SourceLanes(int Lanes, int Target = LabelBlock.NoTarget, bool AreInside = false)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LanesOf(LabelBlock labels, int row) =>
        Lanes & (labels.LanesOf(row, Target) ^ (AreInside ? 0 : Block.AllLanes));
}

/// <summary>
/// Each node's shares of the classes, and sums over sources that count a node towards each class by its share.
/// </summary>
/// <remarks>
/// A shuffle sends every lane of every row to another place in the table, so the table is laid out for such reads and
/// they are asked for some rows ahead.
/// </remarks>
internal sealed unsafe class SourceShares
{
    private const int RowsAhead = 4;

    // As [node][class] from a cache line on, and then a row of zeros for a place with none.
    private readonly double[] table;
    private readonly int first;

    public SourceShares(ClassCounts counts)
    {
        (Classes, Nodes) = (counts.Names.Count, counts.NodeCount);
        Width = Padded(Classes);
        table = LargeArrays.Filled<double>(checked(((Nodes + 1) * Width) + 8));
        fixed (double* start = table)
        {
            first = (int)(-(nint)start & (Cache.Line - 1)) / sizeof(double);
        }

        var (all, totals) = (counts.Table, counts.Totals);
        for (int node = 0; node < Nodes; node++)
        {
            for (int index = 0; index < Classes && totals[node] > 0; index++)
            {
                table[first + (node * Width) + index] = all[(node * Classes) + index] / totals[node];
            }
        }
    }

    public int Nodes { get; }

    public int Classes { get; }

    /// <summary>The least room for the sums of one lane.</summary>
    public int Width { get; }

    public double this[int node, int index] => table[first + (node * Width) + index];

    /// <summary>Room for so many sums in whole vectors.</summary>
    public static int Padded(int sums) => (sums + 3) & ~3;

    /// <summary>Σ_i w_i p_iα x_i for each lane and class α.</summary>
    /// <param name="labels">Where the shares are.</param>
    /// <param name="sources">The nodes i.</param>
    /// <param name="values">x as [row][lane]; empty for ones.</param>
    /// <param name="weights">w by row; null for ones.</param>
    /// <param name="sums">Receives the sums as [lane][class], with at least <see cref="Width"/> to a lane.</param>
    public void Sum(
        LabelBlock labels,
        SourceLanes sources,
        ReadOnlySpan<double> values,
        double[]? weights,
        Span<double> sums
    )
    {
        Require(labels, values.IsEmpty ? labels.Origins.Length : values.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(sums.Length, Block.Lanes * Width);
        labels.Chunks.Sum(values, sums, (start, end, all, own) => Add(labels, sources, start, end, all, weights, own));
    }

    /// <summary>Σ_i w_i p_iα / (1 − p_iβ) over all nodes, as [β][α] with <see cref="Width"/> to a β.</summary>
    /// <param name="weights">w by node; empty for ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] OutsideTotals(ReadOnlySpan<double> weights)
    {
        double[] totals = new double[Classes * Width];
        fixed (double* shares = &table[first], sums = totals)
        {
            for (long node = 0; node < Nodes; node++)
            {
                var weight = Vector256.Create(weights.IsEmpty ? 1 : weights[(int)node]);
                double* own = shares + (node * Width);
                for (int target = 0; target < Classes; target++)
                {
                    Add(Outside(weight, own[target]), own, sums + (target * Width), Width);
                }
            }
        }

        return totals;
    }

    /// <summary>Writes the share of each lane's target on some rows, as [row][lane]; 0 for no target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(LabelBlock labels, short[] targets, int start, int end, Span<double> found)
    {
        Require(labels, found.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(end, labels.Size);
        fixed (double* shares = &table[first], to = found)
        fixed (int* origins = labels.Origins)
        {
            long width = Width,
                last = found.Length - 1;
            for (long at = start * Block.Lanes; at < end * Block.Lanes; at++)
            {
                int target = targets[at & (Block.Lanes - 1)];
                Cache.Fetch(shares + (origins[Math.Min(at + (RowsAhead * Block.Lanes), last)] * width) + target);
                to[at] = target < 0 ? 0 : shares[(origins[at] * width) + target];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Outside(Vector256<double> value, double share)
    {
        var rest = Vector256.Create(1 - share);
        return (value / rest) & Vector256.GreaterThan(rest, Vector256<double>.Zero);
    }

    // A class that is not on a node gets nothing from it, even if its time is infinite.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Vector256<double> value, double* shares, double* sums, long width)
    {
        long k = 0;
        do
        {
            var share = Vector256.Load(shares + k);
            Vector256<double> term = (value * share) & Vector256.GreaterThan(share, Vector256<double>.Zero);
            (Vector256.Load(sums + k) + term).Store(sums + k);
        } while ((k += Vector256<double>.Count) < width);
    }

    private void Require(LabelBlock labels, int values)
    {
        Block.Require(labels.Origins.Length, (long)Nodes * Block.Lanes);
        Block.Require(values, labels.Origins.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(
        LabelBlock labels,
        SourceLanes sources,
        int start,
        int end,
        ReadOnlySpan<double> values,
        double[]? weights,
        Span<double> sums
    )
    {
        long width = Width,
            stride = sums.Length / Block.Lanes,
            target = sources.Target;
        fixed (double* shares = &table[first], times = values, to = sums)
        fixed (int* origins = labels.Origins)
        {
            for (int row = start; row < end; row++)
            {
                int ahead = Math.Min(row + RowsAhead, end - 1);
                for (uint lanes = (uint)sources.LanesOf(labels, ahead); lanes != 0; lanes &= lanes - 1)
                {
                    double* next = shares + (origins[(ahead * Block.Lanes) + uint.TrailingZeroCount(lanes)] * width);
                    Cache.Fetch(next);
                    Cache.Fetch(next + width - 1);
                }

                double weight = weights is null ? 1 : weights[row];
                for (uint lanes = weight == 0 ? 0 : (uint)sources.LanesOf(labels, row); lanes != 0; lanes &= lanes - 1)
                {
                    long lane = uint.TrailingZeroCount(lanes),
                        at = (row * Block.Lanes) + lane;
                    double* own = shares + (origins[at] * width);
                    var value = Vector256.Create(times is null ? weight : weight * times[at]);
                    Add(target < 0 ? value : Outside(value, own[target]), own, to + (lane * stride), width);
                }
            }
        }
    }
}
