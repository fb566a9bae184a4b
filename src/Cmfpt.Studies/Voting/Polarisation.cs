using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>A node of one of two classes, and its time to the other.</summary>
/// <param name="Node">Its number in the graph that was given.</param>
/// <param name="Class">Its own class; for class counts, the one with the largest share.</param>
/// <param name="Time">The mean number of steps to the other class.</param>
/// <param name="NormalisedTime">That time over the null τ between the two classes.</param>
public readonly record struct RankedNode(int Node, string Class, double Time, double NormalisedTime)
{
    /// <summary>The time over the node's own null; NaN unless nodes were tested.</summary>
    public double LocalTime { get; init; } = double.NaN;

    /// <summary>Its two-sided p-value.</summary>
    public double P { get; init; } = double.NaN;

    /// <summary>Its q-value, among the times of all nodes to that class.</summary>
    public double Q { get; init; } = double.NaN;
}

/// <summary>How far two classes A and B are from each other. The values are NaN where the null was skipped.</summary>
public sealed class Polarisation
{
    private readonly Lazy<RankedNode[]> ranking;

    private Polarisation(PassageResult result, int majority, int minority, bool? isTied = null)
    {
        Majority = result.Classes[majority];
        Minority = result.Classes[minority];
        IsTied = isTied ?? result.ClassSizes[majority] == result.ClassSizes[minority];
        Index = Of(tau => IndexOf(tau[majority, minority], tau[minority, majority]));
        Ratio = Of(tau => RatioOf(tau[majority, minority], tau[minority, majority]));
        IsApart = Math.Max(result.PGreater[majority, minority], result.PGreater[minority, majority]) <= 0.05 / 2;
        IsErrorTrusted = result.IsErrorTrusted(majority, minority) && result.IsErrorTrusted(minority, majority);
        ranking = new(() => Rank(result, majority, minority));

        Estimate Of(Func<ClassMatrix, double> index) => new(index(result.TauNormalised), result.StandardErrorOf(index));
    }

    /// <summary>The class with more nodes, or in a legislature more seats; on a tie, the one named first.</summary>
    public string Majority { get; }

    /// <summary>The other class.</summary>
    public string Minority { get; }

    /// <summary>Whether the two classes are the same size, so that neither is really the majority.</summary>
    public bool IsTied { get; }

    /// <summary>
    /// (τ̃_AB + τ̃_BA) / 2: 1 if the classes mix as they would by chance, and more as they keep apart.
    /// </summary>
    public Estimate Index { get; }

    /// <summary>Whether the standard errors of both times between the classes can be trusted.</summary>
    public bool IsErrorTrusted { get; }

    /// <summary>Whether both times between the classes are above chance, by two-sided tests at the 5% level.</summary>
    public bool IsApart { get; }

    /// <summary>
    /// τ̃ from the majority to the minority, over τ̃ back. The majority's size alone can put it above 1.
    /// </summary>
    public Estimate Ratio { get; }

    /// <summary>
    /// The nodes of both classes, farthest from the other class first. The order is by local time where nodes were tested,
    /// else by normalised time, and by plain time where that is undefined.
    /// </summary>
    public IReadOnlyList<RankedNode> Ranking => ranking.Value;

    /// <summary>The polarisation between any two classes of a result.</summary>
    /// <exception cref="InvalidInputException">A class is not in the result, or the two are the same.</exception>
    public static Polarisation Between(PassageResult result, string first, string second)
    {
        ArgumentNullException.ThrowIfNull(result);
        int one = result.Tau.IndexOf(first),
            other = result.Tau.IndexOf(second);
        if (one == other)
        {
            throw new InvalidInputException(
                $"Polarisation needs two different classes, not \"{first}\" twice. "
                    + $"The classes are {List(result.Classes, 50)}."
            );
        }

        return result.ClassSizes[one] >= result.ClassSizes[other] ? new(result, one, other) : new(result, other, one);
    }

    internal static Polarisation Among(PassageResult result, Seats seats) =>
        new(result, result.Tau.IndexOf(seats.Majority), result.Tau.IndexOf(seats.Minority), seats.IsTied);

    /// <summary><see cref="Index"/>, given τ̃ from the majority and τ̃ back.</summary>
    internal static double IndexOf(double there, double back) => (there + back) / 2;

    /// <summary><see cref="Ratio"/>, likewise.</summary>
    internal static double RatioOf(double there, double back) => there / back;

    private static RankedNode[] Rank(PassageResult result, int one, int other)
    {
        var (classes, tests) = (result.Membership, result.NodeTests);
        int[] nodes = [.. result.Nodes],
            order = LargeArrays.Unset<int>(nodes.Length);
        int count = 0;
        bool isNormalised = true;
        for (int kept = 0; kept < nodes.Length; kept++)
        {
            if (classes.ClassOf(kept) is var own && (own == one || own == other))
            {
                order[count++] = kept;
                isNormalised &= !double.IsNaN(result.NormalisedNodeTime(nodes[kept], TargetOf(kept)));
            }
        }

        // A node that no shuffle left outside the target has no local time, and goes last.
        Func<int, int, double> timeOf =
            !isNormalised ? result.NodeTime
            : tests is null ? result.NormalisedNodeTime
            : tests.Local;
        double[] times = LargeArrays.Unset<double>(count);
        for (int at = 0; at < count; at++)
        {
            times[at] = timeOf(nodes[order[at]], TargetOf(order[at]));
        }

        SortFalling(times, order);

        // The nodes are read in their own order, which is that of memory.
        int[] places = LargeArrays.Filled(nodes.Length, -1);
        for (int place = 0; place < count; place++)
        {
            places[order[place]] = place;
        }

        var ranking = new RankedNode[count];
        for (int kept = 0; kept < nodes.Length; kept++)
        {
            if (places[kept] >= 0)
            {
                ranking[places[kept]] = Ranked(nodes[kept], result.Classes[classes.ClassOf(kept)], TargetOf(kept));
            }
        }

        return ranking;

        int TargetOf(int kept) => classes.ClassOf(kept) == one ? other : one;

        RankedNode Ranked(int node, string own, int target) =>
            new(node, own, result.NodeTime(node, target), result.NormalisedNodeTime(node, target))
            {
                LocalTime = tests?.Local(node, target) ?? double.NaN,
                P = tests?.P(node, target) ?? double.NaN,
                Q = tests?.Q(node, target) ?? double.NaN,
            };
    }

    /// <summary>Sorts the first nodes by falling time, with NaN last. Those that tie stay in rising order.</summary>
    private static void SortFalling(double[] times, int[] nodes)
    {
        Array.Sort(times, nodes, 0, times.Length);
        for (int first = 0, end = 1; first < times.Length; end++)
        {
            if (end == times.Length || !times[end].Equals(times[first]))
            {
                Array.Sort(nodes, first, end - first);
                Array.Reverse(nodes, first, end - first);
                first = end;
            }
        }

        Array.Reverse(nodes, 0, times.Length);
    }
}
