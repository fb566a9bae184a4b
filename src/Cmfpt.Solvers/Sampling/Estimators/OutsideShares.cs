namespace Cmfpt.Solvers;

/// <summary>
/// Sums over the nodes that were not drawn as a target β. Node i counts towards class α by p_iα / (1 − p_iβ): its
/// chance of α, given that.
/// </summary>
/// <param name="shares">The nodes' shares.</param>
/// <param name="order">The graph's node at each matrix row.</param>
/// <param name="byNode">Each node's source weight, or nothing if all are 1.</param>
internal sealed class OutsideShares(SourceShares shares, int[] order, double[] byNode)
{
    private readonly double[]? weights = byNode is [] ? null : Array.ConvertAll(order, node => byNode[node]);
    private readonly double[] totals = shares.OutsideTotals(byNode);

    /// <summary>Where a sum lies.</summary>
    public int At(int lane, int source) => (lane * shares.Width) + source;

    /// <summary>The sum of ones. The targets are the fewer, so it is found by taking theirs from the total.</summary>
    public double[] Weights(LabelBlock labels, int target)
    {
        double[] sums = new double[Block.Lanes * shares.Width];
        shares.Sum(labels, new(Block.AllLanes, target, AreInside: true), [], weights, sums);
        for (int at = 0; at < sums.Length; at++)
        {
            double total = totals[At(target, at % shares.Width)];
            sums[at] = total - sums[at] > 1e-12 * total ? total - sums[at] : 0;
        }

        return sums;
    }

    /// <summary>The sum of values that lie as [row][lane]; zero if there are none.</summary>
    public double[] Sum(LabelBlock labels, int target, ReadOnlySpan<double> values)
    {
        double[] sums = new double[Block.Lanes * shares.Width];
        if (!values.IsEmpty)
        {
            shares.Sum(labels, new(Block.AllLanes, target), values, weights, sums);
        }

        return sums;
    }
}
