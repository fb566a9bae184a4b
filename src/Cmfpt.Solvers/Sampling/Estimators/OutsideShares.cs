using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Sums over the nodes that were not drawn as a target β. Node i counts towards class α by p_iα / (1 − p_iβ): its
/// chance of α, given that. The sums lie as [lane][class].
/// </summary>
internal sealed class OutsideShares
{
    private readonly SourceShares shares;
    private readonly double[]? weights;
    private readonly int classes;

    // The weight of all nodes, as [target][class].
    private readonly double[] totals;

    /// <param name="shares">The nodes' shares.</param>
    /// <param name="order">The graph's node at each matrix row.</param>
    /// <param name="byNode">Each node's source weight, or nothing if all are 1.</param>
    public OutsideShares(SourceShares shares, int[] order, double[] byNode)
    {
        (this.shares, classes) = (shares, shares.Classes);
        weights = byNode is [] ? null : Array.ConvertAll(order, node => byNode[node]);
        totals = new double[classes * classes];
        for (int row = 0; row < order.Length; row++)
        {
            for (int target = 0; target < classes; target++)
            {
                Add(order[row], target, weights?[row] ?? 1, totals.AsSpan(target * classes));
            }
        }
    }

    /// <summary>The sum of ones. The targets are the fewer, so it is found by taking theirs from the total.</summary>
    public double[] Weights(LabelBlock labels, int target)
    {
        double[] sums = Sum(labels, target, [], inside: true);
        for (int at = 0; at < sums.Length; at++)
        {
            double total = totals[(target * classes) + (at % classes)];
            sums[at] = total - sums[at] > 1e-12 * total ? total - sums[at] : 0;
        }

        return sums;
    }

    /// <summary>The sum of values that lie as [row][lane]; zero if there are none.</summary>
    public double[] Sum(LabelBlock labels, int target, ReadOnlySpan<double> values) =>
        values.IsEmpty ? new double[Block.Lanes * classes] : Sum(labels, target, values, inside: false);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Sum(LabelBlock labels, int target, ReadOnlySpan<double> values, bool inside)
    {
        double[] sums = new double[Block.Lanes * classes];
        ReadOnlySpan<int> origins = labels.Origins;
        for (int row = 0; row < labels.Size; row++)
        {
            double weight = weights?[row] ?? 1;
            int lanes = labels.LanesOf(row, target) ^ (inside ? 0 : Block.AllLanes);
            foreach (int lane in Block.Each(weight == 0 ? 0 : lanes))
            {
                int at = (row * Block.Lanes) + lane;
                Add(origins[at], target, inside ? weight : weight * values[at], sums.AsSpan(lane * classes));
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int node, int target, double value, Span<double> sums)
    {
        if (1 - shares[node, target] is > 0 and double rest)
        {
            shares.Add(node, value / rest, sums);
        }
    }
}
