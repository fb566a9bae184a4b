using Cmfpt.Solvers;

namespace Cmfpt.Benchmarks;

/// <summary>Real graphs and populations, with classes placed by chance. None without the reference data.</summary>
internal static class RealWorlds
{
    public static IEnumerable<Scenario> All()
    {
        if (!RealGraphs.AreThere)
        {
            yield break;
        }

        yield return Shuffled("brexit");
        yield return Shuffled("polblogs", directed: true);
        yield return Shuffled("cora");

        Network suffolk = Trimmed("suffolk-adjacency");
        var scattered = new Scenario("Suffolk, people at random", suffolk.Graph, draw =>
            Scattered((ClassCounts)suffolk.Classes, draw)
        );
        yield return scattered;
        yield return scattered with { Name = scattered.Name + ", by population", Strata = Strata.Population };

        var (flows, residents) = RealGraphs.County("55079");
        yield return Worlds.Commuters("Milwaukee, residents shuffled, then commute", flows, draw =>
            Worlds.Shuffled(residents, draw)
        );
        yield return Worlds.Commuters("Milwaukee, people at random, then commute", flows, draw =>
            Scattered(residents, draw)
        );
    }

    /// <summary>Graphs to plant an enclave of so many nodes in.</summary>
    public static IEnumerable<(Scenario Scenario, int Enclave)> ForEnclaves() =>
        RealGraphs.AreThere ? [(Shuffled("brexit"), 50), (Shuffled("cora"), 100)] : [];

    private static Scenario Shuffled(string name, bool directed = false)
    {
        Network real = Trimmed(name, directed);
        return new($"{name}, shuffled", real.Graph, Scenario.Fixed([.. real.Classes.Sizes().Select(n => (int)n)]));
    }

    private static Network Trimmed(string name, bool directed = false)
    {
        Scenario real = RealGraphs.Case(name, directed);
        return Network.Prepare(real.Graph, real.Draw(new(0, 0, 0)));
    }

    private static ClassCounts Scattered(ClassCounts real, SeededRandom random) =>
        Worlds.AtRandom(real.Totals, real.Sizes(), random);
}
