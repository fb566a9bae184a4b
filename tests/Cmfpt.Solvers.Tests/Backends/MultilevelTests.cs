using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class MultilevelTests
{
    [Theory]
    [InlineData(30, 0)]
    [InlineData(300, 0)]
    [InlineData(30, 2)]
    [InlineData(300, 2)]
    public void The_steps_do_not_grow_with_the_graph(int side, double spread)
    {
        Example map = Bands(side, 2, spread);
        var matrix = new WalkMatrix(map.Graph, SweepOrder.Of(map.Graph));
        var control = new IterationControl(int.MaxValue, () => 0, default);
        control.Reset();
        using ILaneSolver solver = Kernels.For(null).Multilevel(new Hierarchy<double>(matrix, 16, 1, default), control);
        using ICertificate certificate = Kernels.For(null).Certificate(matrix);
        using var vectors = new BlockVectors(matrix.Size);
        for (int row = 0; row < matrix.Size; row++)
        {
            // The first lane's target is half of the map, and the second's one corner.
            vectors.IsFixed[row] = (ushort)(map.Labels[matrix.Order[row]] | (matrix.Order[row] == 0 ? 2 : 0));
        }

        Assert.Equal(0, new Refinement(certificate, vectors).Solve(solver, lanes: 3, tolerance: 1e-6));
        Assert.All(control.Spent[..2], steps => Assert.InRange(steps, 5, spread == 0 ? 30 : 45));
    }

    [Fact]
    public void The_leaves_of_a_hub_shrink_at_once()
    {
        Graph star = Graph.FromEdges([.. Enumerable.Range(1, 1000).Select(leaf => (0, leaf))]);
        using var hierarchy = new Hierarchy<float>(new(star, SweepOrder.Of(star)), 16, 1, default);
        Assert.Equal([1001, 1], hierarchy.Levels.Select(level => level.Size));
    }

    [Fact]
    public void A_directed_graph_goes_to_another_solver_with_a_warning()
    {
        PassageResult result = Bands(10, 2, spread: 1, directed: true)
            .Analyse(new() { Solver = SolverKind.LanesMultilevel, Permutations = 0 });
        Assert.Equal([SolverKind.LanesDirect], result.Solvers);
        Assert.Contains(result.Warnings, warning => warning.Kind == WarningKind.SolverFallback);
    }
}
