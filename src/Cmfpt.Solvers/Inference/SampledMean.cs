namespace Cmfpt.Solvers;

/// <summary>An estimated mean.</summary>
internal readonly record struct SampledMean(double Mean, double StandardError)
{
    public static SampledMean Undefined { get; } = new(double.NaN, double.NaN);

    public static SampledMean Infinite { get; } = new(double.PositiveInfinity, double.NaN);

    /// <summary>How far each batch of samples moves it. Their squares add up to about its variance.</summary>
    public double[] Pulls { get; init; } = [];

    /// <summary>
    /// The part of the effect of a target's strength that its controls leave: judged by the spread that they leave, and by
    /// how far their slope in 1 / Σ visits is from the 1 that it tends to for weak targets.
    /// </summary>
    public double Unexplained { get; init; } = 1;

    /// <summary>False if the samples are too few, or too skewed, for the standard error to be believed.</summary>
    public bool IsTrusted { get; init; } = true;

    public static SampledMean Known(double value) => new(value, 0);

    /// <summary>Σa / Σb.</summary>
    public static SampledMean OfRatio(in RatioSums tally)
    {
        var (m, ratio) = (tally.Estimator, tally.Ratio);
        double residual = m.SumAA - (2 * ratio * m.SumAB) + (ratio * ratio * m.SumBB);
        return new(
            ratio,
            double.IsFinite(ratio) && m.Count > 1
                ? Math.Sqrt(Math.Max(0, residual) / (m.Count - 1) / m.Count) / m.MeanB
                : double.NaN
        );
    }

    /// <summary>The mean of a, corrected by its regression on a control b whose true mean is known.</summary>
    /// <param name="tally">The samples.</param>
    /// <param name="knownMean">The true mean of b, or NaN for the plain mean of a.</param>
    public static SampledMean OfControlled(in RatioSums tally, double knownMean)
    {
        Comoments m = tally.Estimator;
        if (tally.Infinite > 0 || m.Count == 0)
        {
            return tally.Infinite > 0 ? Infinite : Undefined;
        }

        var plain = new SampledMean(m.MeanA, Math.Sqrt(m.SumAA / (m.Count - 1) / m.Count));
        double miss = m.MeanB - knownMean,
            slope = m.SumAB / m.SumBB;

        // A control far from its mean has a rare large value that was never drawn, and the line would be extrapolated.
        bool isSound =
            m.Count >= ErrorInflation.FewSamples
            && m.SumBB > 1e-20 * m.Count * knownMean * knownMean
            && miss * miss < 16 * m.SumBB / m.Count / m.Count;
        double error = Math.Sqrt(
            Math.Max(0, m.SumAA - (slope * m.SumAB)) / (m.Count - 2) * ((1 / m.Count) + (miss * miss / m.SumBB))
        );
        return isSound && error < plain.StandardError ? new(m.MeanA - (slope * miss), error) : plain;
    }
}
