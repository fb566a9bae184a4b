using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class AnnealedTests
{
    private static readonly AnalysisOptions Annealed = new() { Method = PassageMethod.Annealed };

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

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void As_the_method_it_gives_exact_times_and_deviations(SolverKind solver) =>
        ForAll(RandomGraphs(14, 4, connected: true), 8, example =>
        {
            ClassCounts counts = Mixed(example);
            PassageResult result = PassageTimes.Analyse(
                Network.Prepare(example.Graph, counts, new() { Unlabelled = UnlabelledRule.Keep }),
                Annealed with { Solver = solver, Permutations = 0, StandardDeviations = true }
            );

            Assert.True(result is { IsCertified: true, Realisations: 0, TauStandardError: null });
            for (int target = 0; target < 3; target++)
            {
                double[] shares = Shares(counts, target),
                    times = DenseReference.Annealed(example.Graph, shares),
                    squares = DenseReference.Annealed(example.Graph, shares, [.. times.Select(u => (2 * u) - 1)]);
                double mean = FromSecond(times);
                Near.Equal(mean, result.Tau[1, target]);
                Near.Equal(FromSecond(squares), Math.Pow(result.TauDeviation![1, target], 2) + (mean * mean), 1e-8);
                Near.Equal(times[0], result.NodeTime(0, target));
            }

            double FromSecond(double[] values) =>
                values.Zip(Shares(counts, 1), (u, p) => u * p).Sum() / Shares(counts, 1).Sum();
        }
        );

    [Fact]
    public void As_the_method_it_has_the_tests_of_the_default_and_shows_what_they_test()
    {
        Example example = Random(40, 60, 3, 1, directed: false, connected: true, seed: 5);
        Network network = Network.Prepare(example.Graph, Mixed(example));
        AnalysisOptions options = Annealed with { Permutations = 100, TestsNodes = true };
        PassageResult annealed = PassageTimes.Analyse(network, options),
            drawn = PassageTimes.Analyse(network, options with { Method = PassageMethod.Exact, Realisations = 16 });

        Assert.Equal(Entries(annealed.Tau), Entries(annealed.TauTested));
        Assert.Equal(Entries(drawn.PGreater), Entries(annealed.PGreater));
        Assert.Equal(drawn.NodeTests!.P(7, 1), annealed.NodeTests!.P(7, 1));
        Near.Equal(drawn.TauTested[0, 1] / drawn.TauTestedNull[0, 1], annealed.TauNormalised[0, 1], 1e-7);
        Near.Equal(drawn.TestedSamples(0, 1).Average(), annealed.TauNull[0, 1], 1e-6);
        Near.Equal(annealed.TauNullDeviation[0, 1] / 10, annealed.TauNullStandardError[0, 1], 0.3);

        var shards = Enumerable.Range(0, 3).Select(index =>
            PassageTimes.Sample(network, options, new() { ShardIndex = index, ShardCount = 3 }).ToBytes()
        );
        PassageResult merged = AnalysisState.Merge(shards.Select(bytes => AnalysisState.FromBytes(bytes))).ToResult();
        Assert.Equal(Entries(annealed.TauNormalised), Entries(merged.TauNormalised));
        Assert.Empty(merged.Warnings.Except(annealed.Warnings));
    }

    [Fact]
    public void Fixed_classes_are_refused() =>
        Assert.Contains(
            "class counts",
            Assert.Throws<InvalidInputException>(() => PassageTimes.Analyse(Parse("a-b b-c", "AAB"), Annealed)).Message
        );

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
