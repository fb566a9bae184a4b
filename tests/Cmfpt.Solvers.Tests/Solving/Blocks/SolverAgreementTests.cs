using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class SolverAgreementTests
{
    [Theory]
    [MemberData(nameof(SolversAndWidths), MemberType = typeof(Examples))]
    public void Observed_and_shuffled_times_match_a_dense_solve(SolverKind solver, int bits) =>
        ForAll(RandomGraphs(48, mostSpread: 1.5, connected: true), 40, example =>
        {
            PassageResult result = AssertMatchesDense(
                example,
                new()
                {
                    Solver = solver,
                    VectorBits = bits,
                    Permutations = 19,
                }
            );
            Assert.True(
                solver == SolverKind.Auto || result.Solvers.SequenceEqual([Serving(solver, example)]),
                string.Join(", ", result.Solvers)
            );
        });

    [Theory]
    [MemberData(nameof(SolversAndWidths), MemberType = typeof(Examples))]
    public void Infinities_match_their_definition_on_graphs_in_pieces(SolverKind solver, int bits) =>
        ForAll(RandomGraphs(16, mostSpread: 1, connected: false), 40, example => AssertMatchesDense(
                example,
                new()
                {
                    Solver = solver,
                    VectorBits = bits,
                    Permutations = 19,
                }
            ));

    [Theory]
    [InlineData(false, 0.0)]
    [InlineData(false, 2.0)]
    [InlineData(true, 1.0)]
    public void Solvers_agree_on_a_graph_too_large_to_store_its_inverse(bool directed, double spread)
    {
        Example bands = Bands(66, 3, spread, directed);
        var sparse = bands with { Labels = [.. bands.Labels.Select((label, node) => node % 53 == 0 ? label : -1)] };
        var options = new AnalysisOptions { Permutations = 5, Solver = SolverKind.CSparse };
        double[] expected = [.. sparse.Analyse(options).NullSamples.SelectMany(Entries)];
        foreach (SolverKind solver in BuiltIn)
        {
            PassageResult result = sparse.Analyse(options with { Solver = solver });
            Assert.True(result.IsCertified);
            Assert.True(
                solver is SolverKind.Auto or SolverKind.LanesIterative
                    || result.Solvers.SequenceEqual([Serving(solver, sparse)])
            );
            Assert.All(expected.Zip(result.NullSamples.SelectMany(Entries)), pair =>
                Near.Equal(pair.First, pair.Second, 2e-8)
            );
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_factor_in_floats_is_refined_to_the_same_bits_in_every_width(bool directed)
    {
        Example bands = Bands(90, 3, 1, directed);
        var options = new AnalysisOptions { Permutations = 5, Solver = SolverKind.LanesDirect };
        Assert.True(new SolvePlan(new(bands.Graph), true, options, default).Costs.FactorisesFloats);

        PassageResult result = bands.Analyse(options),
            expected = bands.Analyse(options with { Solver = SolverKind.CSparse });

        Assert.True(result.IsCertified);
        Assert.All(Entries(expected.Tau).Zip(Entries(result.Tau)), pair => Near.Equal(pair.First, pair.Second, 2e-10));
        Assert.All([128, 256, 512], bits =>
            Assert.Equal(Numbers(result), Numbers(bands.Analyse(options with { VectorBits = bits })))
        );
    }

    [Fact]
    public void The_leaves_of_a_ring_lead_and_are_solved_from_it()
    {
        // Each of 30 nodes on a ring has two leaves, and the classes fall on both kinds.
        var edges = Enumerable.Range(0, 90).Select(node => (node, node < 30 ? (node + 1) % 30 : node % 30));
        var example = new Example(
            Graph.FromEdges(edges),
            [.. Enumerable.Range(0, 90).Select(node => node % 7 == 0 ? 1 : 0)],
            2
        );

        Assert.InRange(new WalkMatrix(example.Graph, SweepOrder.Of(example.Graph)).Leading, 55, 60);
        PassageResult result = AssertMatchesDense(
            example,
            new() { Solver = SolverKind.LanesIterative, Permutations = 19 }
        );
        Assert.Equal([SolverKind.LanesIterative], result.Solvers);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_vector_width_changes_no_bit(bool directed)
    {
        foreach (
            Example example in new[]
            {
                Bands(20, 5, 1, directed),
                Random(70, 9000, 3, 1, directed, connected: true, seed: 1),
            }
        )
        {
            foreach (SolverKind solver in BuiltIn)
            {
                var options = new AnalysisOptions { Permutations = 21, Solver = solver };
                double[] narrow = Numbers(example.Analyse(options with { VectorBits = 128 }));
                Assert.Equal(narrow, Numbers(example.Analyse(options with { VectorBits = 256 })));
                Assert.Equal(narrow, Numbers(example.Analyse(options with { VectorBits = 512 })));
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Threads_that_share_a_factor_give_the_same_bits(bool directed)
    {
        Example example = Bands(150, 3, spread: 1, directed);
        var options = new AnalysisOptions { Solver = SolverKind.LanesDirect, Permutations = 0, Threads = 1 };
        PassageResult alone = example.Analyse(options), shared = example.Analyse(options with { Threads = 3 });

        Assert.True(shared.IsCertified);
        Assert.Equal(Entries(alone.Tau), Entries(shared.Tau));
    }

    [Fact]
    public void A_stalled_lane_goes_to_the_direct_solver()
    {
        Example example = Bands(60, 2, spread: 9, directed: true);
        PassageResult result = example.Analyse(new() { Solver = SolverKind.LanesIterative, Permutations = 0 });
        Assert.Contains(SolverKind.LanesDirect, result.Solvers);
        Assert.Contains(result.Warnings, warning => warning.Kind == WarningKind.SolverFallback);
        Assert.True(result.IsCertified);
        Near.Equal(
            example.Analyse(new() { Solver = SolverKind.LanesDirect, Permutations = 0 }).Tau[0, 1],
            result.Tau[0, 1],
            2e-10
        );
    }

    private static PassageResult AssertMatchesDense(Example example, AnalysisOptions options)
    {
        PassageResult result = example.Analyse(options);
        Assert.True(result.IsCertified);
        Assert.InRange(result.ErrorBound, double.Epsilon, 1e-8);
        for (int target = 0; target < example.Classes; target++)
        {
            Assert.All(DenseReference.Steps(example.Graph, example.Labels, target), (steps, node) =>
                Near.Equal(steps, result.NodeTime(node, target), 2e-10)
            );
        }

        // The last sample is in the second block, where most lanes are idle.
        foreach (int sample in result.IsNullExact ? [] : new[] { 0, 9, 18 })
        {
            int[] shuffled = [.. example.Labels.Where(label => label >= 0)];
            new SeededRandom(options.Seed, 1, sample).Shuffle(shuffled.AsSpan());
            int next = 0;
            double[,] tau = DenseReference.Tau(
                example.Graph,
                [.. example.Labels.Select(label => label < 0 ? -1 : shuffled[next++])],
                example.Classes
            );
            Assert.All(Pairs(example.Classes), pair =>
                Near.Equal(tau[pair.Source, pair.Target], result.NullSamples[sample][pair.Source, pair.Target], 1.1e-8)
            );
        }

        return result;
    }

    private static SolverKind Serving(SolverKind asked, Example example) =>
        asked == SolverKind.LanesMultilevel && example.Graph.IsDirected ? SolverKind.LanesDirect : asked;
}
