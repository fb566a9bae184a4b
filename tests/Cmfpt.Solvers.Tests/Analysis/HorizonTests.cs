using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class HorizonTests
{
    private static readonly NetworkOptions Whole = new() { Components = ComponentRule.All };

    [Theory]
    [MemberData(nameof(Examples.Solvers), MemberType = typeof(Examples))]
    public void Times_and_deviations_are_those_of_exact_arithmetic(SolverKind solver) =>
        AssertExact(new() { Solver = solver });

    /// <summary>On graphs in pieces, with dead ends, self-loops and nodes without a class or an edge.</summary>
    internal static void AssertExact(AnalysisOptions options)
    {
        double[] horizons = [1 + 1e-9, 1.5, 10, 1e4, 1e9];
        foreach (int index in Enumerable.Range(0, 20))
        {
            Example example = Random(9, 4 + index, 3, index % 3, index % 2 == 0, connected: false, (ulong)index);
            double horizon = horizons[index % 5];
            options = options with { Horizon = horizon, Permutations = 0, StandardDeviations = true };
            double[] rows = [.. Enumerable.Range(index, 27).Select(k => k * k % 5 * 1.0)];
            var counts = ClassCounts.FromRows(rows, ["a", "b", "c"]);
            PassageResult[] results =
            [
                example.Analyse(options),
                PassageTimes.Analyse(example.Graph, counts, options with { Method = PassageMethod.Annealed }),
            ];
            foreach (PassageResult result in results)
            {
                Assert.Equal((true, 0), (result.IsCertified, result.DroppedNodes));
                int target = index % 3;
                double[] shares = [.. result.Nodes.Select(node => result.Membership.Share(node, target))],
                    times = DenseReference.Stopped(example.Graph, horizon, shares),
                    load = Array.ConvertAll(times, time => (2 * time) - 1),
                    squares = DenseReference.Stopped(example.Graph, horizon, shares, load);
                Assert.All(result.Nodes, node =>
                {
                    double time = result.NodeTime(node, target),
                        deviation = result.NodeDeviation(node, target);
                    Near.Equal(times[node], time, result.ErrorBound + 1e-15);
                    Near.Equal(squares[node], (deviation * deviation) + (time * time), 1e-9);
                });
            }
        }
    }

    [Fact]
    public void A_walker_waits_at_a_dead_end()
    {
        PassageResult result = PassageTimes.Analyse(
            Parse("a>b", "AB", Whole),
            new() { Horizon = 10, StandardDeviations = true }
        );

        Assert.All(Entries(result.Tau).Zip([10.0, 1, 10, 1]), pair => Near.Equal(pair.Second, pair.First));
        Assert.Equal([0, 1, 0, 1], Entries(result.MeetingChance!).Select(chance => Math.Round(chance, 9)));
        Near.Equal(Math.Sqrt(90), result.TauDeviation!["B", "A"], 1e-9);
    }

    [Fact]
    public void A_long_horizon_gives_the_plain_times()
    {
        Example example = Bands(8, 3, spread: 1, directed: true);
        var options = new AnalysisOptions { Permutations = 0, Sources = SourceWeights.Stationary };
        PassageResult plain = example.Analyse(options),
            stopped = example.Analyse(options with { Horizon = AnalysisOptions.MaxHorizon });

        Assert.Equal((null, null), (plain.Horizon, plain.MeetingChance));
        Assert.All(Entries(plain.Tau).Zip(Entries(stopped.Tau)), pair => Near.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void Stationary_weights_are_those_of_the_endless_walk()
    {
        var options = new AnalysisOptions { Horizon = 3, Permutations = 0, Sources = SourceWeights.Stationary };
        void AssertWeights(Network network, double[] weights) =>
            Assert.All(
                Entries(PassageTimes.Analyse(network, options with { Sources = SourceWeights.FromValues(weights) }).Tau)
                    .Zip(Entries(PassageTimes.Analyse(network, options).Tau)),
                pair => Near.Equal(pair.First, pair.Second)
            );

        AssertWeights(Parse("a>b a>c:3 b>d c>d d>a", "AABB"), [4, 1, 3, 4]);
        AssertWeights(Parse("a-b:2 b-c d-e:5", "AABABA", Whole), [2, 3, 1, 5, 5, 0]);
        Assert.Throws<InvalidInputException>(() => PassageTimes.Analyse(Parse("a>b", "AB", Whole), options));
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(20)]
    [InlineData(1e9)]
    public void Simulated_walks_agree_with_the_solves(double horizon)
    {
        Network network = Parse("a>b b>a b>c c>d a>e e>f f>e g>a", "ABABAABA", Whole);
        var options = new AnalysisOptions { Horizon = horizon, Permutations = 0, StandardDeviations = true };
        PassageResult exact = PassageTimes.Analyse(network, options),
            walked = PassageTimes.Analyse(network, options with { Method = PassageMethod.MonteCarlo, Walks = 20_000 });

        foreach (var (source, target) in Pairs(2))
        {
            double error = walked.TauStandardError![source, target];
            Assert.InRange((walked.Tau[source, target] - exact.Tau[source, target]) / error, -4, 4);
            Near.Equal(exact.TauDeviation![source, target], walked.TauDeviation![source, target], 0.05);
        }
    }

    [Fact]
    public void The_mean_field_gives_up_too()
    {
        // Two thirds of A's weight stays in A, and C has no way out.
        PassageResult result = PassageTimes.Analyse(
            Parse("a-b b-c d-e", "AABCC", Whole),
            new() { Horizon = 4, Permutations = 0, Method = PassageMethod.MeanField }
        );

        Near.Equal(2, result.Tau["A", "B"]);
        Near.Equal(4, result.Tau["C", "A"]);
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 7)]
    [InlineData(true, 1000)]
    public void Null_means_are_those_of_every_labelling(bool directed, double horizon)
    {
        Graph graph = Random(13, 12, 1, 1, directed, connected: false, seed: 5).Graph;
        var example = new Example(graph, [0, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, -1, 3], 4);
        PassageResult sampled = example.Analyse(new() { Horizon = horizon, Permutations = 2000 }),
            exact = example.Analyse(new() { Horizon = horizon, Permutations = 100_000 });

        Assert.Equal((false, true), (sampled.IsNullExact, exact.IsNullExact));
        foreach (var (source, target) in Pairs(4))
        {
            // The classes of one and of two nodes have closed forms, and the others controls.
            double error = sampled.TauNullStandardError[source, target],
                mean = exact.TauNull[source, target];
            Assert.Equal(target < 2, error == 0);
            Near.Equal(mean, sampled.TauNull[source, target], 1e-7 + (4 * error / mean));
        }
    }

    [Fact]
    public void A_profile_has_the_numbers_of_each_horizon_alone()
    {
        Example example = Random(200, 250, 3, 1, directed: true, connected: false, seed: 2);
        var options = new AnalysisOptions { Permutations = 40, TestsNodes = true };
        double[] horizons = [50, 2, 1e6];

        Assert.Equal(
            horizons.Select(horizon => Numbers(example.Analyse(options with { Horizon = horizon, Threads = 1 }))),
            PassageTimes.Profile(example.Network, horizons, options).Select(Numbers)
        );
        Assert.Throws<InvalidInputException>(() =>
            PassageTimes.Sample(example.Network, options, new() { Ordering = new(Bands(3, 2).Graph) })
        );
    }

    [Fact]
    public void A_state_keeps_its_horizon_and_resumes_under_no_other()
    {
        Network network = Bands(5, 2).Network;
        var options = new AnalysisOptions { Permutations = 40, Horizon = 2.5 };
        AnalysisState state = AnalysisState.FromBytes(PassageTimes.Sample(network, options, new()).ToBytes());

        Assert.Equal(2.5, state.ToResult().Horizon);
        Assert.All(new double?[] { null, 3 }, other =>
            Assert.Contains(
                "horizon=2.5",
                Assert.Throws<InvalidStateException>(() =>
                    PassageTimes.Sample(network, options with { Horizon = other }, new() { ResumeFrom = state })
                ).Message,
                StringComparison.Ordinal
            )
        );

        // The format's version, which earlier releases must still be able to read.
        Assert.Equal(3, PassageTimes.Sample(network, options with { Horizon = null }, new()).ToBytes()[8]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-3)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_horizon_is_finite_and_above_one(double horizon) =>
        Assert.Throws<InvalidInputException>(() => Bands(3, 2).Analyse(new() { Horizon = horizon }));

    [Theory]
    [InlineData(1 + 1e-14, true)]
    [InlineData(1.01, false)]
    public void A_horizon_within_the_error_bound_of_one_is_warned_of(double horizon, bool warns)
    {
        PassageResult result = Bands(5, 2).Analyse(new() { Horizon = horizon, Permutations = 40 });

        Assert.True(result.IsCertified);
        Assert.Equal(warns, result.Warnings.Any(warning => warning.Kind == WarningKind.ShortHorizon));
    }
}
