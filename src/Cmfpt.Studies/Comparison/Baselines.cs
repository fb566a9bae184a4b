using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies;

/// <summary>Familiar measures of mixing, over the nodes that have a class. NaN is undefined.</summary>
public sealed record Baselines
{
    /// <summary>
    /// Newman's r = (Σ e_αα − Σ a_α b_α) / (1 − Σ a_α b_α), where e_αβ is the share of edges from α to β, with row sums
    /// a and column sums b. Every edge counts once. For counts, each end's class is drawn from its node's shares.
    /// </summary>
    public double Assortativity { get; init; } = double.NaN;

    /// <summary>The same with each edge counted by its weight.</summary>
    public double WeightedAssortativity { get; init; } = double.NaN;

    /// <summary>
    /// Theil's H = 1 − Σ t_i E_i / (T E), where node i holds t_i of the T people and E is the entropy of the classes.
    /// Null unless the nodes hold counts, as are the rest.
    /// </summary>
    public double? TheilH { get; init; }

    /// <summary>For each class, ½ Σ |x_i / X − y_i / Y|, where x counts the class and y all others.</summary>
    public IReadOnlyList<double>? Dissimilarity { get; init; }

    /// <summary>For each class, Σ (x_i / X)(x_i / t_i): its share of the node where its typical member is.</summary>
    public IReadOnlyList<double>? Isolation { get; init; }

    /// <summary>Each class's share of the T people.</summary>
    public IReadOnlyList<double>? ClassShares { get; init; }

    /// <summary>The median t_i of the nodes that hold anyone; NaN if their counts look like shares.</summary>
    public double? MedianPopulation { get; init; }

    /// <summary>The measures of a network.</summary>
    public static Baselines Of(Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        (double plain, double weighted) = Assortativities(network.Graph, network.Classes);
        var found = new Baselines { Assortativity = plain, WeightedAssortativity = weighted };
        return network.Classes is ClassCounts counts ? found.WithCounts(counts) : found;
    }

    private static (double Plain, double Weighted) Assortativities(Graph graph, Membership classes)
    {
        int[] own = LargeArrays.Unset<int>(graph.NodeCount);
        for (int node = 0; node < own.Length; node++)
        {
            own[node] = classes.ClassOf(node);
        }

        Mixing plain = new(own.Length),
            weighted = new(own.Length);
        for (int node = 0; node < own.Length; node++)
        {
            ReadOnlySpan<int> neighbours = own[node] < 0 ? [] : graph.Neighbours(node);
            ReadOnlySpan<double> weights = graph.Weights(node);
            for (int k = 0; k < neighbours.Length; k++)
            {
                if (neighbours[k] is var other && own[other] >= 0)
                {
                    double alike =
                        classes is ClassCounts counts ? Alike(counts, node, other)
                        : own[node] == own[other] ? 1
                        : 0;
                    plain.Add(node, other, alike, 1);
                    weighted.Add(node, other, alike, weights[k]);
                }
            }
        }

        return (plain.Coefficient(classes), weighted.Coefficient(classes));
    }

    /// <summary>The chance that a member of one node and a member of another are of the same class.</summary>
    private static double Alike(ClassCounts counts, int one, int other)
    {
        ReadOnlySpan<double> first = counts.Counts(one),
            second = counts.Counts(other);
        double total = counts.Total(one),
            sum = 0;
        for (int index = 0; index < first.Length; index++)
        {
            sum += first[index] / total * second[index];
        }

        return sum / counts.Total(other);
    }

    private static double Entropy(ReadOnlySpan<double> counts, double total)
    {
        double sum = 0;
        foreach (double count in counts)
        {
            sum -= count > 0 ? count / total * Math.Log(count / total) : 0;
        }

        return sum;
    }

    private Baselines WithCounts(ClassCounts counts)
    {
        double[] sizes = new double[counts.Names.Count],
            gaps = new double[sizes.Length],
            shares = new double[sizes.Length];
        for (int node = 0; node < counts.NodeCount; node++)
        {
            for (int index = 0; index < sizes.Length; index++)
            {
                sizes[index] += counts.Counts(node)[index];
            }
        }

        double everyone = sizes.Sum(),
            within = 0;
        for (int node = 0; node < counts.NodeCount; node++)
        {
            ReadOnlySpan<double> here = counts.Counts(node);
            double total = counts.Total(node);
            within += total / everyone * Entropy(here, total);
            for (int index = 0; total > 0 && index < sizes.Length; index++)
            {
                double part = here[index] / sizes[index];
                gaps[index] += Math.Abs(part - ((total - here[index]) / (everyone - sizes[index]))) / 2;
                shares[index] += part * here[index] / total;
            }
        }

        return this with
        {
            TheilH = 1 - (within / Entropy(sizes, everyone)),
            Dissimilarity = gaps.AsReadOnly(),
            Isolation = shares.AsReadOnly(),
            ClassShares = Array.ConvertAll(sizes, size => size / everyone),
            MedianPopulation = counts.LooksLikeShares
                ? double.NaN
                : Enumerable.Range(0, counts.NodeCount).Select(counts.Total).Where(total => total > 0).Median(),
        };
    }

    /// <summary>The edges within classes, and the ends at each node, from which a and b follow.</summary>
    private sealed class Mixing(int nodes)
    {
        private readonly double[] leaving = LargeArrays.Filled<double>(nodes),
            arriving = LargeArrays.Filled<double>(nodes);
        private double within,
            total;

        public void Add(int source, int target, double alike, double weight)
        {
            leaving[source] += weight;
            arriving[target] += weight;
            within += weight * alike;
            total += weight;
        }

        public double Coefficient(Membership classes)
        {
            double[] rows = new double[classes.Names.Count],
                columns = new double[rows.Length];
            for (int node = 0; node < nodes; node++)
            {
                int own = classes.ClassOf(node);
                (int first, int last) = classes is ClassCounts ? (0, rows.Length - 1) : (own, own);
                for (int index = first; own >= 0 && index <= last; index++)
                {
                    rows[index] += leaving[node] / total * classes.Share(node, index);
                    columns[index] += arriving[node] / total * classes.Share(node, index);
                }
            }

            double chance = 0;
            for (int index = 0; index < rows.Length; index++)
            {
                chance += rows[index] * columns[index];
            }

            // With one class on every edge, 1 − chance is rounding alone.
            return chance < 1 - 1e-12 ? ((within / total) - chance) / (1 - chance) : double.NaN;
        }
    }
}
