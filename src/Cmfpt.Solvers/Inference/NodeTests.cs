using System.Runtime.CompilerServices;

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

    // False where shuffles were saved in format 2, which has no pool. Each node's own p then stands in.
    private readonly bool isPooled;

    // By target, and found when first read. Nodes in one bin share their values, so these are by bin; but without a
    // pool the rates are by node.
    private readonly Lazy<CentredScores[]>[] centred;
    private readonly Lazy<double[]>[] rates,
        crossingP;
    private readonly Lazy<PooledNull> crossings;

    internal NodeTests(Estimates estimates, int[] positions, double[] tested)
    {
        this.tested = tested;
        (nulls, observed) = ([.. estimates.NullTests.Targets.OfType<TargetTestSums>()], estimates.ObservedSums!);
        (this.positions, nodes, isExact) = (positions, estimates.Design.Nodes.Length, estimates.IsNullExact);
        isPooled = Array.TrueForAll(nulls, target => target.Pool is not null);
        centred = ByTarget(target => CentredScores.Of(nulls[target].Pool!, isExact));
        crossings = new(() => new(Array.ConvertAll(centred, sides => sides.Value[0])));
        crossingP = ByTarget(target => centred[target].Value[0].P(crossings.Value));
        rates = ByTarget(Rates);
    }

    /// <summary>
    /// The least q that these shuffles could give a node which alone is far from a class. Where that is above a test's
    /// level, finding no node says little.
    /// </summary>
    public double LeastQ =>
        isPooled
            ? nulls.Max(target => 1 / PooledNull.FarShare / ((target.Pool!.Counts.Sum() / nodes) + (isExact ? 0 : 1)))
            : Math.Min(1, 2.0 * nodes / (nulls.Min(target => target.Timed) + 1));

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
                nulls[target].Nodes!.Sums.High(at)
                    / (nulls[target].Annealed is null || tested.Length > 0
                        ? TailsOf(at, target).Tested
                        : nulls[target].Timed)
            )
            : double.NaN;

    /// <summary>The two-sided p-value of that time; for class counts, of the annealed time.</summary>
    public double P(int node, int target) =>
        At(node, target) is >= 0 and int at ? TwoSided(TailsOf(at, target)) : double.NaN;

    /// <summary>
    /// The two-sided p-value of the time to a class that is not the node's own, among all such times of all nodes in
    /// all shuffles, each as the z of its logarithm. It is far finer than <see cref="P"/>, but holds its level only on
    /// average over the nodes and classes: use it for a false discovery rate.
    /// </summary>
    public double PooledP(int node, int target) =>
        At(node, target) is not (>= 0 and int at) ? double.NaN
        : !isPooled ? P(node, target)
        : BinOf(at, target) is < ScorePool.Bins and int bin ? crossingP[target].Value[bin]
        : double.NaN;

    /// <summary>
    /// The q-value of that time, with the false discovery rate controlled over all nodes, for this one target. It rests
    /// on a null that is pooled over the nodes, so it can be less than <see cref="P"/>.
    /// </summary>
    public double Q(int node, int target) =>
        At(node, target) is >= 0 and int at && TailsOf(at, target).Tested > 0
            ? rates[target].Value[isPooled ? BinOf(at, target) : at]
            : double.NaN;

    /// <summary>1 if the tested time is above that of most shuffles, −1 if it is below, and else 0.</summary>
    public int Side(int node, int target) =>
        At(node, target) is >= 0 and int at ? Math.Sign(TailsOf(at, target).AtMost - TailsOf(at, target).AtLeast) : 0;

    private Lazy<T>[] ByTarget<T>(Func<int, T> find) =>
        [.. nulls.Select((_, target) => new Lazy<T>(() => find(target)))];

    private double[] Rates(int target)
    {
        if (!isPooled)
        {
            return FalseDiscovery.Adjust(Enumerable.Range(0, nodes).Select(at => TwoSided(TailsOf(at, target))));
        }

        CentredScores[] sides = centred[target].Value;
        var pool = new PooledNull(sides);
        double[] byBin = [.. sides[0].P(pool), .. sides[1].P(pool)];
        FalseDiscovery.Adjust(byBin, [.. sides[0].Observed, .. sides[1].Observed]);
        return byBin;
    }

    private int BinOf(int at, int target) => nulls[target].Pool!.Observed[at];

    private PermutationTest TailsOf(int at, int target) => nulls[target].Nodes!.Tails(at);

    private double TwoSided(PermutationTest test) => test.PTwoSided(isExact);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int node, int target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)node, (uint)positions.Length, nameof(node));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)target, (uint)rates.Length, nameof(target));
        return positions[node];
    }
}
