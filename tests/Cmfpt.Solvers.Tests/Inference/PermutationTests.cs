using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

/// <summary>The tests over all pairs, of single nodes and within strata, against every labelling written out.</summary>
public class PermutationTests
{
    private static readonly Example Small = Random(8, 6, 3, 0.7, directed: true, connected: true, 5) with
    {
        Labels = [0, 0, 0, 1, 1, -1, 2, 2],
    };

    [Fact]
    public void The_adjusted_p_value_is_max_t_on_the_log_scale()
    {
        double[][,] all =
        [
            .. DenseReference.Arrangements(Small.Labels).Select(labels => DenseReference.Tau(Small.Graph, labels, 3)),
        ];
        var crossings = Pairs(3).Where(pair => pair.Source != pair.Target).ToArray();
        double[][] z =
        [
            .. crossings.Select(pair => Standardised([.. all.Select(tau => Math.Log(tau[pair.Source, pair.Target]))])),
        ];
        double[] largest = [.. all.Select((_, k) => z.Max(pair => pair[k]))];

        PassageResult result = Small.Analyse(new());

        double[] expected = [.. z.Select(pair => largest.Count(value => value >= pair[0] - 1e-9) / (double)all.Length)];
        Assert.Equal(expected, crossings.Select(pair => result.PAdjusted[pair.Source, pair.Target]));
        Assert.Equal((expected.Min(), double.NaN), (result.PGlobal, result.PAdjusted[1, 1]));

        static double[] Standardised(double[] values)
        {
            double mean = values.Average(),
                deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
            return Array.ConvertAll(values, value => Math.Abs(value - mean) / deviation);
        }
    }

    [Fact]
    public void Every_shuffle_counts_however_many_groups_they_fill()
    {
        Example bands = Bands(8, 2),
            mixed = Random(40, 40, 3, 0.5, directed: false, connected: true, 2);
        Assert.Equal(1.0 / 5001, bands.Analyse(new() { Permutations = 5000 }).PGlobal);
        Assert.Equal(
            mixed.Analyse(new() { Permutations = 2000 }).PGlobal,
            mixed.Analyse(new() { Permutations = 9000 }).PGlobal,
            0.04
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Shards_and_threads_give_the_same_tests(bool hasCounts)
    {
        Example example = Random(20, 20, 3, 0.5, directed: false, connected: true, 2);
        Network network = hasCounts
            ? Network.Prepare(
                example.Graph,
                ClassCounts.FromRows([.. Enumerable.Range(0, 60).Select(k => k * k % 7.0)], ["x", "y", "z"])
            )
            : example.Network;
        var options = new AnalysisOptions
        {
            Permutations = 4500,
            TestsNodes = true,
            ShuffleWithin = Strata.FromNames(Enumerable.Range(0, 20).Select(node => $"{node % 2}")),
        };
        var shards = Enumerable
            .Range(0, 7)
            .Reverse()
            .Select(index =>
                PassageTimes.Sample(network, options, new() { ShardIndex = index, ShardCount = 7 }).ToBytes()
            );

        Assert.Equal(
            Numbers(PassageTimes.Analyse(network, options with { Threads = 1 })),
            Numbers(AnalysisState.Merge(shards.Select(bytes => AnalysisState.FromBytes(bytes))).ToResult())
        );
    }

    [Fact]
    public void A_node_is_set_against_the_labellings_that_keep_it_on_its_side_of_the_target()
    {
        NodeTests tests = Small.Analyse(new() { TestsNodes = true }).NodeTests!;
        for (int target = 0; target < 3; target++)
        {
            var all = DenseReference
                .Arrangements(Small.Labels)
                .Select(labels => (labels, steps: DenseReference.Steps(Small.Graph, labels, target)))
                .ToArray();
            double[] p = new double[8];
            for (int node = 0; node < 8; node++)
            {
                double[] times =
                [
                    .. all.Where(one => one.labels[node] == target == (Small.Labels[node] == target))
                        .Select(one => one.steps[node]),
                ];
                int tail = Math.Min(
                    times.Count(time => time >= times[0] - 1e-9),
                    times.Count(time => time <= times[0] + 1e-9)
                );
                p[node] = Math.Min(1, 2.0 * tail / times.Length);
                Near.Equal(times[0] / times.Average(), tests.Local(node, target), 1e-7);
                Near.Equal(p[node], tests.P(node, target));
            }
        }
    }

    /// <summary>Each labelling is observed in turn. Their pilots differ, so the level is met only nearly.</summary>
    [Fact]
    public void Pooled_p_values_keep_their_level_over_the_nodes_and_labellings()
    {
        var path = new Example(Graph.FromEdges(Enumerable.Range(0, 8).Select(node => (node, node + 1))), [], 2);
        List<double> p = [];
        int marked = 0;
        foreach (int[] labels in DenseReference.Arrangements([0, 0, 0, 0, 0, 1, 1, 1, 1]))
        {
            NodeTests tests = (path with { Labels = labels }).Analyse(new() { TestsNodes = true }).NodeTests!;
            p.AddRange(labels.Select((label, node) => tests.PooledP(node, 1 - label)));
            marked += Enumerable.Range(0, 9).Any(node => tests.Q(node, 0) <= 0.2) ? 1 : 0;
        }

        Assert.All([0.02, 0.05, 0.2], level =>
            Assert.InRange(p.Average(one => one <= level ? 1 / level : 0), 0.5, 1.2)
        );
        Assert.InRange(marked / 126.0, 0.02, 0.2);
    }

    [Fact]
    public void Q_values_are_those_of_Benjamini_and_Hochberg() =>
        Assert.Equal(
            [0.625, 0.03125, double.NaN, 0.125, 0.125],
            FalseDiscovery.Adjust([0.625, 0.0078125, double.NaN, 0.09375, 0.078125])
        );

    [Fact]
    public void Strata_keep_each_class_within_its_group()
    {
        string?[] groups = ["p", "q", "p", "q", "p", null, "q", "q"];
        double[][,] all =
        [
            .. DenseReference
                .Arrangements(Small.Labels)
                .Where(labels => new[] { labels[0], labels[2], labels[4] }.Order().SequenceEqual([0, 0, 1]))
                .Select(labels => DenseReference.Tau(Small.Graph, labels, 3)),
        ];

        PassageResult result = Small.Analyse(new() { ShuffleWithin = Strata.FromNames(groups) });

        Assert.Equal((true, all.Length, 2), (result.IsNullExact, result.Permutations, result.StratumCount));
        Assert.All(
            Pairs(3),
            pair =>
                Near.Equal(
                    all.Average(tau => tau[pair.Source, pair.Target]),
                    result.TauNull[pair.Source, pair.Target],
                    1e-7
                )
        );
        groups[0] = null;
        Assert.Throws<InvalidInputException>(() => Small.Analyse(new() { ShuffleWithin = Strata.FromNames(groups) }));
    }

    [Fact]
    public void Sampled_strata_have_errors_that_cover_the_exact_null()
    {
        Example example = Random(16, 20, 2, 1, directed: false, connected: true, 3) with
        {
            Labels = [.. Enumerable.Range(0, 16).Select(node => node % 3 % 2)],
        };
        var options = new AnalysisOptions { ShuffleWithin = Strata.Strength, Permutations = 100_000 };
        PassageResult exact = example.Analyse(options);
        Assert.True(exact is { IsNullExact: true, StratumCount: 2, Permutations: > 200 });
        PassageResult[] runs =
        [
            .. Enumerable
                .Range(1, 60)
                .Select(seed => example.Analyse(options with { Permutations = 200, Seed = (ulong)seed })),
        ];
        NullModelTests.AssertStandardNormal(
            runs.SelectMany(run =>
                Pairs(2)
                    .Select(pair =>
                        (run.TauNull[pair.Source, pair.Target] - exact.TauNull[pair.Source, pair.Target])
                        / run.TauNullStandardError[pair.Source, pair.Target]
                    )
            )
        );
    }

    [Fact]
    public void Strata_that_fix_the_classes_are_warned_of()
    {
        PassageResult result = Small.Analyse(
            new() { ShuffleWithin = Strata.FromNames(Small.Labels.Select(label => $"{label}")) }
        );
        Assert.Equal((1, 1.0), (result.Permutations, result.PGlobal));
        Assert.Contains(result.Warnings, warning => warning.Kind == WarningKind.NarrowStrata);
    }

    [Fact]
    public void Simulated_walks_do_not_put_their_noise_into_the_test()
    {
        var options = new AnalysisOptions { Method = PassageMethod.MonteCarlo, Walks = 2 };
        Assert.Equal(Entries(Small.Analyse(new()).PGreater), Entries(Small.Analyse(options).PGreater));
    }
}
