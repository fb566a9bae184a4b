namespace Cmfpt.Solvers;

/// <summary>An estimated mean.</summary>
internal readonly record struct SampledMean(double Mean, double StandardError)
{
    public static SampledMean Undefined { get; } = new(double.NaN, double.NaN);

    public static SampledMean Infinite { get; } = new(double.PositiveInfinity, double.NaN);

    /// <summary>The noise in its samples: the standard error before it is widened for what they may lack.</summary>
    public double Noise { get; } = StandardError;

    /// <summary>How far each batch of samples moves it. Their squares add up to about its variance.</summary>
    public double[] Pulls { get; init; } = [];

    /// <summary>The slope of the time in 1 / Σ visits by which it was corrected; 0 if it was not.</summary>
    public double Slope { get; init; }

    /// <summary>False if the samples are too few, or miss too much, for the standard error to be believed.</summary>
    public bool IsTrusted { get; init; } = true;

    public static SampledMean Known(double value) => new(value, 0);

    /// <summary>Σa / Σb.</summary>
    public static SampledMean OfRatio(in RatioSums sums)
    {
        var (m, ratio) = (sums.Terms, sums.Ratio);
        double residual = m.SumAA - (2 * ratio * m.SumAB) + (ratio * ratio * m.SumBB);
        return new(
            ratio,
            double.IsFinite(ratio) && m.Count > 1
                ? Math.Sqrt(Math.Max(0, residual) / (m.Count - 1) / m.Count) / m.MeanB
                : double.NaN
        );
    }
}
