namespace Cmfpt.Solvers.Tests;

/// <summary>Systems for the factorisers, and a plain dense solve to hold them to.</summary>
internal static class TestSystems
{
    public static int[] Identity(int size) => [.. Enumerable.Range(0, size)];

    public static WalkMatrix Matrix(Graph graph) => new(graph, Identity(graph.NodeCount));

    public static WalkMatrix Matrix(bool directed, params (int, int, double)[] edges) =>
        Matrix(Graph.FromWeightedEdges(edges, new() { Directed = directed }));

    public static IFactoriser NewFactoriser(SolverKind kind, WalkMatrix matrix, int[] order, string? mklPath) =>
        FactoriserCatalogue.Prepare(kind, matrix, order, mklPath)();

    public static int[] Shuffled(int size, Random random)
    {
        int[] order = Identity(size);
        random.Shuffle(order);
        return order;
    }

    /// <summary>A ring, so that every node reaches every other, with random chords, self-loops and weights.</summary>
    public static Graph RingWithChords(int size, int chords, bool directed, Random random)
    {
        var ends = Identity(size)
            .Select(node => (From: node, To: (node + 1) % size))
            .Concat(Identity(chords).Select(_ => (From: random.Next(size), To: random.Next(size))));
        return Graph.FromWeightedEdges(
            ends.Select(edge => (edge.From, edge.To, Math.Exp(2 * random.NextDouble()))),
            new() { Directed = directed }
        );
    }

    public static bool[] Fix(int size, int count, Random random) =>
        Array.ConvertAll(Shuffled(size, random), rank => rank < count);

    public static double[] FactoriseAndSolve(this IFactoriser factoriser, bool[] isFixed, double[] right)
    {
        Assert.True(factoriser.Factorise(isFixed));
        double[] solution = new double[right.Length];
        Array.Fill(solution, double.NaN);
        factoriser.Solve(right, solution);
        return solution;
    }

    /// <summary>Gauss–Jordan elimination, with an identity row for each fixed node.</summary>
    public static double[] SolveDense(WalkMatrix matrix, bool[] isFixed, double[] right)
    {
        int size = matrix.Size;
        double[][] rows = Array.ConvertAll(Identity(size), _ => new double[size + 1]);
        for (int node = 0; node < size; node++)
        {
            (rows[node][node], rows[node][size]) = isFixed[node] ? (1, 0) : (matrix.Leaving[node], right[node]);
            for (int edge = 0; edge < matrix.Weights.Degree(node) && !isFixed[node]; edge++)
            {
                int neighbour = matrix.Weights.ColumnsOf(node)[edge];
                rows[node][neighbour] = isFixed[neighbour] ? 0 : -matrix.Weights.ValuesOf(node)[edge];
            }
        }

        for (int pivot = 0; pivot < size; pivot++)
        {
            foreach (double[] row in rows.Where(row => row != rows[pivot]))
            {
                double multiple = row[pivot] / rows[pivot][pivot];
                for (int column = pivot; column <= size; column++)
                {
                    row[column] -= multiple * rows[pivot][column];
                }
            }
        }

        return Array.ConvertAll(Identity(size), node => rows[node][size] / rows[node][node]);
    }
}
