namespace Cmfpt.Solvers;

/// <summary>
/// Sampling to a precision goes in waves, each sized from the errors after the last, and each class stops on its own.
/// Stopping is decided only between waves, so it does not depend on which thread finished first.
/// </summary>
internal static class PrecisionGoal
{
    public const int FirstWave = 32;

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

        double nearest = shortfalls.Select(group => group.Key).Where(shortfall => shortfall > 1).Min();
        return goal with { Samples = NextWave(goal.Samples, nearest, state.Design.MostSamples) };
    }

    /// <summary>A wave ends where the nearest class should be done, as all that go on do every block of it.</summary>
    public static int NextWave(int samples, double nearestShortfall, int mostSamples)
    {
        double wanted = Math.Clamp(nearestShortfall * nearestShortfall, 1.25, 3) * samples;
        return (int)Math.Min(mostSamples, Math.Ceiling(wanted / Block.Lanes) * Block.Lanes);
    }

    /// <summary>
    /// A shortfall, with a margin for the error of its error. One that cannot be trusted may be a false calm, so it
    /// asks for twice the samples however small it is.
    /// </summary>
    public static double Caution(double shortfall, bool isTrusted, int samples) =>
        Math.Max(shortfall * (1 + (1.5 / Math.Sqrt(samples))), isTrusted ? 0 : Math.Sqrt(2));

    /// <summary>The largest relative standard error, over the one asked for.</summary>
    public static double Shortfall(Estimates estimates) => estimates.Pairs.Max(pair => Shortfall(estimates, pair));

    // Infinite times have no precision to reach.
    private static double Shortfall(Estimates estimates, Pair pair) =>
        double.IsInfinity(estimates.Observed(pair).Mean) || double.IsInfinity(estimates.Null(pair).Mean) ? 0
        : estimates.RelativeError(pair) is var error && double.IsNaN(error) ? double.PositiveInfinity
        : error / estimates.Design.Precision.GetValueOrDefault();

    private static double Caution(Estimates estimates, int target, int samples) =>
        Enumerable
            .Range(0, estimates.Sizes.Length)
            .Select(source => new Pair(source, target))
            .Max(pair => Caution(Shortfall(estimates, pair), estimates.IsTrusted(pair), samples));
}
