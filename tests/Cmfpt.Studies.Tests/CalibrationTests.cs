using Cmfpt.Benchmarks;
using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

/// <summary>
/// The calibration study with fewer runs, and so with limits that are wider by its own sampling error. Each
/// figure is held to a range, which NaN is never in.
/// </summary>
public class CalibrationTests
{
    public static TheoryData<string> Graphs =>
        [
            "hubs",
            "weak links",
            "rare classes",
            "rare, weak links",
            "directed",
            "hub class, by strength",
            "counts, hubs, rare",
            "counts, weak links",
            "pieces, horizon 3",
            "dead ends, horizon 20",
            "counts, pieces, horizon 20",
        ];

    [Theory]
    [MemberData(nameof(Graphs))]
    public void True_nulls_are_rejected_at_the_level(string name)
    {
        Levels levels = Levels.Of(Named(name), dataSets: 300, permutations: 99, seed: 1);
        Assert.All([levels.Pair, levels.Global, levels.Xi], share => Assert.InRange(share, 0.015, 0.09));

        // A node with a few short paths to dead ends has only a few times, so its own test is nearly all ties.
        Assert.InRange(levels.Node, name.StartsWith("dead ends", StringComparison.Ordinal) ? 0.002 : 0.005, 0.06);
        Assert.All([levels.AnyNode, levels.AnyIsolated], share => Assert.InRange(share, 0, 0.07));
    }

    [Theory]
    [InlineData("people at random", 0, 0.05)]
    [InlineData("people at random, a park", 0.9, 1)]
    [InlineData("people at random, a park, by population", 0, 0)]
    [InlineData("residents shuffled, then commute", 0, 0.05)]
    public void What_the_world_makes_by_chance_is_rejected_at_the_level_or_warned_of(
        string name,
        double leastWarned,
        double mostWarned
    )
    {
        Levels levels = Levels.Of(Worlds.Made().Single(one => one.Name == name), 300, permutations: 39, seed: 1);
        Assert.InRange(levels.Warned, leastWarned, mostWarned);
        Assert.All([levels.Global, levels.Xi], share => Assert.InRange(share, 0.015 * (1 - mostWarned), 0.09));
        Assert.InRange(levels.AnyIsolated, 0, 0.07);
    }

    [Fact]
    public void Planted_effects_are_found()
    {
        Power[] found = [.. Power.All().Take(3).Select(one => Power.Of(one.Scenario, one.Enclave, 20, 32, seed: 1))];

        Assert.InRange(found[0].Xi - found[1].Xi, 0.5, 1);
        Assert.InRange(found[2].Found, 0.4, 1);
        Assert.InRange(found[2].False, 0, 0.1);
    }

    /// <summary>Max-T counts its shuffles in groups of 2,048, so these make a full group and a short one.</summary>
    [Fact]
    public void The_level_holds_once_a_group_of_shuffles_is_full()
    {
        Levels levels = Levels.Of(Named("rare classes"), dataSets: 300, permutations: 2200, seed: 1);
        Assert.All([levels.Pair, levels.Global, levels.Xi], share => Assert.InRange(share, 0.015, 0.09));
    }

    /// <summary>An exact null is standardised whole, and 5,000 shuffles as two groups and a short one.</summary>
    [Theory]
    [InlineData(new[] { 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2 })]
    [InlineData(new[] { 0, 0, 1, 0, 1, 1, 2, 1, 2, 0, 2 })]
    public void Groups_of_shuffles_give_the_adjusted_p_values_of_the_exact_null(int[] labels)
    {
        Graph graph = Graph.FromEdges([.. Enumerable.Range(0, 10).Select(node => (node, node + 1)), (0, 3), (2, 7)]);
        var classes = NodeClasses.FromLabels(labels, ["a", "b", "c"]);
        PassageResult exact = PassageTimes.Analyse(graph, classes, new() { Permutations = 20_000 }),
            sampled = PassageTimes.Analyse(graph, classes, new() { Permutations = 5000 });

        Assert.Equal((true, false), (exact.IsNullExact, sampled.IsNullExact));
        foreach (var (source, target) in exact.Crossings())
        {
            // The standard error of a share of 5,000 is at most 0.007, and each group has its own spread.
            Assert.InRange(sampled.PAdjusted[source, target] - exact.PAdjusted[source, target], -0.03, 0.03);
        }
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

        // Both a rare class and a weak link widen an error, for the outcomes that were not drawn.
        Assert.InRange(coverage.Entries, 0.9, name == "rare, weak links" ? 0.995 : 0.99);
        Assert.InRange(coverage.Widths[coverage.Widths.Length / 2], 0.75, 2);
        Assert.InRange(coverage.Worst, 0.84, 1);
        Assert.InRange(coverage.Polarisation, 0.87, 1);
        if (name.EndsWith("weak links", StringComparison.Ordinal))
        {
            // Nearly every run flags some entry, which leaves too few to judge xi by.
            Assert.InRange(coverage.Flagged, 0.1, 0.5);
        }
        else
        {
            Assert.InRange(coverage.Flagged, 0, 0.05);
            Assert.InRange(coverage.Xi, 0.87, 1);
        }
    }

    /// <summary>One shuffle in 60 leaves the smaller town without the smallest class, and rules its mean.</summary>
    [Fact]
    public void A_piece_that_seldom_lacks_the_target_is_allowed_for()
    {
        Scenario towns = Named("two towns, horizon 10,000");
        Coverage coverage = Coverage.Of(towns, Coverage.Run(towns, 30_000, 0), runs: 100, samples: 100, null, seed: 1);

        Assert.InRange(coverage.Worst, 0.84, 1);
        Assert.InRange(coverage.Flagged, 0.1, 0.7);
    }

    private static Scenario Named(string name) => Scenario.All(1).Single(scenario => scenario.Name == name);
}
