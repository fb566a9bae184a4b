namespace Cmfpt.Solvers;

/// <summary>Sets the observed value of each pair against the plain samples of its null model.</summary>
internal sealed class Significance
{
    private readonly Estimates estimates;
    private readonly SampleSums? samples;
    private readonly double slack;
    private readonly TestSums totals;
    private readonly int[] reached;

    // False without shuffles, and for class counts of format 1.
    private readonly bool isCounted;

    public Significance(Estimates estimates, ObservedStatistic observed)
    {
        (this.estimates, samples, totals) = (estimates, estimates.NullSums, estimates.NullTests);
        slack = PairTest.Slack(
            samples?.Record.ErrorBound ?? 0,
            observed.ErrorBound,
            estimates.Design.Classes.NodeCount
        );
        reached = samples?.MaxT?.Counted(holdsObserved: estimates.IsNullExact).Reached ?? [];
        IsAnnealed = samples is not null && totals.IsAnnealed;
        isCounted = IsAnnealed || (samples is not null && !estimates.Design.HasCounts);
        Tested = isCounted ? observed.Values : [.. estimates.Observed.Select(one => one.Mean)];
    }

    public bool IsAnnealed { get; }

    /// <summary>The observed value of each pair that the shuffles were set against.</summary>
    public double[] Tested { get; }

    /// <summary>(1 + samples at least as extreme) / (1 + samples), or the exact share of all labellings.</summary>
    public static double PValue(double extreme, double total, bool isExact) =>
        total == 0 ? double.NaN
        : isExact ? extreme / total
        : (1 + extreme) / (1 + total);

    /// <summary>The spread of τ between shuffles, which is at least that of an enumerated target's mean time.</summary>
    public double Deviation(int pair) =>
        samples is null || !double.IsFinite(estimates.Null[pair].Mean)
            ? double.NaN
            : Deviation(totals.Values(pair), estimates.Enumerated(pair)?.Deviation ?? 0);

    public double Z(int pair)
    {
        var (mean, deviation) =
            IsAnnealed && totals.Values(pair, annealed: true) is var values
                ? (
                    values.Mean,
                    values.Count < totals.Tails(pair, annealed: true).Tested ? double.NaN : Deviation(values, 0)
                )
                : (estimates.Null[pair].Mean, Deviation(pair));
        return deviation > 0 ? (Tested[pair] - mean) / deviation : double.NaN;
    }

    public double PValue(int pair, bool greater)
    {
        if (samples is null || double.IsNaN(Tested[pair]))
        {
            return double.NaN;
        }

        // Class counts of format 1 have only the pooled τ, and single realisations to set it against.
        Tails tails = isCounted
            ? totals.Tails(pair, IsAnnealed)
            : PairTest.Of([.. samples.Kept.Select(sample => sample[pair])], Tested[pair], slack).Tails;
        return PValue(greater ? tails.AtLeast : tails.AtMost, tails.Tested, estimates.IsNullExact);
    }

    public double Adjusted(int pair) =>
        reached.Length == 0 || reached[ByTarget(pair)] < 0 || double.IsInfinity(estimates.Null[pair].Mean)
            ? double.NaN
            : PValue(reached[ByTarget(pair)], samples!.MaxT!.Shuffles, estimates.IsNullExact);

    /// <summary>A pair's tested value in each of the shuffles that were kept whole.</summary>
    public IEnumerable<double> Shuffles(int pair) =>
        samples?.MaxT is { } maxima
            ? maxima.Kept.Select(logs => Tested[pair] * Math.Exp(logs[ByTarget(pair)]))
            : (samples?.Kept ?? []).Select(sample => sample[pair]);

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

        bool isExact = estimates.IsNullExact;
        double[] means = new double[Tested.Length];
        for (int pair = 0; pair < means.Length; pair++)
        {
            double[] ratios =
            [
                .. kept.Select(logs => Math.Exp(logs[ByTarget(pair)])).Where(ratio => !double.IsNaN(ratio)),
            ];
            means[pair] =
                ratios.Length == 0 ? double.NaN
                : isExact ? ratios.Average()
                : (ratios.Sum() + 1) / (ratios.Length + 1);
        }

        double observed = index(estimates.Matrix(pair => Estimates.Normalise(1, means[pair]))),
            tie = (4 * slack) + (MaxT.Rounding * Math.Abs(observed));
        double[] shuffled =
        [
            .. kept.Select(logs =>
                    index(estimates.Matrix(pair => Estimates.Normalise(Math.Exp(logs[ByTarget(pair)]), means[pair])))
                )
                .Where(value => !double.IsNaN(value)),
        ];
        return double.IsNaN(observed) || shuffled.Length == 0
            ? new(observed, double.NaN, double.NaN, 0)
            : new(
                observed,
                shuffled.Average(),
                PValue(shuffled.Count(value => value >= observed - tie), shuffled.Length, isExact),
                shuffled.Length
            );
    }

    private int ByTarget(int pair) =>
        (pair % estimates.Sizes.Length * estimates.Sizes.Length) + (pair / estimates.Sizes.Length);

    // Spread that is within the error bounds is none.
    private double Deviation(Moments values, double least)
    {
        double deviation = Math.Max(
            least,
            Math.Sqrt(values.Squares / (estimates.IsNullExact ? values.Count : values.Count - 1))
        );
        return values.Count == 0 ? double.NaN
            : deviation <= slack * values.Mean ? 0
            : deviation;
    }
}
