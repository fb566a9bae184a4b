namespace Cmfpt.Solvers;

/// <summary>
/// An estimated mean. To first order its error is the average, over the samples, of
/// (a − Slope · b − Offset) / Scale, which is what gives it a standard error.
/// </summary>
internal readonly record struct SampledMean(
    double Mean,
    double StandardError,
    double Slope,
    double Offset,
    double Scale,
    double Count
)
{
    /// <summary>False if the samples are too few, or too skewed, for the standard error to be believed.</summary>
    public bool IsTrusted { get; init; } = true;

    // With fewer samples, a fitted slope adds more noise than it removes.
    private const int LeastForControl = 30;

    public static SampledMean Undefined { get; } = Known(double.NaN) with { StandardError = double.NaN };

    public static SampledMean Infinite { get; } = Undefined with { Mean = double.PositiveInfinity };

    public static SampledMean Known(double value) => new(value, 0, 0, 0, double.PositiveInfinity, 1);

    /// <summary>Σa / Σb.</summary>
    public static SampledMean OfRatio(in PairTally tally)
    {
        Moments m = tally.Estimator;
        if (tally.Infinite > 0 || !(m.MeanB > 0))
        {
            return tally.Infinite > 0 ? Infinite : Undefined;
        }

        double ratio = m.MeanA / m.MeanB,
            residual = m.SumAA - (2 * ratio * m.SumAB) + (ratio * ratio * m.SumBB);
        double error =
            tally.Defined > 1 ? Math.Sqrt(Math.Max(0, residual) / (m.Count - 1) / m.Count) / m.MeanB : double.NaN;
        return new(ratio, error, ratio, 0, m.MeanB, m.Count);
    }

    /// <summary>The mean of a, corrected by its regression on a control b whose true mean is known.</summary>
    /// <param name="tally">The samples.</param>
    /// <param name="knownMean">The true mean of b, or NaN for the plain mean of a.</param>
    public static SampledMean OfControlled(in PairTally tally, double knownMean)
    {
        Moments m = tally.Estimator;
        if (tally.Infinite > 0 || m.Count == 0)
        {
            return tally.Infinite > 0 ? Infinite : Undefined;
        }

        var plain = new SampledMean(m.MeanA, Math.Sqrt(m.SumAA / (m.Count - 1) / m.Count), 0, m.MeanA, 1, m.Count);
        double miss = m.MeanB - knownMean,
            slope = m.SumAB / m.SumBB;

        // A control far from its mean has a rare large value that was never drawn, and the line would be extrapolated.
        bool isSound =
            m.Count >= LeastForControl
            && m.Count == tally.Defined
            && m.SumBB > 1e-20 * m.Count * knownMean * knownMean
            && miss * miss < 16 * m.SumBB / m.Count / m.Count;
        double error = Math.Sqrt(
            Math.Max(0, m.SumAA - (slope * m.SumAB)) / (m.Count - 2) * ((1 / m.Count) + (miss * miss / m.SumBB))
        );
        return isSound && error < plain.StandardError
            ? new(m.MeanA - (slope * miss), error, slope, m.MeanA - (slope * m.MeanB), 1, m.Count)
            : plain;
    }

    /// <summary>How far a batch of samples moves the mean. The squares of these add up to about its variance.</summary>
    public double Pull(BatchSum batch) =>
        (batch.A - (Slope * batch.B) - (Offset * batch.Count)) / Scale / Count is var pull && double.IsFinite(pull)
            ? pull
            : 0;
}
