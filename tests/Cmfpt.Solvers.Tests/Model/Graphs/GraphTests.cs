namespace Cmfpt.Solvers.Tests;

public class GraphTests
{
    private static readonly (int, int, double)[] Untidy = [(0, 1, 2), (1, 0, 3), (1, 1, 4), (1, 2, 0)];

    [Fact]
    public void Defaults_add_repeats_keep_loops_and_warn_of_each()
    {
        Graph graph = Graph.FromWeightedEdges(Untidy);
        Assert.Equal((3, 2, 1), (graph.NodeCount, graph.EdgeCount, graph.SelfLoopCount));
        Assert.Equal((5, 9, 0), (graph.Strength(0), graph.Strength(1), graph.Strength(2)));
        Assert.Equal(
            [WarningKind.RepeatedEdges, WarningKind.SelfLoops, WarningKind.ZeroWeights],
            graph.Warnings.Select(warning => warning.Kind)
        );
    }

    [Fact]
    public void Options_keep_the_first_listing_and_drop_loops()
    {
        Graph graph = Graph.FromWeightedEdges(
            Untidy,
            new() { Duplicates = RepeatedEdges.Once, SelfLoops = SelfLoops.Drop }
        );
        Assert.Equal((2, 2), (graph.Strength(0), graph.Strength(1)));
        Assert.Equal(3, Graph.FromWeightedEdges(Untidy, new() { Directed = true }).EdgeCount);
    }

    [Fact]
    public void A_row_stochastic_matrix_is_a_directed_graph()
    {
        Graph chain = Graph.FromCsr([0, 2, 4], [0, 1, 1, 0], [0.9, 0.1, 0.5, 0.5], directed: true);
        Near.Equal(10, PassageTimes.Analyse(chain, NodeClasses.FromNames(["sun", "rain"])).Tau["sun", "rain"]);
        Assert.Throws<InvalidInputException>(() =>
            Graph.FromCsr([0, 2, 4], [0, 1, 1, 0], [0.9, 0.1, 0.5, 0.5], directed: false)
        );
        Assert.Equal(1, Graph.FromCsr([0, 1, 2], [1, 0], [], directed: false).EdgeCount);
    }

    [Fact]
    public void Bad_arrays_are_refused()
    {
        Assert.All([-1, double.NaN, double.PositiveInfinity], weight =>
            Assert.Throws<InvalidInputException>(() => Graph.FromWeightedEdges([(0, 1, weight)]))
        );
        Assert.Throws<InvalidInputException>(() => Graph.FromEdges([(0, -1)]));
        Assert.Throws<InvalidInputException>(() => Graph.FromEdgeArrays(2, [0], [1, 1], []));
        Assert.Throws<InvalidInputException>(() => Graph.FromCsr([0, 2, 1], [1], [], directed: true));
        Assert.Throws<InvalidInputException>(() => Graph.FromWeightedEdges([(0, 1, 1e308), (0, 1, 1e308)]));
    }

    [Fact]
    public void Components_are_the_sets_of_nodes_that_reach_each_other() =>
        Examples.ForAll(Examples.RandomGraphs(14, mostSpread: 0, connected: false), 100, example =>
        {
            int size = example.Graph.NodeCount;
            bool[,] reaches = new bool[size, size];
            foreach (var (i, j) in Examples.Pairs(size))
            {
                reaches[i, j] = i == j || example.Graph.Neighbours(i).Contains(j);
            }

            foreach (
                var (via, (i, j)) in Enumerable
                    .Range(0, size)
                    .SelectMany(via => Examples.Pairs(size).Select(pair => (via, pair)))
            )
            {
                reaches[i, j] |= reaches[i, via] && reaches[via, j];
            }

            int[] component = example.Graph.Components();
            Assert.All(Examples.Pairs(size), pair =>
                Assert.Equal(
                    reaches[pair.Source, pair.Target] && reaches[pair.Target, pair.Source],
                    component[pair.Source] == component[pair.Target]
                )
            );
            Assert.Equal(component.CountBy(k => k).Max(pair => pair.Value), component.Count(k => k == 0));
        });

    [Fact]
    public void The_alias_sampler_steps_in_proportion_to_weight()
    {
        var sampler = new AliasSampler(
            Graph.FromWeightedEdges([(0, 0, 1), (0, 1, 2), (0, 2, 10), (0, 3, 7)], new() { Directed = true })
        );
        var random = new SeededRandom(1, 99, 0);
        var counts = Enumerable.Range(0, 200_000).CountBy(_ => sampler.Step(0, random)).OrderBy(pair => pair.Key);
        Assert.All(counts.Zip([10_000, 20_000, 100_000, 70_000]), pair =>
            Near.Equal(pair.Second, pair.First.Value, 0.03)
        );
        Assert.Equal(-1, sampler.Step(1, random));
    }
}
