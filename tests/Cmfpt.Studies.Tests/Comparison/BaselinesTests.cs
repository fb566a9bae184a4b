using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

public class BaselinesTests
{
    private static readonly Graph Path = Graph.FromWeightedEdges([(0, 1, 1), (1, 2, 4), (2, 3, 1)]);

    [Fact]
    public void Assortativity_counts_edges_once_or_by_weight()
    {
        // Two edges of three are within a class, and a third of the weight; chance gives a half of each.
        Baselines found = Of(Path, NodeClasses.FromNames(["A", "A", "B", "B"]));

        Near.Equal(1.0 / 3, found.Assortativity);
        Near.Equal(-1.0 / 3, found.WeightedAssortativity);
        Assert.Null(found.TheilH);
    }

    [Fact]
    public void Directed_edges_have_other_shares_at_each_end()
    {
        // e = [[2, 1], [1, 0]] / 4, so a = b = (3/4, 1/4) and r = (1/2 − 5/8) / (3/8).
        var graph = Graph.FromEdges([(0, 1), (1, 0), (1, 2), (2, 0)], new() { Directed = true });

        Near.Equal(-1.0 / 3, Of(graph, NodeClasses.FromNames(["A", "A", "B"])).Assortativity);
    }

    [Fact]
    public void Nodes_without_a_class_are_left_out_and_one_class_has_no_value()
    {
        Near.Equal(
            1,
            Of(
                Graph.FromEdges([(0, 1), (1, 2), (2, 3), (3, 4)]),
                NodeClasses.FromNames(["A", "A", null, "B", "B"])
            ).Assortativity
        );
        Assert.True(double.IsNaN(Of(Path, NodeClasses.FromNames(["A", "A", "A", "A"])).Assortativity));
    }

    [Fact]
    public void Counts_give_the_census_measures()
    {
        Baselines found = Of(Path, ClassCounts.FromRows([30, 10, 0, 0, 10, 30, 0, 0], ["A", "B"]));

        Near.Equal(1 + (((0.75 * Math.Log(0.75)) + (0.25 * Math.Log(0.25))) / Math.Log(2)), found.TheilH!.Value);
        Assert.Equal([0.5, 0.5], found.Dissimilarity!);
        Assert.Equal([0.625, 0.625], found.Isolation!);
    }

    private static Baselines Of(Graph graph, Membership classes) =>
        Baselines.Of(Network.Prepare(graph, classes, new() { Unlabelled = UnlabelledRule.Keep }));
}
