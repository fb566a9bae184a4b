using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class PlanningTests
{
    private static readonly Example Social = Random(6000, 30_000, 3, 0, directed: false, connected: true, seed: 1);

    [Fact]
    public void The_predicted_factor_is_the_one_that_elimination_gives() =>
        ForAll(RandomGraphs(40, mostSpread: 0, connected: false), 100, example =>
        {
            var matrix = new WalkMatrix(example.Graph, SweepOrder.Of(example.Graph));
            var elimination = new Elimination(matrix, default);
            SparseRows links = matrix.Weights.PlusTranspose().Select(elimination.Order);
            HashSet<int>[] later =
            [
                .. Enumerable
                    .Range(0, links.Size)
                    .Select(step => links.ColumnsOf(step).ToArray().Where(j => j > step).ToHashSet()),
            ];
            foreach (HashSet<int> clique in later)
            {
                clique.ToList().ForEach(j => later[j].UnionWith(clique.Where(k => k > j)));
            }

            Assert.Equal(later.Select(column => column.Count + 1), elimination.ColumnCounts);
            Assert.Equal(Enumerable.Range(0, links.Size), elimination.Order.Order());
        });

    [Theory]
    [InlineData(SolverKind.CSparse)]
    [InlineData(SolverKind.LanesDirect)]
    [InlineData(SolverKind.KeptFactor)]
    public void A_factor_over_the_cap_is_refused_with_its_size(SolverKind solver)
    {
        var refusal = Assert.Throws<MemoryLimitException>(() =>
            Social.Analyse(new() { Solver = solver, MaxMemory = 10 << 20 })
        );
        Assert.True(refusal.PredictedBytes > refusal.LimitBytes);
        Assert.Matches(@"[\d,]+ entries.*MiB", refusal.Message);
    }

    [Fact]
    public void Without_room_for_a_factor_iteration_does_it_all()
    {
        PassageResult result = Social.Analyse(new() { MaxMemory = 10 << 20, Permutations = 16 });
        Assert.Equal([SolverKind.LanesIterative], result.Solvers);
        Assert.True(result.IsCertified);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Times_too_large_for_floats_are_certified_without_a_factor(bool directed)
    {
        // Two well-mixed halves joined by one faint link, each its own class.
        Graph half = Random(3000, 15_000, 1, 0, directed, connected: true, seed: 2).Graph;
        var inner = Enumerable
            .Range(0, 6000)
            .SelectMany(node =>
                half.Neighbours(node % 3000).ToArray().Select(next => (node, next + (node / 3000 * 3000), 1.0))
            );
        Graph graph = Graph.FromWeightedEdges(
            [.. inner, (0, 3000, 1e-6), (3000, 0, 1e-6)],
            new() { Directed = directed }
        );
        var example = new Example(
            graph,
            [.. Enumerable.Range(0, 6000).Select(node => node == 17 ? 2 : node / 3000)],
            3
        );
        PassageResult result = example.Analyse(new() { MaxMemory = 10 << 20, Permutations = 16 });
        Assert.Equal(
            directed ? [SolverKind.LanesIterative] : [SolverKind.LanesIterative, SolverKind.LanesMultilevel],
            result.Solvers
        );
        Assert.True(result.IsCertified);
        Assert.InRange(result.Tau[0, 1], 1e9, 1e12);
    }

    [Fact]
    public void A_tight_cap_narrows_the_direct_solver_and_changes_no_bit()
    {
        var options = new AnalysisOptions { Solver = SolverKind.LanesDirect, Permutations = 20 };
        Example example = Bands(40, 2, spread: 1);
        long least = Assert
            .Throws<MemoryLimitException>(() => example.Analyse(options with { MaxMemory = 1 }))
            .PredictedBytes;
        Assert.Equal(
            Numbers(example.Analyse(options)),
            Numbers(example.Analyse(options with { MaxMemory = least + 1 }))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_tight_cap_narrows_the_iteration_and_changes_no_bit(bool directed)
    {
        var options = new AnalysisOptions { Solver = SolverKind.LanesIterative, Permutations = 20, VectorBits = 512 };
        Example example = Random(2000, 8000, 3, 0.5, directed, connected: true, seed: 3);
        long least = Assert
            .Throws<MemoryLimitException>(() => example.Analyse(options with { MaxMemory = 1 }))
            .LeastBytes;
        Assert.Throws<MemoryLimitException>(() => example.Analyse(options with { MaxMemory = least - 1 }));
        double[] expected = Numbers(example.Analyse(options));
        Assert.All([least, least + (2000 * 8 * 16)], cap =>
            Assert.Equal(expected, Numbers(example.Analyse(options with { MaxMemory = cap })))
        );
    }

    [Fact]
    public void Without_room_for_a_factor_the_clustered_classes_of_a_map_are_coarsened()
    {
        Example map = Bands(150, 3);
        PassageResult result = map.Analyse(new() { MaxMemory = 600 * 150 * 150, Permutations = 16 });
        Assert.Equal([SolverKind.LanesIterative, SolverKind.LanesMultilevel], result.Solvers);
        Assert.True(result.IsCertified);
        double exact = map.Analyse(new() { Solver = SolverKind.LanesDirect, Permutations = 0 }).Tau[2, 0];
        Assert.Equal(1, result.Tau[2, 0] / exact, 2e-10);
    }

    [Fact]
    public void Auto_keeps_one_factor_for_a_rare_class_and_iterates_for_a_common_one()
    {
        Example bands = Bands(75, 2);
        PassageResult result = (
            bands with
            {
                Labels = [.. bands.Labels.Select((_, node) => node < 5 ? 1 : 0)],
            }
        ).Analyse(new() { Permutations = 160 });
        Assert.Contains(SolverKind.KeptFactor, result.Solvers);
        Assert.Contains(SolverKind.LanesIterative, result.Solvers);
    }
}
