namespace Cmfpt.Solvers;

/// <summary>
/// Checks a standard error against what its samples cannot show. Labellings that were seldom or never drawn widen it,
/// and where they or a few extreme samples rule it, it is not trusted.
/// </summary>
internal static class Scrutiny
{
    /// <summary>With fewer samples than this, a standard error is itself a guess.</summary>
    public const int FewSamples = 30;

    // A kind of labelling that is expected this often is in the samples' own spread.
    private const double WellSampled = 20;

    // The skewness of a mean at which a 95% interval covers about 92%.
    private const double MostSkew = 0.5;

    // Hazards are known only roughly, so they may widen an error by no more than this and leave it trusted.
    private const double MostWidening = 1.25;

    /// <param name="estimate">A sampled mean.</param>
    /// <param name="tally">Its series.</param>
    /// <param name="pair">Its pair of classes.</param>
    /// <param name="hazards">Its hazards, largest first.</param>
    public static SampledMean Of(SampledMean estimate, Tally tally, int pair, IEnumerable<Hazard> hazards)
    {
        if (!double.IsFinite(estimate.Mean))
        {
            return estimate;
        }

        // Labellings that may well be missing add their whole share of the mean, and the others their variance.
        double samples = tally.Pairs[pair].Defined,
            expected = 0,
            missing = 0,
            variance = 0;
        foreach (Hazard hazard in hazards)
        {
            expected += samples * hazard.Chance;
            missing += expected < 1 ? hazard.Chance * hazard.Size : 0;
            variance += expected is >= 1 and < WellSampled ? hazard.Chance * hazard.Size * hazard.Size / samples : 0;
        }

        double noise = Math.Max(tally.Record.ErrorBound, Refinement.SampledTolerance) * estimate.Mean,
            sampled = estimate.StandardError,
            error = double.Hypot(Math.Max(sampled, Math.Sqrt(variance)), missing);
        bool isSound =
            error <= noise
            || (error <= MostWidening * sampled && Math.Abs(Skew(estimate, tally.Batches, pair)) <= MostSkew);
        return estimate with
        {
            StandardError = error <= noise ? sampled : error,
            IsTrusted = samples >= FewSamples && isSound,
        };
    }

    private static double Skew(SampledMean estimate, Batches batches, int pair)
    {
        double squares = 0,
            cubes = 0;
        foreach (BatchSum[] batch in batches.Sums)
        {
            double pull = estimate.Pull(batch[pair]) / estimate.Mean;
            (squares, cubes) = (squares + (pull * pull), cubes + (pull * pull * pull));
        }

        return squares > 0 ? cubes / Math.Pow(squares, 1.5) : 0;
    }
}
