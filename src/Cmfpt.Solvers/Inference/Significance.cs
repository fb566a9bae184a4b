namespace Cmfpt.Solvers;

/// <summary>Sets the observed value of each pair against the plain samples of its null model.</summary>
internal sealed class Significance
{
    private readonly Estimates estimates;
    private readonly SampleSums? samples;
    private readonly double slack;
    private readonly TestSums tests;
    private readonly int classes;
    private readonly bool isExact;
    private readonly int[] reached;
    private readonly double[] tested;

    // False without shuffles, and for class counts of format 1.
    private readonly bool isCounted;

    public Significance(Estimates estimates, ObservedStatistic observed)
    {
        (this.estimates, samples, tests) = (estimates, estimates.NullSums, estimates.NullTests);
        (classes, isExact) = (estimates.Sizes.Length, estimates.IsNullExact);
        slack = Ties.Slack(samples?.Record.ErrorBound ?? 0, observed.ErrorBound, estimates.Design.Nodes.Length);
        reached = samples?.MaxT?.Counted(holdsObserved: isExact).Reached ?? [];
        IsAnnealed = samples is not null && tests.IsAnnealed;
        isCounted = samples is not null && IsAnnealed == estimates.Design.AnnealsBeside;
        tested = isCounted ? observed.Values : Pair.Table(classes, pair => estimates.Observed(pair).Mean);
    }

    /// <summary>Whether the tests are of annealed times that were solved beside τ.</summary>
    public bool IsAnnealed { get; }

    /// <summary>The observed value of each pair that the shuffles were set against.</summary>
    public double Tested(Pair pair) => tested[pair.At(classes)];

    /// <summary>Its mean in the shuffles.</summary>
    public double TestedNull(Pair pair) =>
        !IsAnnealed ? estimates.Null(pair).Mean
        : tests.Values(pair, annealed: true) is var values && values.Count < tests.Tails(pair, annealed: true).Tested
            ? double.PositiveInfinity
        : values.Count > 0 ? values.Mean
        : double.NaN;

    /// <summary>The spread of τ between shuffles, which is at least that of an enumerated target's mean time.</summary>
    public double Deviation(Pair pair) =>
        samples is null || !double.IsFinite(estimates.Null(pair).Mean)
            ? double.NaN
            : Deviation(tests.Values(pair), estimates.Enumerated(pair)?.Deviation ?? 0);

    public double Z(Pair pair)
    {
        double mean = TestedNull(pair),
            deviation =
                !IsAnnealed ? Deviation(pair)
                : double.IsFinite(mean) ? Deviation(tests.Values(pair, annealed: true), 0)
                : double.NaN;
        return deviation > 0 ? (Tested(pair) - mean) / deviation : double.NaN;
    }

    /// <summary>Class counts of format 1 have only the pooled τ, and single realisations to set it against.</summary>
    public PermutationTest Test(Pair pair) =>
        samples is null || double.IsNaN(Tested(pair)) ? default
        : isCounted ? tests.Tails(pair, IsAnnealed)
        : PermutationTest.Of(Ties.Around(Tested(pair), slack), [.. Shuffles(pair)]);

    public double Adjusted(Pair pair) =>
        reached.Length == 0 || reached[pair.At(classes)] < 0 || double.IsInfinity(estimates.Null(pair).Mean)
            ? double.NaN
            : new PermutationTest(samples!.MaxT!.Shuffles, reached[pair.At(classes)], 0).PGreater(isExact);

    /// <summary>A pair's tested value in each of the shuffles that were kept whole.</summary>
    public IEnumerable<double> Shuffles(Pair pair) =>
        samples?.MaxT is { } joint
            ? joint.Kept.Select(logs => Tested(pair) * Math.Exp(logs[pair.At(classes)]))
            : (samples?.Kept ?? []).Select(sample => sample[pair.At(classes)]);

    /// <summary>
    /// Every labelling, the observed one too, is normalised by the mean of all, so they stay exchangeable.
    /// </summary>
    public IndexTest Of(Func<ClassMatrix, double> index)
    {
        float[][] kept = samples?.MaxT?.Kept ?? [];
        if (kept.Length == 0)
        {
            return new(double.NaN, double.NaN, double.NaN, 0);
        }

        bool isAll = isExact && kept.Length == samples!.Samples;
        double[] means = Pair.Table(classes, pair =>
            kept.Select(logs => Math.Exp(logs[pair.At(classes)])).Where(ratio => !double.IsNaN(ratio)).ToArray() switch
            {
                [] => double.NaN,
                var ratios => isAll ? ratios.Average() : (ratios.Sum() + 1) / (ratios.Length + 1),
            }
        );
        double observed = IndexOf(new float[means.Length]),
            tie = (4 * slack) + (MaxT.Rounding * Math.Abs(observed));
        double[] shuffled = [.. kept.Select(IndexOf).Where(value => !double.IsNaN(value))];
        return double.IsNaN(observed) || shuffled.Length == 0
            ? new(observed, double.NaN, double.NaN, 0)
            : new(
                observed,
                shuffled.Average(),
                PermutationTest.Of(new(observed - tie, observed + tie), shuffled).PGreater(isAll),
                shuffled.Length
            );

        double IndexOf(float[] logs) =>
            index(
                estimates.Matrix(pair => Estimates.Normalise(Math.Exp(logs[pair.At(classes)]), means[pair.At(classes)]))
            );
    }

    // Spread that is within the error bounds is none.
    private double Deviation(Moments values, double least)
    {
        double deviation = Math.Max(least, Math.Sqrt(values.Squares / (isExact ? values.Count : values.Count - 1)));
        return values.Count == 0 ? double.NaN
            : deviation <= slack * values.Mean ? 0
            : deviation;
    }
}
