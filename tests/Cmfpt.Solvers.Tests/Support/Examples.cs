using System.Globalization;
using CsCheck;

namespace Cmfpt.Solvers.Tests;

/// <summary>A graph with a label per node; −1 is none.</summary>
internal sealed record Example(Graph Graph, int[] Labels, int Classes)
{
    public NodeClasses NodeClasses => NodeClasses.FromLabels(Labels, Enumerable.Range(0, Classes).Select(k => $"c{k}"));

    public Network Network =>
        Network.Prepare(Graph, NodeClasses, new() { Components = ComponentRule.All, Unlabelled = UnlabelledRule.Keep });

    public PassageResult Analyse(AnalysisOptions options) => PassageTimes.Analyse(Network, options);
}

internal static class Examples
{
    public static readonly SolverKind[] BuiltIn =
    [
        SolverKind.Auto,
        SolverKind.CSparse,
        SolverKind.LanesIterative,
        SolverKind.LanesDirect,
        SolverKind.KeptFactor,
        SolverKind.LanesMultilevel,
    ];

    public static TheoryData<SolverKind> Solvers => [.. BuiltIn];

    public static TheoryData<SolverKind, int> SolversAndWidths
    {
        get
        {
            var data = new TheoryData<SolverKind, int>();
            foreach (SolverKind kind in BuiltIn)
            {
                Array.ForEach([128, 256, 512], bits => data.Add(kind, bits));
            }

            return data;
        }
    }

    /// <summary>Checks a property on the same pseudo-random cases in every run.</summary>
    public static void ForAll<T>(Gen<T> generator, int cases, Action<T> check)
    {
        for (uint index = 1; index <= cases; index++)
        {
            generator.Sample(check, seed: new PCG(index, 2011_06526UL * index).ToString(), iter: 1, threads: 1);
        }
    }

    /// <param name="mostNodes">The largest size.</param>
    /// <param name="mostSpread">The largest standard deviation of the log weights.</param>
    /// <param name="connected">Whether a ring joins all nodes.</param>
    public static Gen<Example> RandomGraphs(int mostNodes, double mostSpread, bool connected) =>
        Gen.Select(Gen.Int[3, mostNodes], Gen.Bool, Gen.Int[0, 3], Gen.Int[1, 20], Gen.Int[0, 4], Gen.ULong)
            .Select(
                (nodes, directed, density, classes, spread, seed) =>
                    Random(
                        nodes,
                        density == 3 ? nodes * nodes : nodes * density,
                        Math.Min(classes, 1 + (nodes / 2)),
                        mostSpread * spread / 4,
                        directed,
                        connected,
                        seed
                    )
            );

    public static Example Random(
        int nodes,
        int extraEdges,
        int classes,
        double spread,
        bool directed,
        bool connected,
        ulong seed
    )
    {
        var random = new SeededRandom(seed, 99, 0);
        var ends = Enumerable
            .Range(0, connected ? nodes : 1)
            .Select(node => (node, (node + 1) % nodes))
            .Concat(Enumerable.Range(0, extraEdges).Select(_ => (random.Next(nodes), random.Next(nodes))))
            .ToArray();
        double[] weights = [.. ends.Select(_ => Math.Exp(spread * Math.Sqrt(12) * (random.NextDouble() - 0.5)))];
        int[] labels =
        [
            .. Enumerable
                .Range(0, nodes)
                .Select(node =>
                    node < classes ? node
                    : random.Next(8) == 0 ? -1
                    : random.Next(classes)
                ),
        ];
        return new(
            Graph.FromEdgeArrays(
                nodes,
                [.. ends.Select(edge => edge.Item1)],
                [.. ends.Select(edge => edge.Item2)],
                weights,
                new() { Directed = directed }
            ),
            labels,
            classes
        );
    }

    /// <summary>A square lattice whose classes are bands of rows.</summary>
    public static Example Bands(int side, int classes, double spread = 0, bool directed = false)
    {
        var random = new SeededRandom(1, 99, 1);
        var pairs = Enumerable
            .Range(0, side * side)
            .SelectMany(node => new[] { (node, node + 1), (node, node + side) })
            .Where(edge => edge.Item2 < side * side && (edge.Item2 - edge.node == side || edge.Item2 % side != 0))
            .ToArray();
        var edges = pairs
            .Concat(directed ? pairs.Select(edge => (edge.Item2, edge.node)) : [])
            .Select(edge => (edge.Item1, edge.Item2, Math.Exp(spread * Math.Sqrt(12) * (random.NextDouble() - 0.5))));
        return new(
            Graph.FromWeightedEdges(edges, new() { Directed = directed }),
            [.. Enumerable.Range(0, side * side).Select(node => node * classes / (side * side))],
            classes
        );
    }

    /// <summary>
    /// Reads edges such as "a-b b-c:0.5" or "a>b", and one letter per node for its class, "." for none.
    /// </summary>
    public static Network Parse(
        string edges,
        string classes,
        NetworkOptions? rules = null,
        GraphOptions? options = null
    )
    {
        string[] parts = edges.Split(' ');
        Graph graph = Graph.FromEdgeArrays(
            classes.Length,
            [.. parts.Select(edge => edge[0] - 'a')],
            [.. parts.Select(edge => edge[2] - 'a')],
            [.. parts.Select(edge => edge.Length > 3 ? double.Parse(edge[4..], CultureInfo.InvariantCulture) : 1)],
            (options ?? new()) with
            {
                Directed = edges.Contains('>', StringComparison.Ordinal),
            }
        );
        return Network.Prepare(
            graph,
            NodeClasses.FromNames(classes.Select(name => name == '.' ? null : name.ToString())),
            rules
        );
    }

    /// <summary>Every number of a result, for comparing two bit by bit.</summary>
    public static double[] Numbers(PassageResult result) =>
        [
            result.ErrorBound,
            result.Permutations,
            result.Realisations,
            .. new[]
            {
                result.Tau,
                result.TauNull,
                result.TauNullStandardError,
                result.TauNormalisedStandardError,
                result.Z,
                result.PGreater,
                result.PLess,
                result.PAdjusted,
            }
                .Concat(result.NullSamples)
                .SelectMany(Entries),
            result.StandardErrorOf(tau => Entries(tau).Sum()),
            result.TestOf(tau => Entries(tau).Sum()).P,
            .. result.NodeTests is { } tests
                ? result.Nodes.SelectMany(node => new[] { tests.Local(node, 0), tests.Q(node, 0) })
                : [],
            .. result.Nodes.SelectMany(node =>
                result.Classes.Select((_, target) => result.NormalisedNodeTime(node, target))
            ),
        ];

    public static IEnumerable<double> Entries(ClassMatrix matrix) =>
        Enumerable.Range(0, matrix.Size).SelectMany(row => matrix.Row(row).ToArray());

    public static IEnumerable<(int Source, int Target)> Pairs(int classes) =>
        Enumerable.Range(0, classes * classes).Select(pair => Math.DivRem(pair, classes));
}

/// <summary>Reports on the calling thread, unlike <see cref="Progress{T}"/>.</summary>
internal sealed class OnProgress(Action<AnalysisProgress> report) : IProgress<AnalysisProgress>
{
    public void Report(AnalysisProgress value) => report(value);
}
