namespace Cmfpt.Solvers;

/// <summary>
/// Sampling to a precision goes in waves, each sized from the errors after the last. Stopping is decided only between
/// waves, so it does not depend on which thread finished first.
/// </summary>
internal static class PrecisionGoal
{
    // Enough for the standard errors themselves to be trusted.
    private const int FirstWave = 128;

    /// <summary>The samples of each series that a run starts out to do.</summary>
    public static Goal First(Design design) =>
        design.Precision is null || design.IsNullExact
            ? new(design.MostSamples, IsFinal: true)
            : new(FirstWave, IsFinal: false);

    /// <summary>The goal after a finished wave.</summary>
    public static Goal Next(SampleState state)
    {
        Goal goal = state.Goal;
        if (goal.IsFinal || goal.Samples >= state.Design.MostSamples)
        {
            return goal with { IsFinal = true };
        }

        // An error that cannot be trusted may be a false calm, so it doubles the samples however small it is.
        var estimates = new Estimates(state);
        bool isCalm = Enumerable.Range(0, estimates.Observed.Length).All(estimates.IsTrusted);
        double shortfall = Math.Max(Shortfall(estimates), isCalm ? 0 : Math.Sqrt(2));
        if (shortfall <= 1)
        {
            return goal with { IsFinal = true };
        }

        double wanted = Math.Clamp(1.05 * shortfall * shortfall, 1.25, 4) * goal.Samples;
        return new(
            (int)Math.Min(state.Design.MostSamples, Math.Ceiling(wanted / Block.Lanes) * Block.Lanes),
            IsFinal: false
        );
    }

    /// <summary>The largest relative standard error, over the one asked for. Infinite times have none to reach.</summary>
    public static double Shortfall(Estimates estimates)
    {
        double worst = 0;
        for (int pair = 0; pair < estimates.Observed.Length; pair++)
        {
            if (!double.IsInfinity(estimates.Observed[pair].Mean) && !double.IsInfinity(estimates.Null[pair].Mean))
            {
                double error = estimates.RelativeError(pair);
                worst = Math.Max(worst, double.IsNaN(error) ? double.PositiveInfinity : error);
            }
        }

        return worst / estimates.Design.Precision.GetValueOrDefault();
    }
}
