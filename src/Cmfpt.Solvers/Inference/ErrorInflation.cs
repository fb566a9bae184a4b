namespace Cmfpt.Solvers;

/// <summary>
/// Checks a standard error against what its samples cannot show. Labellings that were seldom or never drawn widen it,
/// and where they rule it, it is not trusted.
/// </summary>
internal static class ErrorInflation
{
    /// <summary>With fewer samples than this, a standard error is itself a guess.</summary>
    public const int FewSamples = 30;

    // A kind of labelling that is expected this often is in the samples' own spread. At 5, errors behind weak links
    // were too small, and at 20, those of commuting in St. Louis were up to four times too large.
    private const double WellSampled = 10;

    // An error is in doubt if rare events, which are known only roughly, widen it by so much, or if its interval
    // reaches 0. Below 1% of the mean, it has proved to cover even then. Tuned on the calibration's small graphs.
    private const double MostWidening = 1.5,
        Slight = 0.01;

    /// <param name="estimate">A finite sampled mean.</param>
    /// <param name="samples">The samples behind it.</param>
    /// <param name="defined">Those that held both of its classes.</param>
    /// <param name="bound">The relative error of their solves.</param>
    /// <param name="rareEvents">Its rare events, largest first.</param>
    public static SampledMean Of(
        SampledMean estimate,
        double samples,
        double defined,
        double bound,
        IEnumerable<RareEvent> rareEvents
    )
    {
        // Labellings that may well be missing add their whole share of the mean, and the others their variance.
        double expected = 0,
            missing = 0,
            variance = 0;
        foreach (RareEvent rare in rareEvents)
        {
            double size = rare.Size * (rare.Slope > 0 ? Math.Min(1, Math.Abs(1 - (estimate.Slope / rare.Slope))) : 1);
            expected += samples * rare.Chance;
            missing += expected < 1 ? rare.Chance * size : 0;
            variance += expected is >= 1 and < WellSampled ? rare.Chance * size * size / samples : 0;
        }

        // Skewed samples reach past 1.96 errors more often (Edgeworth). Solves that stop early may all err one way.
        double noise = Math.Max(bound, Refinement.SampledTolerance) * estimate.Mean,
            skew = Skew(estimate),
            sampled = double.Hypot(
                estimate.StandardError * (1 + (skew * skew)),
                bound > Refinement.SampledTolerance ? noise / 2 : 0
            ),
            error = double.Hypot(Math.Max(sampled, Math.Sqrt(variance)), missing);
        bool isSound =
            error <= Slight * estimate.Mean || (error <= MostWidening * sampled && error < estimate.Mean / 2);
        return estimate with
        {
            StandardError = error <= noise ? sampled : error,
            IsTrusted = defined >= FewSamples && isSound,
        };
    }

    private static double Skew(SampledMean estimate)
    {
        double squares = 0,
            cubes = 0;
        foreach (double pull in estimate.Pulls)
        {
            double relative = pull / estimate.Mean;
            (squares, cubes) = (squares + (relative * relative), cubes + (relative * relative * relative));
        }

        return squares > 0 ? cubes / Math.Pow(squares, 1.5) : 0;
    }
}
