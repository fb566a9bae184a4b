namespace Cmfpt.Solvers;

/// <summary>
/// Each node's time to each class against that node's own null, so that where it lies in the graph does not count. A
/// node with one class is set against the shuffles that leave it outside the target, or inside for its own class. Nodes
/// are numbered as before trimming, and NaN is undefined.
/// </summary>
public sealed class NodeTests
{
    private readonly TargetTestSums[] nulls;
    private readonly SampleSums observed;
    private readonly double[] tested;
    private readonly int[] positions;
    private readonly int nodes;
    private readonly bool isExact;
    private readonly Lazy<double[]>[] rates;

    internal NodeTests(Estimates estimates, int[] positions, double[] tested)
    {
        this.tested = tested;
        (nulls, observed) = ([.. estimates.NullTests.Targets.OfType<TargetTestSums>()], estimates.ObservedSums!);
        (this.positions, nodes, isExact) = (positions, estimates.Design.Nodes.Length, estimates.IsNullExact);
        rates = Array.ConvertAll(
            nulls,
            target => new Lazy<double[]>(() => FalseDiscovery.Adjust(target.Nodes!.Tails.Select(TwoSided)))
        );
    }

    /// <summary>
    /// The node's time over its own mean time in the shuffles: 1 where there is no segregation. Where residents are
    /// shuffled, both are annealed times.
    /// </summary>
    public double Local(int node, int target) =>
        At(node, target) is >= 0 and int at
            ? Estimates.Normalise(
                tested.Length > 0
                    ? tested[(target * nodes) + at]
                    : observed.Nodes.Steps[(target * nodes) + at] / observed.TargetSamples[target],
                nulls[target].Nodes!.Sums[at].High
                    / (nulls[target].Annealed is null || tested.Length > 0
                        ? TailsOf(at, target).Tested
                        : nulls[target].Timed)
            )
            : double.NaN;

    /// <summary>The two-sided p-value of that time; for class counts, of the annealed time.</summary>
    public double P(int node, int target) =>
        At(node, target) is >= 0 and int at ? TwoSided(TailsOf(at, target)) : double.NaN;

    /// <summary><see cref="P"/> with the false discovery rate controlled over all nodes, for this one target.</summary>
    public double Q(int node, int target) =>
        At(node, target) is >= 0 and int at ? rates[target].Value[at] : double.NaN;

    /// <summary>1 if the tested time is above that of most shuffles, −1 if it is below, and else 0.</summary>
    public int Side(int node, int target) =>
        At(node, target) is >= 0 and int at ? Math.Sign(TailsOf(at, target).AtMost - TailsOf(at, target).AtLeast) : 0;

    private PermutationTest TailsOf(int at, int target) => nulls[target].Nodes!.Tails[at];

    private double TwoSided(PermutationTest test) => test.PTwoSided(isExact);

    private int At(int node, int target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)node, (uint)positions.Length, nameof(node));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)target, (uint)rates.Length, nameof(target));
        return positions[node];
    }
}
