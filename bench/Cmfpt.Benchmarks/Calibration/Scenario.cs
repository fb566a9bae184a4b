using Cmfpt.Solvers;

namespace Cmfpt.Benchmarks;

/// <summary>A graph, and a way to draw classes on it.</summary>
internal sealed record Scenario(string Name, Graph Graph, Func<SeededRandom, Membership> Draw)
{
    public Strata Strata { get; init; } = Strata.None;

    public CommutingNull CommutingNull { get; init; }

    public double? Horizon { get; init; }

    /// <summary>One data set, tested by so many shuffles.</summary>
    public PassageResult Test(Membership classes, int permutations, ulong seed) =>
        PassageTimes.Analyse(
            Graph,
            classes,
            new()
            {
                Permutations = permutations,
                Realisations = 16,
                Seed = seed,
                Threads = 1,
                TestsNodes = true,
                ShuffleWithin = Strata,
                CommutingNull = CommutingNull,
                Horizon = Horizon,
            }
        );

    /// <summary>
    /// Small graphs with what makes inference hard: hubs, weak links, rare classes, direction, counts and pieces.
    /// </summary>
    public static IEnumerable<Scenario> All(ulong seed)
    {
        var random = new SeededRandom(seed, 100, 0);
        Graph lattice = Build(Lattice(10)),
            hubs = Build(Hubs(120, random)),
            uneven = Build(Spread(Hubs(60, random), 1.5, random)),
            directed = Build(Spread(BothWays(Lattice(9)), 1, random), directed: true);

        // Two towns with a weak road between them, a weakly attached hamlet, and three weakly attached houses.
        Graph weak = Build([
            .. Lattice(6),
            .. Lattice(5).Select(edge => (edge.From + 36, edge.To + 36, 1.0)),
            .. Lattice(2).Select(edge => (edge.From + 61, edge.To + 61, 1.0)),
            (0, 36, 1e-3), (7, 61, 1e-4), (3, 65, 1e-3), (20, 66, 1e-3), (40, 67, 1e-2),
        ]);
        yield return new("lattice", lattice, Fixed(40, 35, 25));
        yield return new("hubs", hubs, Fixed(60, 30, 20, 10));
        yield return new("twelve classes", hubs, Fixed([.. Enumerable.Repeat(10, 12)]));
        yield return new("weak links", weak, Fixed(48, 15, 5));
        yield return new("rare classes", uneven, Fixed(50, 4, 3, 2, 1));
        yield return new("rare, weak links", weak, Fixed(62, 3, 2, 1));
        yield return new("directed", directed, Fixed(50, 23, 8));
        yield return new("hub class, by strength", hubs, draw => ByStrength(hubs, draw)) { Strata = Strata.Strength };
        yield return new("counts", lattice, Counts(100, 1, 1, 1, 1, 1, 1));
        yield return new("counts, hubs, rare", hubs, Counts(120, 1, 0.5, 0.1, 0.01));
        yield return new("counts, directed", directed, Counts(81, 1, 1, 0.3));
        yield return new("counts, weak links", weak, Counts(68, 1, 0.5, 0.2));

        // Two towns, a hamlet, a pair and five nodes without edges.
        Graph pieces = Build([
            .. Lattice(6),
            .. Lattice(5).Select(edge => (edge.From + 36, edge.To + 36, 1.0)),
            .. Lattice(2).Select(edge => (edge.From + 61, edge.To + 61, 1.0)),
            (70, 71, 1),
        ]);

        // Each node cites earlier ones, but every eighth is a dead end.
        Graph citing = Build(Hubs(90, random).Where(edge => edge.From % 8 != 0), directed: true),
            towns = Build([.. Lattice(6), .. Lattice(4).Select(edge => (edge.From + 36, edge.To + 36, 1.0))]);
        yield return new("pieces, horizon 3", pieces, Fixed(40, 22, 10)) { Horizon = 3 };
        yield return new("pieces, horizon 100", pieces, Fixed(40, 22, 10)) { Horizon = 100 };
        yield return new("pieces, rare, horizon 100", pieces, Fixed(62, 4, 3, 2, 1)) { Horizon = 100 };
        yield return new("two towns, horizon 10,000", towns, Fixed(26, 16, 10)) { Horizon = 1e4 };
        yield return new("dead ends, horizon 20", citing, Fixed(50, 30, 10)) { Horizon = 20 };
        yield return new("dead ends, rare, horizon 1,000", citing, Fixed(80, 4, 3, 2, 1)) { Horizon = 1000 };
        yield return new("weak links, horizon 1,000", weak, Fixed(48, 15, 5)) { Horizon = 1000 };
        yield return new("counts, pieces, horizon 20", pieces, Counts(72, 1, 0.5, 0.2)) { Horizon = 20 };
        yield return new("counts, dead ends, horizon 100", citing, Counts(90, 1, 0.5, 0.1, 0.01)) { Horizon = 100 };
    }

    public static Func<SeededRandom, Membership> Fixed(params int[] sizes) => random =>
    {
        int[] labels = [.. sizes.SelectMany((size, label) => Enumerable.Repeat(label, size))];
        random.Shuffle(labels.AsSpan());
        return NodeClasses.FromLabels(labels, Names(sizes.Length));
    };

    private static Func<SeededRandom, Membership> Counts(int nodes, params double[] means) =>
        random =>
            ClassCounts.FromRows(
                [
                    .. Enumerable
                        .Range(0, nodes)
                        .SelectMany(_ => means.Select(mean => -mean * Math.Log(1 - random.NextDouble()))),
                ],
                Names(means.Length)
            );

    /// <summary>A node's class depends on its strength and on nothing else.</summary>
    private static NodeClasses ByStrength(Graph graph, SeededRandom random) =>
        NodeClasses.FromLabels(
            [
                .. Enumerable
                    .Range(0, graph.NodeCount)
                    .Select(node => random.NextDouble() < 6 / (4 + graph.Strength(node)) ? 0 : 1),
            ],
            Names(2)
        );

    public static IEnumerable<string> Names(int count) => Enumerable.Range(0, count).Select(index => $"c{index}");

    public static Graph Build(IEnumerable<(int From, int To, double Weight)> edges, bool directed = false) =>
        Graph.FromWeightedEdges(edges, new() { Directed = directed });

    public static IEnumerable<(int From, int To, double Weight)> Lattice(int side) =>
        from node in Enumerable.Range(0, side * side)
        from step in new[] { 1, side }
        where step == 1 ? (node + 1) % side != 0 : node + side < side * side
        select (node, node + step, 1.0);

    private static List<(int From, int To, double Weight)> Hubs(int nodes, SeededRandom random)
    {
        List<(int From, int To, double Weight)> edges = [(0, 1, 1)];
        for (int node = 2; node < nodes; node++)
        {
            int[] ends =
            [
                .. Enumerable
                    .Range(0, 2)
                    .Select(_ => edges[random.Next(edges.Count)])
                    .Select(edge => random.Next(2) == 0 ? edge.From : edge.To),
            ];
            edges.AddRange(ends.Distinct().Select(end => (node, end, 1.0)));
        }

        return edges;
    }

    private static IEnumerable<(int From, int To, double Weight)> BothWays(
        IEnumerable<(int From, int To, double Weight)> edges
    ) => edges.SelectMany(edge => new[] { edge, (edge.To, edge.From, edge.Weight) });

    /// <summary>Log-normal weights, by Box and Muller.</summary>
    private static (int From, int To, double Weight)[] Spread(
        IEnumerable<(int From, int To, double Weight)> edges,
        double sigma,
        SeededRandom random
    ) =>
        [
            .. edges.Select(edge =>
                edge with
                {
                    Weight = Math.Exp(
                        sigma
                            * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()))
                            * Math.Cos(Math.Tau * random.NextDouble())
                    ),
                }
            ),
        ];
}
