namespace Cmfpt.Solvers;

/// <summary>Which solver each target class of a series starts with.</summary>
internal static class Routes
{
    /// <param name="plan">The graph.</param>
    /// <param name="given">The classes as they were given.</param>
    /// <param name="like">The series whose method is used on them.</param>
    public static SolverRoute ForObserved(SolvePlan plan, LabelBlock given, Series like) =>
        SolvesGraph(plan, like) ? SolverChoice.ForObserved(plan, plan.Options.Solver, given) : Untuned(plan);

    /// <summary>For the annealed times of counts as they were given.</summary>
    public static SolverRoute ForAnnealed(SolvePlan plan) =>
        plan.Options.Solver == SolverKind.Auto ? SolverChoice.ForShares(plan) : Untuned(plan);

    public static SolverRoute[] ForSamples(SolvePlan plan, Design design, Series series, Worker worker, NullModel model)
    {
        var (asked, sizes, samples) = (plan.Options.Solver, design.Classes.Sizes(), design.Limit(series));

        // With a precision, the limit says little of how many samples there will be.
        int expected = design.Precision is null ? samples : Math.Min(samples, 256);
        return SolvesGraph(plan, series) && asked is SolverKind.Auto or SolverKind.LanesIterative
            ? SolverChoice.ForSamples(
                plan,
                asked,
                worker.Solver,
                worker.Labels.Of(model, new(series, samples / 2, 1)),
                sizes,
                expected,
                design.Tolerance
            )
            : [.. sizes.Select(_ => Untuned(plan))];
    }

    // The mean field's class graphs are tiny, so where the choice is free they are factorised.
    private static SolverRoute Untuned(SolvePlan plan) =>
        plan.Options.Solver == SolverKind.Auto
            ? new(SolverKind.LanesDirect) { Absorbing = SolverKind.LanesIterative }
            : new(plan.Options.Solver);

    private static bool SolvesGraph(SolvePlan plan, Series series) =>
        plan.Options.Method is PassageMethod.Exact or PassageMethod.Annealed
        || (plan.Options.Method, series) is (PassageMethod.MonteCarlo, Series.Null);
}
