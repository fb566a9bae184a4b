using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class MethodTests
{
    private static readonly AnalysisOptions Walking = new() { Method = PassageMethod.MonteCarlo, Permutations = 0 };

    [Fact]
    public void The_mean_field_of_a_path_is_its_two_state_chain()
    {
        // A's edge ends number 2 to A and 1 to B, so it takes 3 steps to leave, and 2/3 + (1/3) · 2 to return.
        PassageResult result = PassageTimes.Analyse(
            Parse("a-b b-c", "AAB"),
            new() { Method = PassageMethod.MeanField }
        );
        Assert.All(Entries(result.Tau).Zip([4.0 / 3, 3, 1, 4]), pair => Near.Equal(pair.Second, pair.First));
        Near.Equal((3 + 3 + 1) / 3.0, result.TauNull["A", "B"]);
    }

    [Fact]
    public void The_mean_field_is_exact_where_the_nodes_of_a_class_are_alike()
    {
        var complete = Graph.FromEdges(Pairs(45).Where(pair => pair.Source < pair.Target));
        var example = new Example(complete, [.. Enumerable.Range(0, 45).Select(node => (node % 20) - 1)], 19);
        var options = new AnalysisOptions { Permutations = 20, StandardDeviations = true };
        PassageResult exact = example.Analyse(options),
            field = example.Analyse(options with { Method = PassageMethod.MeanField });
        Assert.All(
            new[] { exact.Tau, exact.TauNull, exact.TauDeviation! }
                .SelectMany(Entries)
                .Zip(new[] { field.Tau, field.TauNull, field.TauDeviation! }.SelectMany(Entries)),
            pair => Near.Equal(pair.First, pair.Second, 1e-7)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Simulated_walks_agree_with_the_exact_times_within_their_own_errors(bool directed)
    {
        Example example = Random(20, 50, 3, 1, directed, connected: true, seed: 8);
        PassageResult exact = example.Analyse(new() { Permutations = 0, StandardDeviations = true });
        PassageResult[] runs =
        [
            .. Enumerable
                .Range(1, 100)
                .Select(seed =>
                    example.Analyse(Walking with { Walks = 200, Seed = (ulong)seed, StandardDeviations = true })
                ),
        ];
        foreach (var (a, b) in Pairs(3))
        {
            NullModelTests.AssertStandardNormal(
                runs.Select(run => (run.Tau[a, b] - exact.Tau[a, b]) / run.TauStandardError![a, b])
            );
            Near.Equal(exact.TauDeviation![a, b], runs.Average(run => run.TauDeviation![a, b]), 0.03);
        }

        Assert.Equal(
            Numbers(example.Analyse(Walking with { Threads = 1 })),
            Numbers(example.Analyse(Walking with { Threads = 7 }))
        );
    }

    [Fact]
    public void No_walk_runs_for_ever()
    {
        PassageResult trapped = PassageTimes.Analyse(
            Parse("a>b a>c b>b c>c", "ABC", new() { Components = ComponentRule.All }),
            Walking
        );
        Assert.Equal((double.PositiveInfinity, 1), (trapped.Tau["A", "B"], trapped.Tau["B", "B"]));
        var refusal = Assert.Throws<InvalidInputException>(() =>
            PassageTimes.Analyse(Parse("a-b b-c:1e-15", "AAB"), Walking)
        );
        Assert.Contains("exact method", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void Deviations_on_a_path_are_those_of_a_geometric_count(SolverKind solver)
    {
        // From a the time is 2G, from b 2G − 1, with G geometric of mean 2 and variance 2. From c to A it is always 1.
        PassageResult result = PassageTimes.Analyse(
            Parse("a-b b-c", "AAB"),
            new() { Solver = solver, StandardDeviations = true }
        );
        Assert.All(Enumerable.Range(0, 3), node => Near.Equal(Math.Sqrt(8), result.NodeDeviation(node, 1), 1e-9));
        Near.Equal(Math.Sqrt(8.25), result.TauDeviation!["A", "B"], 1e-9);
        Assert.Equal(0, result.TauDeviation["B", "A"]);
    }

    [Fact]
    public void Source_weights_stay_with_their_nodes()
    {
        // Node a is trimmed away, so its weight must be skipped. Times to d are 4 from b and 3 from c.
        Network network = Parse("b-c c-d", "AAAB");
        PassageResult result = PassageTimes.Analyse(
            network,
            new() { Sources = SourceWeights.FromValues([9, 3, 1, 1]) }
        );
        Near.Equal(3.75, result.Tau["A", "B"]);
        Near.Equal((3.75 + 1 + 3.5) / 3, result.TauNull["A", "B"], 1e-8);
        Near.Equal(10.0 / 3, PassageTimes.Analyse(network, new() { Sources = SourceWeights.Stationary }).Tau["A", "B"]);
        Assert.Throws<InvalidInputException>(() =>
            PassageTimes.Analyse(network, new() { Sources = SourceWeights.FromValues([1, 1, 1]) })
        );
    }

    [Fact]
    public void Relaxation_finds_the_stationary_distribution_of_a_periodic_walk()
    {
        // a → b or c, then d, then a: the shares are 1/3, 1/12, 1/4 and 1/3.
        var matrix = new WalkMatrix(Parse("a>b a>c:3 b>d c>d d>a", "AAAB").Graph, [3, 2, 1, 0]);
        double[] visits = [.. StationaryDistribution.Relax(matrix, default).Zip(matrix.Strength, (y, s) => y * s)];
        Assert.All(visits.Zip([1 / 3.0, 1 / 4.0, 1 / 12.0, 1 / 3.0]), pair =>
            Near.Equal(pair.Second, pair.First / visits.Sum())
        );
    }
}
