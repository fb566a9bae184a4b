namespace Cmfpt.Solvers;

/// <summary>
/// Sampling to a precision goes in waves, each sized from the errors after the last, and each class stops on its own.
/// Stopping is decided only between waves, so it does not depend on which thread finished first.
/// </summary>
internal static class PrecisionGoal
{
    private const int FirstWave = 32;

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

        var estimates = new Estimates(state);
        var shortfalls = Enumerable
            .Range(0, estimates.Sizes.Length)
            .Except(goal.Stopped)
            .ToLookup(target => Caution(estimates, target, goal.Samples));
        goal = goal with
        {
            Stopped = goal.Stopped.Union(shortfalls.Where(group => group.Key <= 1).SelectMany(group => group)),
        };
        if (goal.Stopped.Count == estimates.Sizes.Length)
        {
            return goal with { IsFinal = true };
        }

        // The wave ends where the nearest class should be done, since all that go on do every block of it.
        double nearest = shortfalls.Select(group => group.Key).Where(shortfall => shortfall > 1).Min(),
            wanted = Math.Clamp(nearest * nearest, 1.25, 3) * goal.Samples;
        return goal with
        {
            Samples = (int)Math.Min(state.Design.MostSamples, Math.Ceiling(wanted / Block.Lanes) * Block.Lanes),
        };
    }

    /// <summary>The largest relative standard error, over the one asked for.</summary>
    public static double Shortfall(Estimates estimates) => estimates.Pairs.Max(pair => Shortfall(estimates, pair));

    // Infinite times have no precision to reach.
    private static double Shortfall(Estimates estimates, Pair pair) =>
        double.IsInfinity(estimates.Observed(pair).Mean) || double.IsInfinity(estimates.Null(pair).Mean) ? 0
        : estimates.RelativeError(pair) is var error && double.IsNaN(error) ? double.PositiveInfinity
        : error / estimates.Design.Precision.GetValueOrDefault();

    /// <summary>
    /// A target's shortfall, with a margin for the error of its errors. One that cannot be trusted may be a false calm,
    /// so it asks for twice the samples however small it is.
    /// </summary>
    private static double Caution(Estimates estimates, int target, int samples) =>
        Enumerable
            .Range(0, estimates.Sizes.Length)
            .Select(source => new Pair(source, target))
            .Max(pair =>
                Math.Max(
                    Shortfall(estimates, pair) * (1 + (1.5 / Math.Sqrt(samples))),
                    estimates.IsTrusted(pair) ? 0 : Math.Sqrt(2)
                )
            );
}
