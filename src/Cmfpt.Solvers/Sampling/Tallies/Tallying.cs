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

    /// <param name="sums">The block.</param>
    /// <param name="design">The analysis.</param>
    /// <param name="series">The block's series.</param>
    /// <param name="firstSample">The number of its first sample.</param>
    /// <param name="tested">What it is set against, if it is of the null model.</param>
    public static Tally Of(BlockSums sums, Design design, Series series, int firstSample, Baseline? tested)
    {
        Tally tally = Means(sums, design, series, firstSample);
        return tested is null ? tally : WithTests(tally, sums, design, tested);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Tally Means(BlockSums sums, Design design, Series series, int firstSample)
    {
        int classes = design.Classes.Names.Count,
            samples = sums.Samples,
            batchSize = Batches.SizeFor(samples, classes * classes);
        bool pools = series == Series.Null && design.PoolsSources,
            hasCounts = design.HasCounts;
        var pairs = new PairTally[classes * classes];
        double[] present = new double[classes];
        double[][] kept = Rows<double>(
            series == Series.Null ? Math.Clamp(KeptSamples(classes) - firstSample, 0, samples) : 0,
            pairs.Length
        );
        BatchSum[][] batches = Rows<BatchSum>(
            design.IsSampled(series) ? (samples + batchSize - 1) / batchSize : 0,
            pairs.Length
        );

        Span<(double, double)> estimator = stackalloc (double, double)[samples];
        Span<double> pooled = stackalloc double[samples],
            plain = stackalloc double[samples];
        for (int target = 0; target < classes; target++)
        {
            for (int sample = 0; sample < samples; sample++)
            {
                present[target] += sums.IsPresent(sample, target) ? 1 : 0;
                pooled[sample] = pools ? MeanOutside(sums, sample, target, classes) : 0;
            }

            for (int source = 0; source < classes; source++)
            {
                var (pair, squares, infinite, defined) = ((source * classes) + target, 0.0, 0, 0);
                for (int sample = 0; sample < samples; sample++)
                {
                    bool isPresent = sums.IsPresent(sample, target);
                    double weight = sums.Weight(sample, source),
                        tau = sums.Mean(sample, source, target);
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

                    (estimator[sample], plain[sample]) = ((a, b), tau);
                    squares += double.IsNaN(tau) ? 0 : sums.Squares(sample, source, target) / (hasCounts ? 1 : weight);
                    (infinite, defined) = (
                        infinite + (double.IsInfinity(a) ? 1 : 0),
                        defined + (double.IsNaN(tau) ? 0 : 1)
                    );
                    if (sample < kept.Length)
                    {
                        kept[sample][pair] = tau;
                    }

                    if (batches.Length > 0 && double.IsFinite(a))
                    {
                        ref BatchSum sum = ref batches[sample / batchSize][pair];
                        sum = new(sum.A + a, sum.B + b, sum.Count + 1);
                    }
                }

                pairs[pair] = new(Moments.Of(estimator), Spread.Of(plain), squares, infinite, defined);
            }
        }

        int[] sizes = [.. batches.Select((_, batch) => Math.Min(batchSize, samples - (batch * batchSize)))];
        return new(samples, sums.Record, pairs, present, sums.NodeSteps, sums.NodeSquares, kept, new(sizes, batches));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Tally WithTests(Tally tally, BlockSums sums, Design design, Baseline observed)
    {
        int classes = design.Classes.Names.Count;
        double slack = PairTest.Slack(tally.Record.ErrorBound, observed.ErrorBound, design.Classes.NodeCount);
        var tests = new PairTest[classes * classes];
        float[][] logs = Rows<float>(sums.Samples, tests.Length);
        Span<double> values = stackalloc double[sums.Samples];
        BlockSums tested = sums.Annealed ?? sums;
        for (int pair = 0; pair < tests.Length; pair++)
        {
            for (int sample = 0; sample < values.Length; sample++)
            {
                values[sample] = tested.Mean(sample, pair / classes, pair % classes);
                logs[sample][pair] = (float)Math.Log(values[sample] / observed.Values[pair]);
            }

            tests[pair] = PairTest.Of(values, observed.Values[pair], slack);
        }

        return tally with
        {
            Tests = tests,
            Maxima = new(Maxima.GroupSizeFor(design), logs, [], [], [], slack),
            NodeNulls = sums.NodeNulls,
        };
    }

    private static T[][] Rows<T>(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new T[length])];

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
