using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

public class PassScheduleTests
{
    [Theory]
    [InlineData(SolverKind.SuiteSparse, 2.2, 0, 40, new[] { 1, 11 }, true)]
    [InlineData(SolverKind.SuiteSparse, 2.2, 0, 60, new[] { 1, 16 }, false)]
    [InlineData(SolverKind.Pardiso, 2.2, 0, 6, new[] { 1 }, true)]
    [InlineData(SolverKind.CSparse, 2.2, 3, 60, new[] { 1, 3 }, false)]
    [InlineData(SolverKind.Auto, 0.125, 10_000, 40, new[] { 16, 240 }, true)]
    [InlineData(SolverKind.Auto, 1, 0, 60, new[] { 16 }, false)]
    [InlineData(SolverKind.Auto, 0.001, 0, 60, new[] { 16, 1008, 1008 }, false)]
    public void Passes_grow_as_far_as_the_limit_allows(
        SolverKind solver,
        double secondsEach,
        int asked,
        double limit,
        int[] expected,
        bool isCutShort
    )
    {
        var schedule = new PassSchedule(new() { Solver = solver, Permutations = asked, Threads = 1 }, limit);
        List<int> passes = [];
        double now = 0;
        bool suffices = false;
        for (int? next = schedule.First; next is int count;)
        {
            var pass = new Measurement(secondsEach, count * secondsEach, count, 0, 0, true, []);
            passes.Add(count);
            suffices = schedule.Suffices(count, pass, now);
            now += pass.SetUpSeconds + pass.SamplingSeconds;
            next = suffices ? null : schedule.After(count, pass, now);
        }

        Assert.Equal(expected, passes);
        Assert.Equal(isCutShort, !suffices);
        Assert.InRange(now, 0, limit);
    }
}
