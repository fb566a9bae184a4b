using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class TrimmingTests
{
    [Fact]
    public void The_largest_component_is_kept_and_nodes_keep_their_numbers()
    {
        PassageResult result = PassageTimes.Analyse(Parse("a-b c-d d-e", "CCAAB"));
        Assert.Equal([2, 3, 4], result.Nodes);
        Assert.Equal(["A", "B"], result.Classes);
        Assert.Contains("class C was dropped", Assert.Single(result.Warnings).Message, StringComparison.Ordinal);
        Assert.Equal((2, double.NaN, 0), (result.DroppedNodes, result.NodeTime(0, 1), result.HittingTime(4, 1)));
        Near.Equal(4, result.HittingTime(2, 1));
        Near.Equal(4, result.ReturnTime(4));
    }

    [Fact]
    public void Half_of_the_nodes_with_edges_is_not_enough()
    {
        Assert.Throws<DisconnectedGraphException>(() => Parse("a-b c-d", "ABAB"));
        Assert.Throws<DisconnectedGraphException>(() => Parse("a>b", "AB"));
        Assert.Throws<DisconnectedGraphException>(() =>
            Parse("a-b b-c", "AABB", new() { Components = ComponentRule.Strict })
        );
        Assert.Equal(4, Parse("a-b", "ABAAAA").DroppedNodes);
    }

    [Fact]
    public void Unlabelled_nodes_follow_their_rule()
    {
        Assert.Equal(WarningKind.UnlabelledNodes, Assert.Single(Parse("a-b b-c c-d", "AB..").Warnings).Kind);
        Assert.Throws<UnlabelledNodesException>(() => Parse("a-b b-c c-d d-e", "AB..."));
        Assert.Throws<UnlabelledNodesException>(() =>
            Parse("a-b b-c", "AB.", new() { Unlabelled = UnlabelledRule.Strict })
        );
        Assert.Equal(5, Parse("a-b b-c c-d d-e", "AB...", new() { Unlabelled = UnlabelledRule.Keep }).Nodes.Count);

        // Dropping c cuts d off, so components are taken afterwards.
        Assert.Equal([0, 1], Parse("a-b b-c c-d", "AB.A", new() { Unlabelled = UnlabelledRule.Drop }).Nodes);
    }

    [Fact]
    public void Unusable_input_and_options_are_refused()
    {
        Assert.Throws<InvalidInputException>(() => Parse("a-b:0", "AB"));
        Assert.Throws<InvalidInputException>(() =>
            Network.Prepare(Graph.FromEdges([(0, 1)]), NodeClasses.FromNames(["A"]))
        );
        AnalysisOptions[] bad =
        [
            new() { Permutations = -1 },
            new() { Threads = 0 },
            new() { Precision = 0 },
            new() { Precision = double.NaN },
            new() { Walks = 0 },
        ];
        Assert.All(bad, options =>
            Assert.Throws<InvalidInputException>(() => PassageTimes.Analyse(Parse("a-b", "AB"), options))
        );
    }
}
