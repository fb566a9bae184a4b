namespace Cmfpt.Solvers;

/// <summary>
/// Each node's time to each class against that node's own null, so that where it lies in the graph does not count. A
/// node with one class is set against the shuffles that leave it outside the target, or inside for its own class. Nodes
/// are numbered as before trimming, and NaN is undefined.
/// </summary>
public sealed class NodeTests
{
    private readonly NodeNull[] nulls;
    private readonly Tally observed;
    private readonly int[] positions;
    private readonly int nodes;
    private readonly bool isExact;
    private readonly Lazy<double[]>[] rates;

    internal NodeTests(Estimates estimates, int[] positions)
    {
        (nulls, observed, isExact) = (estimates.NullTally!.NodeNulls!, estimates.ObservedTally!, estimates.IsNullExact);
        (this.positions, nodes) = (positions, estimates.Design.Nodes.Length);
        rates =
        [
            .. estimates.Sizes.Select(
                (_, target) =>
                    new Lazy<double[]>(() =>
                        FalseDiscovery.Adjust(Enumerable.Range(target * nodes, nodes).Select(TwoSided))
                    )
            ),
        ];
    }

    /// <summary>The node's time over its own mean time in the shuffles: 1 where there is no segregation.</summary>
    public double Local(int node, int target) =>
        At(node, target) is >= 0 and int at
            ? Estimates.Normalise(
                observed.NodeSteps[at] / observed.TargetSamples[target],
                nulls[at].Steps / nulls[at].Timed
            )
            : double.NaN;

    /// <summary>The two-sided p-value of that time; for class counts, of the annealed time.</summary>
    public double P(int node, int target) => At(node, target) is >= 0 and int at ? TwoSided(at) : double.NaN;

    /// <summary><see cref="P"/> with the false discovery rate controlled over all nodes, for this one target.</summary>
    public double Q(int node, int target) =>
        At(node, target) is >= 0 and int at ? rates[target].Value[at % nodes] : double.NaN;

    /// <summary>1 if the tested time is above that of most shuffles, −1 if it is below, and else 0.</summary>
    public int Side(int node, int target) =>
        At(node, target) is >= 0 and int at ? Math.Sign(nulls[at].AtMost - nulls[at].AtLeast) : 0;

    private double TwoSided(int at) =>
        Math.Min(1, 2 * Significance.PValue(Math.Min(nulls[at].AtLeast, nulls[at].AtMost), nulls[at].Tested, isExact));

    private int At(int node, int target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)node, (uint)positions.Length, nameof(node));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)target, (uint)rates.Length, nameof(target));
        return positions[node] < 0 ? -1 : (target * nodes) + positions[node];
    }
}
