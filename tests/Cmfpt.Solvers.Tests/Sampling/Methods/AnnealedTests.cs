using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class AnnealedTests
{
    [Theory]
    [MemberData(nameof(SolversAndWidths), MemberType = typeof(Examples))]
    public void Annealed_times_match_exact_arithmetic(SolverKind solver, int bits) =>
        ForAll(RandomGraphs(18, 6, connected: true), 8, example =>
        {
            ClassCounts counts = Mixed(example);
            PassageResult result = PassageTimes.Analyse(
                Network.Prepare(example.Graph, counts, new() { Unlabelled = UnlabelledRule.Keep }),
                new() { Solver = solver, VectorBits = bits, Permutations = 3, Realisations = 1 }
            );

            Assert.True(result is { IsCertified: true, IsAnnealed: true });
            for (int target = 0; target < 3; target++)
            {
                double[] times = DenseReference.Annealed(example.Graph, Shares(counts, target));
                Near.Equal(
                    times.Zip(Shares(counts, 1), (u, p) => u * p).Sum() / Shares(counts, 1).Sum(),
                    result.TauTested[1, target]
                );
            }
        }
        );

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void A_weak_link_is_certified_in_extended_precision(SolverKind solver)
    {
        Graph graph = Parse("a-b b-c:1e-12 c-d", "AAAB").Graph;
        var counts = ClassCounts.FromRows([1, 0, 1, 0, 1, 1, 1, 3], ["A", "B"]);
        PassageResult result = PassageTimes.Analyse(
            graph,
            counts,
            new()
            {
                Solver = solver,
                Permutations = 16,
                Realisations = 1,
            }
        );
        double[] times = DenseReference.Annealed(graph, Shares(counts, 1));

        Assert.True(result.IsCertified);
        Near.Equal(times.Zip(Shares(counts, 0), (u, p) => u * p).Sum() / 2.75, result.TauTested[0, 1]);
    }

    [Fact]
    public void With_whole_nodes_it_is_tau_even_where_that_is_infinite() =>
        ForAll(
            RandomGraphs(14, 1, connected: false),
            60,
            example =>
            {
                PassageResult plain = example.Analyse(new() { Permutations = 0 });
                var whole = ClassCounts.FromRows(
                    [
                        .. example.Labels.SelectMany(label =>
                            Enumerable.Range(0, example.Classes).Select(k => k == label ? 5.0 : 0)
                        ),
                    ],
                    plain.Classes
                );
                Network network = Network.Prepare(
                    example.Graph,
                    whole,
                    new() { Components = ComponentRule.All, Unlabelled = UnlabelledRule.Keep }
                );
                PassageResult annealed = PassageTimes.Analyse(network, new() { Permutations = 2, Realisations = 1 });
                Assert.All(
                    Entries(plain.Tau).Zip(Entries(annealed.TauTested)),
                    pair => Near.Equal(pair.First, pair.Second, 1e-9)
                );
            }
        );

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void A_node_with_only_a_loop_waits_for_its_own_draw(SolverKind solver)
    {
        var counts = ClassCounts.FromRows([3, 1, 3, 1, 3, 1], ["A", "B"]);
        foreach (string edges in (string[])["a-b c-c", "a>b b>c c>c"])
        {
            var rules = new NetworkOptions { Components = ComponentRule.All };
            Network network = Network.Prepare(Parse(edges, "AAB", rules).Graph, counts, rules);
            Near.Equal(4, PassageTimes.Analyse(network, new() { Solver = solver, Permutations = 2 }).TauTested[0, 1]);
        }
    }

    private static double[] Shares(ClassCounts counts, int target) =>
        [.. Enumerable.Range(0, counts.NodeCount).Select(node => counts.Share(node, target))];

    // Some nodes are empty, some are of one class alone, and the rest are mixed.
    private static ClassCounts Mixed(Example example) =>
        ClassCounts.FromRows(
            [
                .. example.Labels.SelectMany(
                    (label, node) =>
                        label < 0 && node > 2
                            ? [0, 0, 0]
                            : new double[] { node % 2, node % 3, node % 4 == 0 ? 1e-3 : 0 }
                ),
            ],
            ["x", "y", "z"]
        );
}
