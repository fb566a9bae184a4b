using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class RareClassTests
{
    private static readonly (int, int, double)[] Leaves = [(0, 49, 1e-6), (1, 50, 1e-6), (2, 51, 1e-6)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Classes_of_one_or_two_nodes_have_an_exact_null(bool directed)
    {
        Example example = Random(11, 8, 3, 2.5, directed, connected: true, 4) with
        {
            Labels = [0, 1, 1, -1, 2, 2, 2, 2, 2, 2, 2],
        };
        double[][,] all =
        [
            .. DenseReference
                .Arrangements(example.Labels)
                .Select(labels => DenseReference.Tau(example.Graph, labels, 3)),
        ];

        PassageResult result = example.Analyse(new() { Permutations = 40 });

        Assert.False(result.IsNullExact);
        Assert.All(
            Pairs(3).Where(pair => pair.Target < 2),
            pair =>
            {
                Near.Equal(
                    all.Average(tau => tau[pair.Source, pair.Target]),
                    result.TauNull[pair.Source, pair.Target],
                    1e-8
                );
                Assert.Equal(0, result.TauNullStandardError[pair.Source, pair.Target]);
            }
        );
    }

    // All three targets are on the far ends in 1 labelling of 22,100, and are then a million times as far.
    [Theory]
    [InlineData("leaves with loops")]
    [InlineData("pocket")]
    public void A_mean_that_unseen_labellings_rule_is_flagged_and_does_not_stop_a_run(string weak)
    {
        Example example = Clique(
            49,
            weak == "pocket"
                ? [(0, 49, 1e-6), (49, 50, 1), (50, 51, 1)]
                : [.. Leaves, (49, 49, 1e-6), (50, 50, 1e-6), (51, 51, 1e-6)],
            3
        );
        // Seed 1 happens to draw that labelling, and seed 2 does not.
        foreach (ulong seed in new ulong[] { 1, 2 })
        {
            PassageResult result = example.Analyse(new() { Permutations = 500, Precision = 0.05, Seed = seed });

            Assert.Equal(500, result.Permutations);
            Assert.False(result.IsErrorTrusted(0, 1));
            Assert.Contains(result.Warnings, warning => warning.Kind == WarningKind.UntrustedErrors);
        }
    }

    // Without loops, the time to weak leaves is 1 / Σ visits, whose mean is known.
    [Fact]
    public void A_mean_that_unseen_weak_leaves_rule_is_right_from_few_samples()
    {
        Example example = Clique(49, Leaves, 3);
        double exact = example.Analyse(new() { Permutations = 22_100 }).TauNull[0, 1];

        foreach (ulong seed in new ulong[] { 2, 3, 4, 5 })
        {
            PassageResult result = example.Analyse(new() { Permutations = 64, Seed = seed });

            Near.Equal(exact, result.TauNull[0, 1], 0.03);
            Assert.InRange((result.TauNull[0, 1] - exact) / result.TauNullStandardError[0, 1], -2, 2);
        }
    }

    // Whichever is whole first must not swallow the pieces of the other.
    [Theory]
    [InlineData(5, 6)]
    [InlineData(6, 5)]
    [InlineData(4, 7)]
    [InlineData(5, 8)]
    public void Each_of_two_towns_is_seen_whole(int one, int other)
    {
        static IEnumerable<(int, int, double)> Town(int side, int first) =>
            from node in Enumerable.Range(0, side * side)
            from step in new[] { 1, side }
            where step == 1 ? (node + 1) % side != 0 : node + side < side * side
            select (first + node, first + node + step, 1.0);
        Graph graph = Graph.FromWeightedEdges([.. Town(one, 0), .. Town(other, one * one), (0, one * one, 1e-3)]);
        var matrix = new WalkMatrix(graph, [.. Enumerable.Range(0, graph.NodeCount)]);

        var pockets = new Pockets(matrix, [.. Enumerable.Repeat(1.0, graph.NodeCount)]);

        double[] sizes = pockets.Sum([.. Enumerable.Repeat(1.0, graph.NodeCount)]);
        Assert.Contains(one * one, sizes);
        Assert.Contains(other * other, sizes);
    }

    [Fact]
    public void The_same_graph_without_weak_links_is_trusted()
    {
        PassageResult result = Clique(49, [(0, 49, 1), (1, 49, 1), (2, 49, 1)], 3).Analyse(new() { Precision = 0.05 });
        Assert.InRange(result.Permutations, 32, 128);
        Assert.Empty(result.Warnings);
    }

    private static Example Clique(int size, (int, int, double)[] extra, int rare)
    {
        Graph graph = Graph.FromWeightedEdges(
            Pairs(size)
                .Where(pair => pair.Source < pair.Target)
                .Select(pair => (pair.Source, pair.Target, 1.0))
                .Concat(extra)
        );
        return new(graph, [.. Enumerable.Range(0, graph.NodeCount).Select(node => node < rare ? 1 : 0)], 2);
    }
}
