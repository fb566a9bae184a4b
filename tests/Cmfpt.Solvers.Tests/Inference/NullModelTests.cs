using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class NullModelTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_enumerated_null_is_the_mean_over_every_labelling(bool connected) =>
        ForAll(RandomGraphs(6, mostSpread: 1, connected), 80, example =>
        {
            double[][,] all =
            [
                .. DenseReference
                    .Arrangements(example.Labels)
                    .Select(labels => DenseReference.Tau(example.Graph, labels, example.Classes)),
            ];
            PassageResult result = example.Analyse(new()),
                once = example.Analyse(new() { Permutations = 1 });
            Assert.Equal((all.Length, true), (result.Permutations, result.IsNullExact));
            foreach (var (source, target) in Pairs(example.Classes))
            {
                double[] samples = [.. all.Select(tau => tau[source, target])];
                Near.Equal(samples.Average(), result.TauNull[source, target], 2e-8);
                Near.Equal(
                    samples.Count(tau => tau >= samples[0] * (1 - 1e-9)) / (double)all.Length,
                    result.PGreater[source, target]
                );
                Near.Equal(
                    samples.Count(tau => tau <= samples[0] * (1 + 1e-9)) / (double)all.Length,
                    result.PLess[source, target]
                );

                // One sample is enough to know of an infinite mean, since that is decided on the graph.
                Assert.Equal(samples.Any(double.IsInfinity), double.IsInfinity(once.TauNull[source, target]));
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Standard_errors_match_the_true_errors_over_many_seeds(bool directed)
    {
        Example example = Random(11, 14, 3, 0.5, directed, connected: true, seed: 4) with
        {
            Labels = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2],
        };
        PassageResult exact = example.Analyse(new() { Permutations = 20_000 });
        Assert.True(exact.IsNullExact);
        static double Index(ClassMatrix tau) => tau[0, 1] + tau[2, 1] - tau[1, 0];
        PassageResult[] runs =
        [
            .. Enumerable
                .Range(1, 200)
                .Select(seed =>
                    example.Analyse(
                        new()
                        {
                            Permutations = 200,
                            Seed = (ulong)seed,
                            Threads = 1,
                        }
                    )
                ),
        ];
        AssertCovers(
            runs.Select(run => (Index(run.TauNormalised) - Index(exact.TauNormalised)) / run.StandardErrorOf(Index))
        );
        foreach (var (a, b) in Pairs(3))
        {
            double[] scores =
            [
                .. runs.Select(run => (run.TauNull[a, b] - exact.TauNull[a, b]) / run.TauNullStandardError[a, b]),
            ];
            AssertCovers(scores, leastSpread: directed ? 0.5 : 0.7);
            Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.4, 1.25);
            Near.Equal(exact.TauNullDeviation[a, b], runs.Average(run => run.TauNullDeviation[a, b]), 0.03);
        }
    }

    [Fact]
    public void Pooling_and_the_control_variate_beat_the_plain_mean()
    {
        PassageResult result = Random(150, 900, 6, 1, directed: false, connected: true, seed: 2)
            .Analyse(new() { Permutations = 400 });
        Assert.All(Pairs(6), pair =>
            Assert.True(
                result.TauNullStandardError[pair.Source, pair.Target]
                    < (pair.Source == pair.Target ? 0.7 : 1) * result.TauNullDeviation[pair.Source, pair.Target] / 20
            )
        );
    }

    [Fact]
    public void Sampled_p_values_count_the_observed_labelling_as_one_sample()
    {
        PassageResult result = Bands(12, 2).Analyse(new() { Permutations = 99 });
        Assert.Equal((0.01, 1), (result.PGreater[0, 1], result.PLess[0, 1]));
        Near.Equal((result.Tau[0, 1] - result.TauNull[0, 1]) / result.TauNullDeviation[0, 1], result.Z[0, 1]);
        Near.Equal(
            result.TauNormalised[0, 1],
            Enumerable.Range(0, 72).Average(node => result.NormalisedNodeTime(node, 1))
        );
    }

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void One_seed_gives_the_same_bits_on_any_threads(SolverKind solver)
    {
        Example example = Bands(14, 18, spread: 1);
        var options = new AnalysisOptions
        {
            Permutations = 70,
            Solver = solver,
            Threads = 1,
        };
        double[] expected = Numbers(example.Analyse(options));
        Assert.Equal(expected, Numbers(example.Analyse(options with { Threads = 2 })));
        Assert.Equal(expected, Numbers(example.Analyse(options with { Threads = 7 })));
        Assert.NotEqual(expected, Numbers(example.Analyse(options with { Seed = 2 })));
    }

    [Fact]
    public void Sampling_stops_once_the_precision_is_reached()
    {
        var options = new AnalysisOptions
        {
            Permutations = 100_000,
            Precision = 0.002,
            Threads = 1,
        };
        PassageResult result = Bands(12, 3).Analyse(options);
        double worst = Entries(result.TauNormalisedStandardError)
            .Zip(Entries(result.TauNormalised), (error, value) => error / value)
            .Max();
        Assert.InRange(worst, 0.0015, 0.002);
        Assert.Empty(result.Warnings);
        Assert.Equal(Numbers(result), Numbers(Bands(12, 3).Analyse(options with { Threads = 7 })));

        PassageResult capped = Bands(12, 3).Analyse(options with { Permutations = 150 });
        Assert.Equal(
            (150, WarningKind.PrecisionNotReached),
            (capped.Permutations, Assert.Single(capped.Warnings).Kind)
        );
    }

    [Fact]
    public void No_permutations_leave_the_null_undefined()
    {
        PassageResult result = Bands(4, 2).Analyse(new() { Permutations = 0 });
        Assert.Equal(0, result.Permutations);
        Assert.All(
            new[] { result.TauNull, result.TauNormalised, result.Z, result.PGreater }.SelectMany(Entries),
            value => Assert.Equal(double.NaN, value)
        );
    }

    [Fact]
    public void A_permutation_allocates_nothing_the_size_of_the_graph()
    {
        static long Allocated(Network network, int permutations)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            PassageTimes.Analyse(network, new() { Permutations = permutations, Threads = 1 });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        static double Each(Network network) => (Allocated(network, 816) - Allocated(network, 416)) / 400.0;

        // Ten thousand more nodes, where a byte for each in every block would be 675 for each permutation.
        Network[] networks = [Bands(60, 2).Network, Bands(120, 2).Network];
        Array.ForEach(networks, network => Allocated(network, 816));
        Assert.InRange(Each(networks[1]) - Each(networks[0]), -300, 300);
    }

    [Theory]
    [InlineData(6, 2, 2)]
    [InlineData(1000, 1, 999)]
    [InlineData(0, 1, 1000)]
    [InlineData(60, 1, 2, 3)]
    [InlineData(0, 50_000, 50_000)]
    public void Labellings_are_counted_up_to_the_limit(int expected, params int[] sizes)
    {
        int[] labels = [.. sizes.SelectMany((size, label) => Enumerable.Repeat(label, size))];
        var path = new Example(
            Graph.FromEdges(labels.Skip(1).Select((_, node) => (node, node + 1))),
            labels,
            sizes.Length
        );
        var shuffle = new UniformShuffle(
            path.NodeClasses,
            Stratification.Of(path.Network, path.NodeClasses, Strata.None)
        );
        Assert.Equal(expected, shuffle.Enumerate(1000)?.Count ?? 0);
    }

    internal static void AssertStandardNormal(IEnumerable<double> scores)
    {
        double[] all = [.. scores];
        Assert.InRange(all.Average(), -0.4, 0.4);
        Assert.InRange(Math.Sqrt(all.Average(score => score * score)), 0.8, 1.25);
    }

    /// <summary>
    /// Errors in standard errors. On tiny graphs these allow for outcomes not drawn, so they may be wide: the
    /// root mean square of the scores, which is 1 for errors of just the right size, may be as low as is given.
    /// </summary>
    internal static void AssertCovers(IEnumerable<double> scores, double leastSpread = 0.7)
    {
        double[] all = [.. scores];
        Assert.InRange(all.Average(), -0.4, 0.4);
        Assert.InRange(all.Average(score => Math.Abs(score) <= 1.96 ? 1.0 : 0), 0.9, 1);
        Assert.InRange(Math.Sqrt(all.Average(score => score * score)), leastSpread, 1.4);
    }
}
