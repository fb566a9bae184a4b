using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The observed value of each pair that shuffles are set against, and its relative error.
/// </summary>
internal sealed record ObservedStatistic(double[] Values, double ErrorBound);

/// <summary>What some shuffles say of the tested value of one pair: τ, or for class counts the annealed time.</summary>
/// <param name="Values">The finite values.</param>
/// <param name="Tails">Where all values lie against the observed one.</param>
internal readonly record struct PairTest(Moments Values, Tails Tails)
{
    /// <summary>
    /// The relative gap within which two values tie: their solves' bounds, and the rounding of their means.
    /// </summary>
    public static double Slack(double bound, double otherBound, int nodes) =>
        bound + otherBound + (4.0 * (nodes + 4) * Block.Roundoff);

    /// <summary>Values within the slack of the observed one are in both tails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PairTest Of(ReadOnlySpan<double> values, double observed, double slack)
    {
        var (defined, atLeast, atMost) = (0, 0, 0);
        foreach (double value in values)
        {
            defined += double.IsNaN(value) ? 0 : 1;
            atLeast += value >= observed * Math.Max(1 - slack, double.Epsilon) ? 1 : 0;
            atMost += value <= observed * (1 + slack) ? 1 : 0;
        }

        return new(Moments.Of(values), new(defined, atLeast, atMost));
    }
}
