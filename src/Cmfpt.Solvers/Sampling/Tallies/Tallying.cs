using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>Turns a block's sums into a <see cref="Tally"/>.</summary>
/// <remarks>
/// Each sample gives each pair of classes two numbers (a, b), and the mean is estimated as Σa / Σb.
/// <list type="bullet">
/// <item>For class counts, a sums the times of the source nodes and b their weights: τ pools all (realisation, node) pairs.
/// For fixed classes, a is the sample's τ and b = 1.</item>
/// <item>In the null model all labelled nodes outside the target are alike, so off the diagonal their common mean time
/// stands in for that of the source class, with far less variance.</item>
/// <item>On the null's diagonal for fixed classes, b is instead a control variate of known mean.</item>
/// </list>
/// </remarks>
internal static class Tallying
{
    /// <summary>The first samples of a series that are kept whole.</summary>
    public static int KeptSamples(int classes) => Math.Min(1024, (1 << 19) / (classes * classes));

    /// <summary>Which tails of the observed τ a sample falls in. Values within their error bounds are in both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (bool AtLeast, bool AtMost) Tails(double sample, double observed, double slack) =>
        (sample >= observed * Math.Max(1 - slack, double.Epsilon), sample <= observed * (1 + slack));

    /// <summary>The relative gap within which two values tie: their solves' bounds, and the rounding of their means.</summary>
    public static double Slack(double bound, double otherBound, int nodes) =>
        bound + otherBound + (4.0 * (nodes + 4) * Block.Roundoff);

    /// <param name="sums">The block.</param>
    /// <param name="design">The analysis.</param>
    /// <param name="series">The block's series.</param>
    /// <param name="firstSample">The number of its first sample.</param>
    /// <param name="observed">The observed series if it is complete and this is the null, for p-values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tally Of(BlockSums sums, Design design, Series series, int firstSample, Tally? observed)
    {
        int classes = design.Classes.Names.Count,
            samples = sums.Samples;
        bool pools = series == Series.Null && design.PoolsSources,
            hasCounts = design.HasCounts;
        double slack = Slack(sums.Record.ErrorBound, observed?.Record.ErrorBound ?? 0, design.Classes.NodeCount);
        var pairs = new PairTally[classes * classes];
        double[] present = new double[classes];
        var kept = new PairSample[Math.Clamp(KeptSamples(classes) - firstSample, 0, samples)][];
        for (int sample = 0; sample < kept.Length; sample++)
        {
            kept[sample] = new PairSample[pairs.Length];
        }

        Span<(double, double)> estimator = stackalloc (double, double)[samples],
            plain = stackalloc (double, double)[samples];
        Span<double> pooled = stackalloc double[samples];
        for (int target = 0; target < classes; target++)
        {
            for (int sample = 0; sample < samples; sample++)
            {
                present[target] += sums.IsPresent(sample, target) ? 1 : 0;
                pooled[sample] = pools ? MeanOutside(sums, sample, target, classes) : 0;
            }

            for (int source = 0; source < classes; source++)
            {
                int pair = (source * classes) + target;
                double seen = observed?.Pairs[pair].Ratio ?? double.NaN,
                    squares = 0;
                long infinite = 0,
                    defined = 0,
                    atLeast = 0,
                    atMost = 0;
                for (int sample = 0; sample < samples; sample++)
                {
                    bool isPresent = sums.IsPresent(sample, target);
                    double weight = sums.Weight(sample, source),
                        tau = isPresent ? sums.Steps(sample, source, target) / weight : double.NaN;
                    double a = pools && source != target && isPresent ? pooled[sample] : tau,
                        b = 1;
                    if (hasCounts && isPresent)
                    {
                        (a, b) = (weight > 0 ? a * weight : 0, weight);
                    }
                    else if (design.HasControl(series, source, target))
                    {
                        b = sums.Control(sample, target);
                    }

                    (estimator[sample], plain[sample]) = ((a, b), (tau, 0));
                    squares += double.IsNaN(tau) ? 0 : sums.Squares(sample, source, target) / (hasCounts ? 1 : weight);
                    var (isAtLeast, isAtMost) = Tails(tau, seen, slack);
                    infinite += double.IsInfinity(a) ? 1 : 0;
                    (defined, atLeast, atMost) = (
                        defined + (double.IsNaN(tau) ? 0 : 1),
                        atLeast + (isAtLeast ? 1 : 0),
                        atMost + (isAtMost ? 1 : 0)
                    );
                    if (sample < kept.Length)
                    {
                        kept[sample][pair] = new(tau, a, b);
                    }
                }

                pairs[pair] = new(
                    Moments.Of(estimator),
                    Moments.Of(plain),
                    squares,
                    infinite,
                    defined,
                    atLeast,
                    atMost
                );
            }
        }

        return new(samples, sums.Record, pairs, present, sums.NodeSteps, sums.NodeSquares, kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MeanOutside(BlockSums sums, int sample, int target, int classes)
    {
        double steps = 0,
            weight = 0;
        for (int source = 0; source < classes; source++)
        {
            steps += source == target ? 0 : sums.Steps(sample, source, target);
            weight += source == target ? 0 : sums.Weight(sample, source);
        }

        return steps / weight;
    }
}
