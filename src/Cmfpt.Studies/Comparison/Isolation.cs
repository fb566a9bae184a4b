using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>
/// How far each node is from the classes that are not its own: the mean of its times to them. A node with class counts
/// weights class β by 1 − its share of β. With two classes, this is the time to the other one.
/// </summary>
public sealed class Isolation
{
    private Isolation(PassageResult result)
    {
        int[] classes = [.. Enumerable.Range(0, result.Classes.Count)];

        // Means over different sets of classes could not be compared, so one infinite null rules out all of T̃.
        IsNormalised =
            classes.All(source => classes.All(target => !double.IsInfinity(result.TauNull[source, target])))
            && result.Permutations > 0;
        Values = Array.AsReadOnly([
            .. result.Nodes.Select((node, kept) => result.Membership.ClassOf(kept) < 0 ? double.NaN : Mean(node, kept)),
        ]);

        double Mean(int node, int kept)
        {
            double sum = 0,
                weights = 0;
            foreach (int target in classes)
            {
                double weight = 1 - result.Membership.Share(kept, target);
                double time = IsNormalised ? result.NormalisedNodeTime(node, target) : result.NodeTime(node, target);
                if (weight > 0 && !double.IsNaN(time))
                {
                    (sum, weights) = (sum + (weight * time), weights + weight);
                }
            }

            return sum / weights;
        }
    }

    /// <summary>Whether the values are means of T̃. They are in steps where the null was skipped or is infinite.</summary>
    public bool IsNormalised { get; }

    /// <summary>
    /// The value for each of <see cref="PassageResult.Nodes"/>. NaN without a class, or with no other class.
    /// </summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The isolation of every node of a result.</summary>
    public static Isolation Of(PassageResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(result);
    }
}
