using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

/// <summary>The paper's simple geometries, and Kac's lemma, on every solver.</summary>
public class ClosedFormTests
{
    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void Stripes_on_a_torus_are_two_steps_apart(SolverKind solver) =>
        Assert.All(Entries(Lattice(6, 8, wrapRows: true, (row, _) => row % 2, solver).Tau), tau => Near.Equal(2, tau));

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void A_chain_follows_its_hyperbolic_cosine(SolverKind solver)
    {
        double theta = Math.Acosh(2);
        for (int length = 1; length <= 12; length++)
        {
            PassageResult result = Lattice(
                3,
                length + 3,
                wrapRows: true,
                (row, column) => row == 0 && column < length ? 0 : 1,
                solver
            );
            for (int k = 0; k < length; k++)
            {
                Near.Equal(
                    2 * (1 - (Math.Cosh((k - ((length - 1) / 2.0)) * theta) / Math.Cosh((length + 1) * theta / 2))),
                    result.HittingTime(k, 1)
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void A_cylinder_deepens_as_the_square_of_its_height(SolverKind solver)
    {
        const int Around = 5;
        foreach (int m in new[] { 1, 4, 40 })
        {
            PassageResult result = Lattice(m + 2, Around, wrapRows: false, (row, _) => row == 0 ? 1 : 0, solver);
            Assert.All(Enumerable.Range(0, m + 1), k =>
                Near.Equal((k + 1) * ((4 * m) + 3 - (2 * k)), result.HittingTime((k + 1) * Around, 1))
            );
            Near.Equal((m + 2) * ((8 * m) + 9) / 6.0, result.Tau[0, 1]);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers), MemberType = typeof(Examples))]
    public void Stationary_weighted_return_times_sum_to_one(SolverKind solver) =>
        ForAll(RandomGraphs(40, mostSpread: 1, connected: true), 25, example =>
        {
            double[] stationary = DenseStationary(example.Graph);
            PassageResult result = example.Analyse(new() { Solver = solver, Permutations = 0 });
            PassageResult weighted = example.Analyse(
                new()
                {
                    Solver = solver,
                    Permutations = 0,
                    Sources = SourceWeights.Stationary,
                }
            );
            for (int target = 0; target < example.Classes; target++)
            {
                int[] members = [.. result.Nodes.Where(node => example.Labels[node] == target)];
                Near.Equal(1, members.Sum(node => stationary[node] * result.ReturnTime(node)), 1e-9);
                Near.Equal(1 / members.Sum(node => stationary[node]), weighted.Tau[target, target], 1e-9);
            }
        });

    /// <summary>A row of the lazy walk's matrix, after squaring it until nothing moves.</summary>
    private static double[] DenseStationary(Graph graph)
    {
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount)];
        double[][] walk =
        [
            .. nodes.Select(i =>
                nodes
                    .Select(j =>
                        (i == j ? 0.5 : 0)
                        + (
                            graph.Neighbours(i).IndexOf(j) is >= 0 and int k
                                ? 0.5 * graph.Weights(i)[k] / graph.Strength(i)
                                : 0
                        )
                    )
                    .ToArray()
            ),
        ];
        for (int squarings = 0; squarings < 30; squarings++)
        {
            walk = [.. walk.Select(row => nodes.Select(j => nodes.Sum(k => row[k] * walk[k][j])).ToArray())];
            walk =
            [
                .. walk.Select(row => (row, sum: row.Sum()))
                    .Select(pair => Array.ConvertAll(pair.row, value => value / pair.sum)),
            ];
        }

        return walk[0];
    }

    private static PassageResult Lattice(
        int rows,
        int columns,
        bool wrapRows,
        Func<int, int, int> label,
        SolverKind solver
    )
    {
        var cells = Enumerable.Range(0, rows * columns).Select(node => Math.DivRem(node, columns)).ToArray();
        var across = cells.Select((cell, node) => (node, (cell.Quotient * columns) + ((cell.Remainder + 1) % columns)));
        var down = Enumerable
            .Range(0, (wrapRows ? rows : rows - 1) * columns)
            .Select(node => (node, (node + columns) % cells.Length));
        return PassageTimes.Analyse(
            Graph.FromEdges(across.Concat(down)),
            NodeClasses.FromLabels([.. cells.Select(cell => label(cell.Quotient, cell.Remainder))], ["white", "black"]),
            new() { Solver = solver, Permutations = 0 }
        );
    }
}
