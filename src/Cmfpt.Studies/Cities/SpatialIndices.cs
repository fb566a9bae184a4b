using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>
/// The classical indices of one class, where x_i is its share of node i. Sums run over all ordered pairs of the N nodes
/// that have a population, i = j included; edges to other nodes are left out. NaN is undefined.
/// </summary>
public sealed class SpatialIndices
{
    private SpatialIndices() { }

    /// <summary>
    /// Moran's I = (N / Σ w_ij) Σ w_ij (x_i − ⟨x⟩)(x_j − ⟨x⟩) / Σ (x_i − ⟨x⟩)², on the weights as they are: the paper's
    /// form for commuting.
    /// </summary>
    public double Moran { get; private init; }

    /// <summary>Moran's I with each node's weights scaled to sum to 1: the paper's form for adjacency.</summary>
    public double MoranRowNormalised { get; private init; }

    /// <summary>
    /// The spatial Gini Σ (1 − a_ij) |x_i − x_j| / (2 N² ⟨x⟩), with a_ij = 1 on edges: the form for adjacency.
    /// </summary>
    public double Gini { get; private init; }

    /// <summary>The spatial Gini with w_ij / w_max in place of a_ij: the paper's form for commuting.</summary>
    public double GiniWeighted { get; private init; }

    /// <summary>The indices of each class of a network.</summary>
    public static IReadOnlyList<SpatialIndices> Of(Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        Membership classes = network.Classes;
        bool[] populated = [.. Enumerable.Range(0, classes.NodeCount).Select(node => classes.ClassOf(node) >= 0)];
        return
        [
            .. classes.Names.Select((_, index) => Of(network.Graph, populated, node => classes.Share(node, index))),
        ];
    }

    /// <summary>What a function makes of each of the four indices.</summary>
    internal static SpatialIndices Each(Func<Func<SpatialIndices, double>, double> of) =>
        new()
        {
            Moran = of(one => one.Moran),
            MoranRowNormalised = of(one => one.MoranRowNormalised),
            Gini = of(one => one.Gini),
            GiniWeighted = of(one => one.GiniWeighted),
        };

    /// <summary>The median of each index over the classes, which is the paper's figure for a whole city.</summary>
    internal static SpatialIndices Median(IReadOnlyList<SpatialIndices> classes) =>
        Each(index => Discrepancy.Median([.. classes.Select(index)]));

    private static SpatialIndices Of(Graph graph, bool[] populated, Func<int, double> share)
    {
        double[] x = [.. Enumerable.Range(0, graph.NodeCount).Select(share)];
        double[] sorted = [.. x.Where((_, node) => populated[node]).Order()];
        double count = sorted.Length,
            mean = sorted.Average();
        double totalWeight = 0,
            largestWeight = 0,
            products = 0,
            rows = 0,
            rowProducts = 0,
            gaps = 0,
            weightedGaps = 0;
        foreach (int node in Enumerable.Range(0, graph.NodeCount).Where(node => populated[node]))
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            ReadOnlySpan<double> weights = graph.Weights(node);
            double strength = 0,
                product = 0;
            for (int k = 0; k < neighbours.Length; k++)
            {
                if (populated[neighbours[k]])
                {
                    double gap = Math.Abs(x[node] - x[neighbours[k]]);
                    strength += weights[k];
                    largestWeight = Math.Max(largestWeight, weights[k]);
                    product += weights[k] * (x[node] - mean) * (x[neighbours[k]] - mean);
                    gaps += gap;
                    weightedGaps += weights[k] * gap;
                }
            }

            if (strength > 0)
            {
                totalWeight += strength;
                products += product;
                rows++;
                rowProducts += product / strength;
            }
        }

        // Equal shares leave only rounding in x − ⟨x⟩, and Moran's I is then 0 / 0.
        double squares =
            sorted[^1] - sorted[0] > 1e-12 * mean ? sorted.Sum(value => (value - mean) * (value - mean)) : double.NaN;

        // In ascending order, value k exceeds k others and falls short of N − 1 − k, which gives Σ |x_i − x_j| in one pass.
        double allGaps = 2 * sorted.Select((value, k) => ((2.0 * k) - count + 1) * (value - sorted[0])).Sum();
        double scale = 2 * count * count * mean;
        return new()
        {
            Moran = count / totalWeight * products / squares,
            MoranRowNormalised = count / rows * rowProducts / squares,
            Gini = Math.Max(0, allGaps - gaps) / scale,
            GiniWeighted = Math.Max(0, allGaps - (rows > 0 ? weightedGaps / largestWeight : 0)) / scale,
        };
    }
}
