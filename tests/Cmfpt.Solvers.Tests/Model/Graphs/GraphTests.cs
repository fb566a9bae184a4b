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

    [Theory]
    [InlineData(false, true, 1)]
    [InlineData(false, true, 3)]
    [InlineData(true, true, 2)]
    [InlineData(false, false, 2)]
    public void Repeats_add_up_in_their_listed_order_on_any_number_of_threads(bool directed, bool weighted, int threads)
    {
        const int Nodes = 70_000;
        var random = new Random(1);
        int[] sources = [.. Enumerable.Range(0, 400_000).Select(_ => Skewed())],
            targets = Array.ConvertAll(sources, _ => Skewed());
        double[] weights = weighted ? Array.ConvertAll(sources, _ => random.Next(9) * random.NextDouble()) : [];
        Dictionary<(int, int), double> sums = [];
        foreach (var (edge, (source, target)) in sources.Zip(targets).Index())
        {
            double sum = sums.GetValueOrDefault((source, target)) + (weighted ? weights[edge] : 1);
            sums[(source, target)] = sums[directed ? (source, target) : (target, source)] = sum;
        }

        var options = new GraphOptions { Directed = directed, Threads = threads };
        Graph graph = Graph.FromEdgeArrays(Nodes, sources, targets, weights, options);
        var expected = sums.Where(sum => sum.Value > 0).Select(sum => (sum.Key.Item1, sum.Key.Item2, sum.Value));
        Assert.True(expected.Order().SequenceEqual(Entries(graph.Rows)));
        Assert.Equal(expected.Count(entry => entry.Item1 == entry.Item2), graph.SelfLoopCount);

        int Skewed() => (int)(Nodes * Math.Pow(random.NextDouble(), 4));
    }

    [Theory]
    [InlineData(70_000, false)]
    [InlineData(50_000, true)]
    public void Selected_and_transposed_rows_are_sorted_and_keep_their_values(int kept, bool keepDiagonal)
    {
        const int Nodes = 70_000;
        var random = new Random(2);
        var edges = Enumerable.Range(0, Nodes).Select(node => (random.Next(node / 99), node, 1 + random.NextDouble()));
        SparseRows rows = Graph.FromWeightedEdges(edges, new() { Directed = true }).Rows;
        int[] order = [.. Enumerable.Range(0, Nodes).OrderBy(_ => random.Next()).Take(kept)],
            at = SparseRows.Positions(order, Nodes);
        var selected = Entries(rows)
            .Select(entry => (Row: at[entry.Row], Column: at[entry.Column], entry.Value))
            .Where(entry => entry is { Row: >= 0, Column: >= 0 } && (keepDiagonal || entry.Row != entry.Column));
        Assert.True(selected.Order().SequenceEqual(Entries(rows.Select(order, keepDiagonal, threads: 3))));

        var turned = Entries(rows).Select(entry => (Row: entry.Column, Column: entry.Row, entry.Value));
        var both = Entries(rows)
            .Concat(turned)
            .GroupBy(entry => (entry.Row, entry.Column), (place, alike) =>
                (place.Row, place.Column, alike.Sum(entry => entry.Value))
            );
        Assert.True(turned.Order().SequenceEqual(Entries(rows.Transpose())));
        Assert.True(both.Order().SequenceEqual(Entries(rows.PlusTranspose())));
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
            Assert.Equal(StrongComponents.BySize(example.Graph.Rows, directed: true), component);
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

    private static IEnumerable<(int Row, int Column, double Value)> Entries(SparseRows rows) =>
        from row in Enumerable.Range(0, rows.Size)
        from entry in Enumerable.Range(rows.Starts[row], rows.Degree(row))
        select (row, rows.Columns[entry], rows.Values[entry]);
}
