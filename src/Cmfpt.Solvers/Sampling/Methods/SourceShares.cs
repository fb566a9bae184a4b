using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Each node's shares of the classes, and sums over sources that count a node towards each class by its share.
/// </summary>
internal sealed class SourceShares
{
    private readonly int width;

    // As [node][class], and then a row of zeros for a place with none.
    private readonly double[] shares;

    public SourceShares(Membership classes)
    {
        width = classes.Names.Count;
        shares = new double[checked((classes.NodeCount + 1) * width)];
        for (int at = 0; at < shares.Length - width; at++)
        {
            shares[at] = classes.Share(at / width, at % width);
        }
    }

    public int Classes => width;

    public double this[int node, int index] => shares[(node * width) + index];

    /// <summary>Σ_i w_i p_iα x_i for each lane and class α, as a <see cref="Statistic"/> holds them.</summary>
    /// <param name="labels">Where the shares are.</param>
    /// <param name="lanes">The lanes wanted.</param>
    /// <param name="values">x as [row][lane]; empty for ones.</param>
    /// <param name="weights">w by row; null for ones.</param>
    /// <param name="sums">Receives the sums.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(LabelBlock labels, int lanes, ReadOnlySpan<double> values, double[]? weights, Span<double> sums)
    {
        sums.Clear();
        ReadOnlySpan<int> origins = labels.Origins;
        for (int row = 0; row < labels.Size; row++)
        {
            double weight = weights is null ? 1 : weights[row];
            foreach (int lane in Block.Each(weight == 0 ? 0 : lanes))
            {
                int at = (row * Block.Lanes) + lane;
                Add(origins[at], values.IsEmpty ? weight : weight * values[at], sums[(lane * (width + 1))..]);
            }
        }
    }

    /// <summary>Adds a value to the sum of each class, by a node's share of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, double value, Span<double> sums)
    {
        ReadOnlySpan<double> share = shares.AsSpan(node * width, width);
        ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(
            double.IsFinite(value) ? share : []
        );
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(sums)[..from.Length];
        for (int k = 0; k < to.Length; k++)
        {
            to[k] += value * from[k];
        }

        for (int k = to.Length * Vector<double>.Count; k < share.Length; k++)
        {
            // A class that is not on a node gets nothing from it, even if its time is infinite.
            sums[k] += share[k] > 0 ? value * share[k] : 0;
        }
    }
}
