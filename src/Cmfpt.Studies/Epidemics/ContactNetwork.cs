using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>What every run on one network shares: the sampler, the seed nodes and the matrices to correlate with.</summary>
internal sealed class ContactNetwork
{
    private readonly AliasSampler sampler;
    private readonly ClassMatrix tauNormalised;
    private readonly int[] seeds;
    private readonly ulong seed;

    public ContactNetwork(Network network, ClassMatrix tauNormalised, int? seedsPerClass, ulong seed)
    {
        (this.tauNormalised, this.seed) = (tauNormalised, seed);
        Graph graph = network.Graph;
        sampler = new AliasSampler(graph);
        Classes = network.Classes.Names;
        Labels = [.. Enumerable.Range(0, graph.NodeCount).Select(network.Classes.ClassOf)];
        int[] labelled = [.. Enumerable.Range(0, graph.NodeCount).Where(node => Labels[node] >= 0)];

        double[][] weights = [.. Classes.Select(_ => new double[Classes.Count])];
        Sizes = new int[Classes.Count];
        foreach (int node in labelled)
        {
            Sizes[Labels[node]]++;
            for (int k = 0; k < graph.Neighbours(node).Length; k++)
            {
                if (Labels[graph.Neighbours(node)[k]] is >= 0 and int other)
                {
                    weights[Labels[node]][other] += graph.Weights(node)[k];
                }
            }
        }

        double[] totals = Array.ConvertAll(weights, row => row.Sum());
        Contacts = new(Classes, (source, target) => weights[source][target]);
        ContactShares = new(Classes, (source, target) => weights[source][target] / totals[source]);

        new SeededRandom(seed, Streams.EpidemicSeeds, 0).Shuffle(labelled.AsSpan());
        seeds =
        [
            .. labelled.GroupBy(node => Labels[node]).SelectMany(nodes => nodes.Take(seedsPerClass ?? int.MaxValue)),
        ];
    }

    public IReadOnlyList<string> Classes { get; }

    public int[] Labels { get; }

    public int[] Sizes { get; }

    public int SeedCount => seeds.Length;

    public ClassMatrix Contacts { get; }

    public ClassMatrix ContactShares { get; }

    public Outbreak NewOutbreak(EpidemicRates rates, bool immunity) =>
        new(sampler, Labels, Classes.Count, rates, immunity);

    /// <summary>
    /// Starts a run, whose numbers depend on its seed node and its repeat alone. Returns the seed's class.
    /// </summary>
    public int Start(Outbreak outbreak, int stream, long run)
    {
        int node = seeds[run % seeds.Length];
        outbreak.Start(node, new SeededRandom(seed, stream, ((long)node << 32) + (run / seeds.Length)));
        return Labels[node];
    }

    /// <summary>Correlates values with the same entries of τ̃ and of the two baselines.</summary>
    public EpidemicCorrelations Correlate(IEnumerable<(int Source, int Target, double Value)> entries)
    {
        var all = entries.ToArray();
        return new()
        {
            TauNormalised = With(tauNormalised),
            Contacts = With(Contacts),
            ContactShares = With(ContactShares),
        };

        Correlation With(ClassMatrix matrix) =>
            Correlation.Between(
                all.Select(entry => matrix[entry.Source, entry.Target]),
                all.Select(entry => entry.Value)
            );
    }
}
