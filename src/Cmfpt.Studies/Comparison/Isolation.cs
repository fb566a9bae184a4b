using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>What a node's time is measured against.</summary>
public enum NodeScale
{
    /// <summary>Nothing: the null was skipped or is infinite.</summary>
    Steps,

    /// <summary>The null of its class, so that the value also shows where the node lies in the graph.</summary>
    Normalised,

    /// <summary>Its own null, so that 1 is chance.</summary>
    Local,
}

/// <summary>
/// How far each node is from the classes that are not its own: the mean of its times to them. A node with class counts
/// weights class β by 1 − its share of β. With two classes, this is the time to the other one.
/// </summary>
public sealed class Isolation
{
    private readonly PassageResult result;
    private readonly int[] nodes;
    private readonly double[] values;
    private readonly int classes;

    private Isolation(PassageResult result)
    {
        // Means over different sets of classes could not be compared, so one infinite null rules out all of them.
        (this.result, classes) = (result, result.Classes.Count);
        Scale =
            result.Permutations == 0
            || result.Pairs().Any(pair => double.IsInfinity(result.TauNull[pair.Source, pair.Target]))
                ? NodeScale.Steps
            : result.NodeTests is null ? NodeScale.Normalised
            : NodeScale.Local;
        (nodes, values) = ([.. result.Nodes], LargeArrays.Unset<double>(result.Nodes.Count));
        for (int kept = 0; kept < nodes.Length; kept++)
        {
            values[kept] = Mean(kept);
        }

        double[] room = new double[classes];
        Q = FalseDiscovery.Adjust(
            from kept in Enumerable.Range(0, nodes.Length)
            select Scale == NodeScale.Local && !double.IsNaN(values[kept]) ? Simes(kept, room) : double.NaN
        );
    }

    /// <summary>
    /// What <see cref="Values"/> and <see cref="Time"/> are in: the most telling scale that the result has.
    /// </summary>
    public NodeScale Scale { get; }

    /// <summary>
    /// The value for each of <see cref="PassageResult.Nodes"/>. NaN without a class, or with no other class.
    /// </summary>
    public IReadOnlyList<double> Values => values;

    /// <summary>
    /// For each of them, the q-value that some time to another class is beyond chance, on the side of 1 that its value
    /// is on. NaN unless the scale is local.
    /// </summary>
    public IReadOnlyList<double> Q { get; }

    /// <summary>The isolation of every node of a result.</summary>
    public static Isolation Of(PassageResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(result);
    }

    /// <summary>The time from a node, numbered as before trimming, to one class.</summary>
    public double Time(int node, int target) =>
        Scale switch
        {
            NodeScale.Local => result.NodeTests!.Local(node, target),
            NodeScale.Normalised => result.NormalisedNodeTime(node, target),
            _ => result.NodeTime(node, target),
        };

    private double Mean(int kept)
    {
        double sum = 0,
            weights = 0;
        for (int target = 0, end = result.Membership.ClassOf(kept) < 0 ? 0 : classes; target < end; target++)
        {
            double weight = 1 - result.Membership.Share(kept, target),
                time = weight > 0 ? Time(nodes[kept], target) : double.NaN;
            (sum, weights) = double.IsNaN(time) ? (sum, weights) : (sum + (weight * time), weights + weight);
        }

        return sum / weights;
    }

    /// <summary>Simes' p-value over the other classes. A class on the other side of chance is no evidence.</summary>
    private double Simes(int kept, Span<double> p)
    {
        var (tests, node, side) = (result.NodeTests!, nodes[kept], values[kept] > 1 ? 1 : -1);
        int count = 0;
        for (int target = 0; target < p.Length; target++)
        {
            if (result.Membership.Share(kept, target) < 1)
            {
                p[count++] = tests.Side(node, target) == side ? tests.PooledP(node, target) : 1;
            }
        }

        p[..count].Sort();
        double least = 1;
        for (int rank = 1; rank <= count; rank++)
        {
            least = Math.Min(least, p[rank - 1] * count / rank);
        }

        return least;
    }
}
