using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Benchmarks;

/// <summary>Graphs of the reference data, with their real classes. No null model is true of them.</summary>
internal static class RealGraphs
{
    private const string Counties = "data/us-county-commuting";

    private static string Root =>
        Environment.GetEnvironmentVariable("CMFPT_SHARED") is { Length: > 0 } given ? given : "../shared";

    public static bool AreThere => Directory.Exists(Path.Combine(Root, "cases"));

    /// <summary>None without that data.</summary>
    public static IEnumerable<Scenario> All() =>
        AreThere
            ?
            [
                Commuters("Richmond", "51760"),
                Commuters("Virginia Beach", "51810"),
                Commuters("New Orleans", "22071"),
                Commuters("Boston", "25025"),
                Commuters("Milwaukee", "55079"),
                Case("suffolk-adjacency"),
                Case("primary-school"),
                Case("brexit"),
                Case("polblogs", directed: true),
                Case("cora"),
            ]
            : [];

    public static Scenario Case(string name, bool directed = false)
    {
        string folder = Path.Combine(Root, "cases", name),
            counts = Path.Combine(folder, "counts.csv.gz");
        ReadOptions options = File.Exists(counts)
            ? new() { CountsPath = counts }
            : new() { ClassesPath = Path.Combine(folder, "classes.csv.gz") };
        NetworkData data = NetworkReader.Read(
            Path.Combine(folder, "edges.csv.gz"),
            options with { Directed = directed }
        );
        return new(name, data.Graph, _ => data.Classes!);
    }

    public static (Graph Flows, ClassCounts Residents) County(string code)
    {
        string ids = Find($"{code}.dbf"),
            incomes = Path.Combine(Root, Counties, "core-county-income-on-2010-tracts.csv.gz");
        NetworkData tracts = NetworkReader.Read(
            Find("adj.npy"),
            new() { NodeIdsPath = ids, SortIds = true, CountsPath = incomes }
        );
        FlowData flows = FlowReader.Read(
            Find("od.npy"),
            tracts.NodeIds,
            new() { NodeIdsPath = ids, SortIds = true }
        );
        return (flows.Flows, (ClassCounts)tracts.Classes!);

        // The larger files are compressed.
        string Find(string file) => Directory.GetFiles(Path.Combine(Root, Counties, code), file + "*").Single();
    }

    private static Scenario Commuters(string name, string code)
    {
        var (flows, residents) = County(code);
        var day = new Commuting(flows, residents);
        return new($"{name}, commuting", day.Trips, _ => day.Population);
    }
}
