using Cmfpt.Benchmarks;

namespace Cmfpt.Studies.Tests;

/// <summary>
/// The calibration study with fewer runs, and so with limits that are wider by its own sampling error.
/// </summary>
public class CalibrationTests
{
    public static TheoryData<string> Graphs =>
        ["hubs", "weak links", "rare classes", "directed", "hub class, by strength", "counts, hubs, rare"];

    [Theory]
    [MemberData(nameof(Graphs))]
    public void True_nulls_are_rejected_at_the_level(string name)
    {
        Levels levels = Levels.Of(Named(name), dataSets: 300, permutations: 99, seed: 1);
        Assert.All([levels.Pair, levels.Global, levels.Xi], share => Assert.InRange(share, 0.015, 0.09));
        Assert.InRange(levels.Node, 0.005, 0.06);
        Assert.InRange(levels.AnyNode, 0, 0.07);
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void Intervals_cover_or_are_flagged(string name)
    {
        Scenario scenario = Named(name);
        Coverage coverage = Coverage.Of(
            scenario,
            Coverage.Run(scenario, 30_000, 0),
            runs: 100,
            samples: 300,
            null,
            seed: 1
        );
        Assert.InRange(coverage.Entries, 0.9, 0.99);
        Assert.InRange(coverage.Worst, 0.84, 1);
        Assert.InRange(coverage.Flagged, 0, name == "weak links" ? 0.5 : 0.05);
        Assert.False(coverage.Polarisation < 0.87);
    }

    private static Scenario Named(string name) => Scenario.All(1).Single(scenario => scenario.Name == name);
}
