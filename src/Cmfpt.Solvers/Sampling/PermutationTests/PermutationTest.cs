using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The values that cannot be told from an observed one.</summary>
internal readonly record struct Ties(double Low, double High)
{
    /// <summary>The relative gap within which two means tie: their solves' bounds, and their rounding.</summary>
    public static double Slack(double bound, double otherBound, int nodes) =>
        bound + otherBound + (4.0 * (nodes + 4) * Block.Roundoff);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Ties Around(double observed, double slack) =>
        new(observed * Math.Max(1 - slack, double.Epsilon), observed * (1 + slack));
}

/// <summary>
/// Where the shuffled values of any statistic lie against its observed one. Ties are in both tails, and the tests of
/// different shuffles add up. p = (1 + shuffles at least as extreme) / (1 + shuffles), or the plain share of an exact
/// null.
/// </summary>
/// <param name="Tested">The shuffles that had a value.</param>
/// <param name="AtLeast">Those in which it was at least the observed one.</param>
/// <param name="AtMost">Those in which it was at most that.</param>
internal readonly record struct PermutationTest(int Tested, int AtLeast, int AtMost)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PermutationTest operator +(PermutationTest left, PermutationTest right) =>
        new(left.Tested + right.Tested, left.AtLeast + right.AtLeast, left.AtMost + right.AtMost);

    public static PermutationTest Of(Ties observed, ReadOnlySpan<double> shuffled)
    {
        var (tested, atLeast, atMost) = (0, 0, 0);
        foreach (double value in shuffled)
        {
            tested += double.IsNaN(value) ? 0 : 1;
            atLeast += value >= observed.Low ? 1 : 0;
            atMost += value <= observed.High ? 1 : 0;
        }

        return new(tested, atLeast, atMost);
    }

    public double PGreater(bool isExact) => P(AtLeast, isExact);

    public double PLess(bool isExact) => P(AtMost, isExact);

    public double PTwoSided(bool isExact) => Math.Min(1, 2 * P(Math.Min(AtLeast, AtMost), isExact));

    private double P(double extreme, bool isExact) =>
        Tested == 0 ? double.NaN
        : isExact ? extreme / Tested
        : (1 + extreme) / (1.0 + Tested);
}
