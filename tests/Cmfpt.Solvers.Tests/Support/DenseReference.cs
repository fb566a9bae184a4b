namespace Cmfpt.Solvers.Tests;

/// <summary>The definitions, written out plainly on dense matrices.</summary>
internal static class DenseReference
{
    /// <summary>Each node's hitting time, or return time on the target.</summary>
    public static double[] Steps(Graph graph, int[] labels, int target)
    {
        int size = graph.NodeCount;
        bool[] isLost =
        [
            .. Enumerable.Range(0, size).Select(node => !Reached(graph, node, _ => true).Any(j => labels[j] == target)),
        ];
        bool[] isInfinite =
        [
            .. Enumerable
                .Range(0, size)
                .Select(node =>
                    labels[node] != target && Reached(graph, node, j => labels[j] != target).Any(j => isLost[j])
                ),
        ];
        double[][] rows = [.. Enumerable.Range(0, size).Select(_ => new double[size + 1])];
        for (int i = 0; i < size; i++)
        {
            rows[i][i] = 1;
            for (int k = 0; k < graph.Neighbours(i).Length && labels[i] != target && !isInfinite[i]; k++)
            {
                rows[i][graph.Neighbours(i)[k]] -= graph.Weights(i)[k] / graph.Strength(i);
                rows[i][size] = 1;
            }
        }

        double[] times = Solve(rows, (a, b, c) => a - (b * c), (a, b) => a / b);
        return
        [
            .. Enumerable
                .Range(0, size)
                .Select(i =>
                    isInfinite[i] || graph.Neighbours(i).IsEmpty
                        ? double.PositiveInfinity
                        : 1
                            + graph
                                .Neighbours(i)
                                .ToArray()
                                .Select(
                                    (j, k) =>
                                        isInfinite[j]
                                            ? double.PositiveInfinity
                                            : graph.Weights(i)[k] / graph.Strength(i) * times[j]
                                )
                                .Sum()
                ),
        ];
    }

    /// <summary>The same without any rounding, for a strongly connected graph.</summary>
    public static Fraction[] ExactSteps(Graph graph, int[] labels, int target)
    {
        int size = graph.NodeCount;
        Fraction[][] rows =
        [
            .. Enumerable.Range(0, size).Select(_ => Enumerable.Repeat((Fraction)0, size + 1).ToArray()),
        ];
        for (int i = 0; i < size; i++)
        {
            // s_i x_i − Σ_{j outside the target} w_ij x_j = s_i holds on the target too, where x is the return time.
            for (int k = 0; k < graph.Neighbours(i).Length; k++)
            {
                var (j, weight) = (graph.Neighbours(i)[k], graph.Weights(i)[k]);
                rows[i][i] += weight;
                rows[i][size] += weight;
                rows[i][j] -= labels[j] == target ? 0 : weight;
            }
        }

        return Solve(rows, (a, b, c) => a - (b * c), (a, b) => a / b);
    }

    /// <summary>u in (I − Π diag(1 − p)) u = 1, without any rounding, for a strongly connected graph.</summary>
    public static double[] Annealed(Graph graph, double[] shares, double[]? load = null)
    {
        int size = graph.NodeCount;
        Fraction[][] rows =
        [
            .. Enumerable.Range(0, size).Select(_ => Enumerable.Repeat((Fraction)0, size + 1).ToArray()),
        ];
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < graph.Neighbours(i).Length; k++)
            {
                var (j, weight) = (graph.Neighbours(i)[k], (Fraction)graph.Weights(i)[k]);
                rows[i][i] += weight;
                rows[i][size] += weight * (load?[i] ?? 1);
                rows[i][j] -= weight - (weight * shares[j]);
            }
        }

        return Array.ConvertAll(Solve(rows, (a, b, c) => a - (b * c), (a, b) => a / b), time => time.ToDouble());
    }

    /// <summary>u in (I − (1 − 1/H) Π diag(1 − p)) u = b, without any rounding. A dead end steps to itself.</summary>
    public static double[] Stopped(Graph graph, double horizon, double[] shares, double[]? load = null)
    {
        int size = graph.NodeCount;
        Fraction[][] rows =
        [
            .. Enumerable.Range(0, size).Select(_ => Enumerable.Repeat((Fraction)0, size + 1).ToArray()),
        ];
        for (int i = 0; i < size; i++)
        {
            var edges = graph.Neighbours(i).ToArray().Zip(graph.Weights(i).ToArray());
            foreach (var (j, weight) in edges.DefaultIfEmpty((i, 1)))
            {
                Fraction whole = (Fraction)weight * horizon,
                    onward = whole - weight;
                rows[i][i] += whole;
                rows[i][size] += whole * (load?[i] ?? 1);
                rows[i][j] -= onward - (onward * shares[j]);
            }
        }

        return Array.ConvertAll(Solve(rows, (a, b, c) => a - (b * c), (a, b) => a / b), time => time.ToDouble());
    }

    public static double[,] Tau(Graph graph, int[] labels, int classes)
    {
        double[,] tau = new double[classes, classes];
        for (int target = 0; target < classes; target++)
        {
            double[] steps = Steps(graph, labels, target);
            for (int source = 0; source < classes; source++)
            {
                tau[source, target] = steps
                    .Where((_, node) => labels[node] == source)
                    .DefaultIfEmpty(double.NaN)
                    .Average();
            }
        }

        return tau;
    }

    /// <summary>Every distinct arrangement of the labels among the labelled nodes.</summary>
    public static IEnumerable<int[]> Arrangements(int[] labels, int from = 0) =>
        from == labels.Length ? [labels]
        : labels[from] < 0 ? Arrangements(labels, from + 1)
        : Enumerable
            .Range(from, labels.Length - from)
            .Where(k => labels[k] >= 0)
            .DistinctBy(k => labels[k])
            .SelectMany(k =>
            {
                int[] swapped = [.. labels];
                (swapped[from], swapped[k]) = (swapped[k], swapped[from]);
                return Arrangements(swapped, from + 1);
            });

    private static HashSet<int> Reached(Graph graph, int start, Func<int, bool> isOpen)
    {
        HashSet<int> reached = [start];
        for (var queue = new Queue<int>(reached); queue.TryDequeue(out int node);)
        {
            foreach (int next in graph.Neighbours(node).ToArray().Where(isOpen).Where(reached.Add))
            {
                queue.Enqueue(next);
            }
        }

        return reached;
    }

    private static T[] Solve<T>(T[][] rows, Func<T, T, T, T> subtractProduct, Func<T, T, T> divide)
    {
        for (int pivot = 0; pivot < rows.Length; pivot++)
        {
            foreach (T[] row in rows.Where(row => row != rows[pivot]))
            {
                T factor = divide(row[pivot], rows[pivot][pivot]);
                for (int column = pivot; column < row.Length; column++)
                {
                    row[column] = subtractProduct(row[column], factor, rows[pivot][column]);
                }
            }
        }

        return [.. rows.Select((row, index) => divide(row[^1], row[index]))];
    }
}
