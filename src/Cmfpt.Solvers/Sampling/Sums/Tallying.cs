using System.Buffers;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>Turns a block's sums into a <see cref="SampleSums"/>, a target at a time and on any threads.</summary>
/// <remarks>
/// Each sample gives each pair of classes two numbers (a, b), and the mean is estimated as Σa / Σb.
/// <list type="bullet">
/// <item>For class counts, a sums the times of the source nodes and b their weights: τ pools all (realisation, node) pairs.
/// For fixed classes, a is the sample's τ and b = 1.</item>
/// <item>In the null model all labelled nodes outside the target are alike, so off the diagonal their common mean time
/// stands in for that of the source class, with far less variance.</item>
/// </list>
/// </remarks>
internal sealed class Tallying
{
    private readonly BlockSums sums;
    private readonly Design design;
    private readonly Series series;
    private readonly ObservedStatistic? tested;
    private readonly int classes,
        block;
    private readonly RatioSums[] means;
    private readonly double[] given;
    private readonly Batches[] batches;
    private readonly double[][] kept;
    private readonly float[][] logs;

    // If the sources are pooled, the sums of the times and of the weights outside each [target][lane].
    private readonly double[]? outside,
        outsideWeights;

    /// <param name="sums">The block.</param>
    /// <param name="design">The analysis.</param>
    /// <param name="series">The block's series.</param>
    /// <param name="block">Its number.</param>
    /// <param name="tested">What it is set against, if it is of the null model.</param>
    public Tallying(BlockSums sums, Design design, Series series, int block, ObservedStatistic? tested)
    {
        (this.sums, this.design, this.series, this.block, this.tested) = (sums, design, series, block, tested);
        classes = design.Classes.Names.Count;
        means = new RatioSums[design.Limit(series) > 0 ? classes * design.Layout(series).Slots : 0];
        given = new double[
            design.Limit(series) > 0 ? 0 : classes * classes * (design.HasSecondMoments(series) ? 2 : 1)
        ];
        batches = new Batches[classes];
        int keeps = Math.Min(1024, (1 << 19) / (classes * classes)) - (block * Block.Lanes);
        kept = Rows<double>(tested is null ? 0 : Math.Clamp(keeps, 0, sums.Samples), classes * classes);

        // The largest z of a shuffle is known only if it was solved for every class.
        logs = Rows<float>(tested is null || sums.Stopped.Count > 0 ? 0 : sums.Samples, classes * classes);
        if (series == Series.Null && design.PoolsSources)
        {
            (outside, outsideWeights) = (new double[classes * Block.Lanes], new double[classes * Block.Lanes]);
        }
    }

    public BlockSums Sums => sums;

    /// <summary>Tallies a target that has been solved, and enters its tests in a ledger.</summary>
    public void Add(int target, ReadOnlySpan<NodeNull> nodes, TestAccumulator ledger)
    {
        PairTest[] tests = ArrayPool<PairTest>.Shared.Rent(2 * classes);
        Span<PairTest> plain = tests.AsSpan(0, classes),
            annealed = tests.AsSpan(classes, sums.Annealed is null ? 0 : classes);
        Test(sums, target, design.IsRealised ? null : tested, kept, design.IsRealised ? [] : logs, plain);
        if (sums.Annealed is not null)
        {
            Test(sums.Annealed, target, tested, [], logs, annealed);
        }

        ledger.Add(target, block, Present(target), plain, annealed, nodes);
        ArrayPool<PairTest>.Shared.Return(tests);
        batches[target] = Column(target);
    }

    /// <summary>The tally, once every target is solved. The classes as given need no <see cref="Add"/>.</summary>
    public SampleSums Finish()
    {
        var controls = new SampleControls(sums, design.IsRealised ? outside : null);
        int[] targets = [.. Enumerable.Range(0, classes)];
        foreach (int target in targets)
        {
            var (_, sizes, rows) = batches[target] ??= given.Length > 0 ? Given(target) : Column(target);
            for (int sample = 0; sample < sums.Samples && rows.Length > 0; sample++)
            {
                controls.AddTo(rows[sample / sizes[0]].AsSpan(2 * design.Layout(series).Slots), sample, target);
            }
        }

        foreach (double[] sample in sums.Stopped.Count > 0 ? kept : [])
        {
            for (int pair = 0; pair < sample.Length; pair++)
            {
                sample[pair] = sums.Stopped.Contains(pair / classes) ? double.NaN : sample[pair];
            }
        }

        return new(
            sums.Samples,
            sums.Record,
            means,
            Array.ConvertAll(targets, target => sums.Stopped.Contains(target) ? 0 : sums.Samples),
            Array.ConvertAll(targets, target => (double)Present(target)),
            sums.NodeSteps,
            sums.NodeSquares,
            kept,
            batches
        )
        {
            Given = given,
            MaxT = tested is null ? null : MaxT.Of(design, block, logs, Slack(sums.Record.ErrorBound)),
        };
    }

    private static T[][] Rows<T>(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new T[length])];

    private int Present(int target) =>
        Enumerable.Range(0, sums.Samples).Count(sample => sums.IsPresent(sample, target));

    private double Slack(double bound) => Ties.Slack(bound, tested?.ErrorBound ?? 0, design.Classes.NodeCount);

    /// <summary>
    /// Keeps the times to one target of the classes as given, which are no samples and have no batches.
    /// </summary>
    private Batches Given(int target)
    {
        for (int source = 0, at = target * classes; source < classes; source++, at++)
        {
            (given[at], _, double square) = Of(0, source, target);
            if (design.HasSecondMoments(series))
            {
                given[at + (classes * classes)] = square;
            }
        }

        sums.Release(target);
        return new(2, [], []);
    }

    /// <summary>Tallies the means of one target, and leaves room for its controls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Batches Column(int target)
    {
        int slots = design.Layout(series).Slots,
            samples = sums.Stopped.Contains(target) ? 0 : sums.Samples,
            most = Batches.MostFor(classes, slots),
            size = Math.Max(1, Batches.SizeFor(samples, most));
        double[][] rows = Rows<double>(
            (samples + size - 1) / size,
            (2 * slots) + SampleControls.Count(sums.ControlSet, isShared: design.IsRealised && outside is not null)
        );
        for (int sample = 0, at = target * Block.Lanes; sample < samples && outside is not null; sample++, at++)
        {
            for (int source = 0; source < classes; source++)
            {
                outside[at] += source == target ? 0 : sums.Steps(sample, source, target);
                outsideWeights![at] += source == target ? 0 : sums.Weight(sample, source);
            }
        }

        Span<(double, double)> estimator = stackalloc (double, double)[samples];
        for (int slot = 0; slot < slots; slot++)
        {
            int source = design.Layout(series).PairIn(slot, target).Source;
            var (squares, infinite) = (0.0, 0);
            for (int sample = 0; sample < samples; sample++)
            {
                var (a, b, square) = Of(sample, source, target);
                estimator[sample] = (a, b);
                (squares, infinite) = (squares + square, infinite + (double.IsInfinity(a) ? 1 : 0));
                if (double.IsFinite(a))
                {
                    rows[sample / size][2 * slot] += a;
                    rows[sample / size][(2 * slot) + 1] += b;
                }
            }

            means[(target * slots) + slot] = new(Comoments.Of(estimator), squares, infinite);
        }

        sums.Release(target);
        return new(most, [.. rows.Select((_, batch) => Math.Min(size, samples - (batch * size)))], rows);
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
        return !design.IsRealised ? (mean, 1, weight > 0 ? square / weight : 0)
            : weight > 0 ? (mean * weight, weight, square)
            : (0, 0, 0);
    }

    /// <summary>
    /// Sets each sample's own value against the observed one, and keeps it and its logarithm where there is room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Test(
        BlockSums solved,
        int target,
        ObservedStatistic? observed,
        double[][] values,
        float[][] logarithms,
        Span<PairTest> tests
    )
    {
        double slack = Slack(sums.ErrorBound(target));
        Span<double> own = stackalloc double[solved.Samples];
        for (int source = 0, pair = target * classes; source < classes; source++, pair++)
        {
            double seen = observed?.Values[pair] ?? double.NaN;
            for (int sample = 0; sample < own.Length; sample++)
            {
                own[sample] = solved.Mean(sample, source, target);
                if (sample < values.Length)
                {
                    values[sample][pair] = own[sample];
                }

                if (sample < logarithms.Length)
                {
                    logarithms[sample][pair] = (float)Math.Log(own[sample] / seen);
                }
            }

            tests[source] = new(Moments.Of(own), PermutationTest.Of(Ties.Around(seen, slack), own));
        }
    }
}
