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
/// <item>On the null's diagonal for fixed classes, b is instead the one control of format 1, which serves when some of
/// the samples are of that format and so lack the others.</item>
/// </list>
/// </remarks>
internal sealed class Tallying
{
    private readonly BlockSums sums;
    private readonly Design design;
    private readonly Series series;
    private readonly int classes;

    // If the sources are pooled, the sums of the times and of the weights outside each [target][lane].
    private readonly double[]? outside,
        outsideWeights;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tallying(BlockSums sums, Design design, Series series)
    {
        (this.sums, this.design, this.series, classes) = (sums, design, series, design.Classes.Names.Count);
        if (series == Series.Null && design.PoolsSources)
        {
            (outside, outsideWeights) = (new double[classes * Block.Lanes], new double[classes * Block.Lanes]);
            for (int at = 0; at < outside.Length; at++)
            {
                var (target, sample) = Math.DivRem(at, Block.Lanes);
                for (int source = 0; source < classes && sample < sums.Samples; source++)
                {
                    outside[at] += source == target ? 0 : sums.Steps(sample, source, target);
                    outsideWeights[at] += source == target ? 0 : sums.Weight(sample, source);
                }
            }
        }
    }

    /// <param name="sums">The block.</param>
    /// <param name="design">The analysis.</param>
    /// <param name="series">The block's series.</param>
    /// <param name="firstSample">The number of its first sample.</param>
    /// <param name="tested">What it is set against, if it is of the null model.</param>
    public static Tally Of(BlockSums sums, Design design, Series series, int firstSample, Baseline? tested) =>
        new Tallying(sums, design, series).Add(firstSample, tested);

    private static T[][] Rows<T>(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new T[length])];

    private Tally Add(int firstSample, Baseline? tested)
    {
        var means = new MeanTally[classes * design.Slots(series)];
        var controls = new SampleControls(sums, design.HasCounts ? outside : null);
        int[] targets = [.. Enumerable.Range(0, classes)];
        Batches[] batches = Array.ConvertAll(targets, target => Column(target, controls, means));
        int keeps = Math.Min(1024, (1 << 19) / (classes * classes)) - firstSample;
        double[][] kept = Rows<double>(tested is null ? 0 : Math.Clamp(keeps, 0, sums.Samples), classes * classes);

        // The largest z of a shuffle is known only if it was solved for every class.
        float[][] logs = Rows<float>(tested is null || sums.Stopped.Count > 0 ? 0 : sums.Samples, classes * classes);
        double slack = PairTest.Slack(sums.Record.ErrorBound, tested?.ErrorBound ?? 0, design.Classes.NodeCount);
        return new(
            sums.Samples,
            sums.Record,
            means,
            design.IsSampled(series)
                ? Test(sums, design.HasCounts ? null : tested, slack, kept, design.HasCounts ? [] : logs)
                : [],
            Array.ConvertAll(targets, target => sums.Stopped.Contains(target) ? 0 : sums.Samples),
            Array.ConvertAll(
                targets,
                target => (double)Enumerable.Range(0, sums.Samples).Count(sample => sums.IsPresent(sample, target))
            ),
            sums.NodeSteps,
            sums.NodeSquares,
            kept,
            batches
        )
        {
            Annealed = sums.Annealed is null ? null : Test(sums.Annealed, tested, slack, [], logs),
            Maxima = tested is null ? null : new(Maxima.GroupSizeFor(design), logs.Length, logs, [], [], [], slack),
            NodeNulls = sums.NodeNulls,
        };
    }

    /// <summary>Tallies the means of one target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Batches Column(int target, SampleControls controls, MeanTally[] means)
    {
        int slots = design.Slots(series),
            samples = sums.Stopped.Contains(target) ? 0 : sums.Samples,
            most = Batches.MostFor(classes, slots),
            size = Math.Max(1, Batches.SizeFor(samples, most));
        double[][] batches = Rows<double>(
            design.IsSampled(series) ? (samples + size - 1) / size : 0,
            (2 * slots) + controls.Count
        );
        Span<(double, double)> estimator = stackalloc (double, double)[samples];
        for (int slot = 0; slot < slots; slot++)
        {
            int source =
                !design.SharesMeans(series) ? slot
                : slot == 1 ? target
                : (target + 1) % classes;
            var (squares, infinite) = (0.0, 0);
            for (int sample = 0; sample < samples; sample++)
            {
                var (a, b, square) = Of(sample, source, target);
                estimator[sample] = (a, design.HasControl(series, source, target) ? sums.Control(sample, target) : b);
                (squares, infinite) = (squares + square, infinite + (double.IsInfinity(a) ? 1 : 0));
                if (batches.Length > 0 && double.IsFinite(a))
                {
                    batches[sample / size][2 * slot] += a;
                    batches[sample / size][(2 * slot) + 1] += b;
                }
            }

            means[(target * slots) + slot] = new(Moments.Of(estimator), squares, infinite);
        }

        for (int sample = 0; sample < samples && batches.Length > 0; sample++)
        {
            controls.AddTo(batches[sample / size].AsSpan(2 * slots), sample, target);
        }

        return new(most, [.. batches.Select((_, batch) => Math.Min(size, samples - (batch * size)))], batches);
    }

    /// <summary>One sample's a and b, and the second moment that goes with its a. An a of NaN is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double A, double B, double Square) Of(int sample, int source, int target)
    {
        if (!sums.IsPresent(sample, target))
        {
            return (double.NaN, 1, 0);
        }

        SourceAverages? averages = source == target ? null : sums.Averages;
        int at = (target * Block.Lanes) + sample;
        double weight = averages?.Sum(0, sample, source, target) ?? sums.Weight(sample, source),
            square = averages?.Sum(2, sample, source, target) ?? sums.Squares(sample, source, target),
            mean = outside is not null && source != target
                ? outside[at] / outsideWeights![at]
                : (averages?.Sum(1, sample, source, target) ?? sums.Steps(sample, source, target)) / weight;
        return !design.HasCounts ? (mean, 1, weight > 0 ? square / weight : 0)
            : weight > 0 ? (mean * weight, weight, square)
            : (0, 0, 0);
    }

    /// <summary>
    /// Sets each sample's own value against the observed one, and keeps it and its logarithm where there is room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PairTest[] Test(BlockSums block, Baseline? observed, double slack, double[][] kept, float[][] logs)
    {
        var tests = new PairTest[classes * classes];
        Span<double> values = stackalloc double[block.Samples];
        for (int target = 0; target < classes; target++)
        {
            for (int source = 0, pair = target; source < classes; source++, pair += classes)
            {
                double seen = observed?.Values[pair] ?? double.NaN;
                for (int sample = 0; sample < values.Length; sample++)
                {
                    values[sample] = block.Mean(sample, source, target);
                    if (sample < kept.Length)
                    {
                        kept[sample][pair] = values[sample];
                    }

                    if (sample < logs.Length)
                    {
                        logs[sample][pair] = (float)Math.Log(values[sample] / seen);
                    }
                }

                tests[pair] = PairTest.Of(values, seen, slack);
            }
        }

        return tests;
    }
}
