namespace Cmfpt.Studies;

/// <summary>What a test between groups permutes.</summary>
public enum GroupDesign
{
    /// <summary>Each unit is in one group, and the groups are dealt anew among the units.</summary>
    Between,

    /// <summary>Each unit is in several groups, which are dealt anew within it.</summary>
    Within,

    /// <summary>Pairs of groups differ in design, so each has its own test, and the least p is allowed for.</summary>
    Mixed,
}

/// <summary>A two-sided permutation test between groups.</summary>
public sealed class GroupTest
{
    internal GroupTest() { }

    /// <summary>What was permuted.</summary>
    public GroupDesign Design { get; internal init; }

    /// <summary>The share of the arrangements, the observed one among them, that part the groups as much.</summary>
    public double P { get; internal init; }

    /// <summary>The least p of any of the arrangements. With few units it is above 0.05.</summary>
    public double LeastP { get; internal init; }

    /// <summary>The number of arrangements that were gone through.</summary>
    public int Arrangements { get; internal init; }

    /// <summary>Whether those are all that there are.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>From a statistic of each arrangement, the observed one first.</summary>
    internal static GroupTest Of(GroupDesign design, double[] statistics, bool isExact) =>
        new()
        {
            Design = design,
            P = ShareFrom(statistics[0], statistics),
            LeastP = ShareFrom(statistics.Max(), statistics),
            Arrangements = statistics.Length,
            IsExact = isExact,
        };

    /// <summary>The statistics have no unit, and those that differ by rounding alone are ties, which count.</summary>
    internal static double ShareFrom(double least, double[] statistics) =>
        statistics.Count(value => value >= (least * (1 - 1e-9)) - 1e-12) / (double)statistics.Length;
}
