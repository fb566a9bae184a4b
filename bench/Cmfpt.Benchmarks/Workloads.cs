using System.Globalization;
using Cmfpt.Solvers;

namespace Cmfpt.Benchmarks;

public enum GraphKind
{
    Complete,
    Planar,
    UnevenWeights,
    Directed,
    SmallClasses,
    Social,
}

/// <summary>Seeded graphs with classes, small enough for every solver. CMFPT_BENCH_SCALE multiplies their nodes.</summary>
internal static class Workloads
{
    private const int CountedClasses = 16;

    private static double Scale =>
        Environment.GetEnvironmentVariable("CMFPT_BENCH_SCALE") is { Length: > 0 } given
            ? double.Parse(given, CultureInfo.InvariantCulture)
            : 1;

    public static Network Labelled(GraphKind kind)
    {
        var random = new Random(1);
        Graph graph = kind switch
        {
            GraphKind.Complete => Weigh(Complete(Scaled(440)), 0.4, false, random),
            GraphKind.UnevenWeights => Weigh(Triangulated(Scaled(10_000), random), 2, false, random),
            GraphKind.Directed => Weigh(Triangulated(Scaled(10_000), random), 1, true, random),
            GraphKind.Social => Graph.FromEdges(Preferential(Scaled(2_000), random)),
            GraphKind.SmallClasses => Graph.FromEdges(Triangulated(Scaled(1_200), random)),
            _ => Graph.FromEdges(Triangulated(Scaled(10_000), random)),
        };

        int nodes = graph.NodeCount,
            classes = kind switch
            {
                GraphKind.Complete => 2,
                GraphKind.SmallClasses => 64,
                _ => 8,
            };
        int[] labels = [.. Enumerable.Range(0, nodes).Select(node => (int)((long)node * classes / nodes))];
        return Network.Prepare(graph, NodeClasses.FromLabels(labels, Names(classes)));
    }

    /// <summary>A city whose every tract holds some of each income class, most of the one that matches its place.</summary>
    public static Network Counted()
    {
        var random = new Random(1);
        Graph graph = Graph.FromEdges(Triangulated(Scaled(1_200), random));
        double[] counts = new double[graph.NodeCount * CountedClasses];
        for (int index = 0; index < counts.Length; index++)
        {
            double distance = (index % CountedClasses) - ((double)index / graph.NodeCount);
            counts[index] = 1 + random.Next((int)(200 / (1 + Math.Abs(distance))));
        }

        return Network.Prepare(graph, ClassCounts.FromRows(counts, Names(CountedClasses)));
    }

    /// <summary>Analyses, and fails unless the time was spent on certified answers.</summary>
    public static PassageResult Analyse(Network network, AnalysisOptions options)
    {
        PassageResult result = PassageTimes.Analyse(network, options);
        return result.IsCertified && result.Permutations == options.Permutations
            ? result
            : throw new InvalidOperationException("The analysis is uncertified, or skipped permutations.");
    }

    private static int Scaled(int nodes) => Math.Max(64, (int)(nodes * Scale));

    private static IEnumerable<string> Names(int count) => Enumerable.Range(0, count).Select(index => $"class{index}");

    private static IEnumerable<(int, int)> Complete(int nodes) =>
        Enumerable.Range(0, nodes).SelectMany(node => Enumerable.Range(0, node).Select(earlier => (earlier, node)));

    /// <summary>A square grid with a random diagonal in each cell: planar, with mean degree 6 like a map's tracts.</summary>
    private static IEnumerable<(int, int)> Triangulated(int nodes, Random random)
    {
        int side = (int)Math.Round(Math.Sqrt(nodes));
        for (int node = 0; node < side * side; node++)
        {
            bool hasLeft = node % side > 0,
                hasAbove = node >= side;
            if (hasLeft)
            {
                yield return (node - 1, node);
            }

            if (hasAbove)
            {
                yield return (node - side, node);
            }

            if (hasLeft && hasAbove)
            {
                yield return random.Next(2) == 0 ? (node - side - 1, node) : (node - side, node - 1);
            }
        }
    }

    /// <summary>Each newcomer joins up to five nodes, drawn in proportion to their degrees.</summary>
    private static List<(int, int)> Preferential(int nodes, Random random)
    {
        List<(int First, int Second)> edges = [(0, 1)];
        for (int newcomer = 2; newcomer < nodes; newcomer++)
        {
            int[] chosen =
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(_ => edges[random.Next(edges.Count)])
                    .Select(edge => random.Next(2) == 0 ? edge.First : edge.Second)
                    .Distinct(),
            ];
            edges.AddRange(chosen.Select(node => (node, newcomer)));
        }

        return edges;
    }

    /// <summary>Gives log-normal weights, drawn apart for the two directions if the graph is directed.</summary>
    private static Graph Weigh(IEnumerable<(int From, int To)> edges, double sigma, bool directed, Random random)
    {
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

        edges = directed ? edges.SelectMany(edge => new[] { edge, (edge.To, edge.From) }) : edges;
        return Graph.FromWeightedEdges(
            edges.Select(edge => (edge.From, edge.To, Math.Exp(sigma * Normal()))),
            new() { Directed = directed }
        );
    }
}
