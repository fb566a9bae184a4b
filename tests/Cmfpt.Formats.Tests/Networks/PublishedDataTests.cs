using System.Text.Json;
using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

/// <summary>
/// Public files as they are published, against the counts and the exact τ that are recorded beside them.
/// </summary>
public sealed class PublishedDataTests
{
    private const string Income = "../massachusetts-income/ACS_17_5YR_B19001_with_ann.csv.gz";
    private const string Estimates = "Final estimates of the Leave vote share in the EU referendum.csv";
    private static readonly ReadOptions Tracts = new() { CountsPath = Income, IdPrefix = 11 };
    private static readonly ReadOptions Cities = new() { ClassColumn = "CNTY_FIPS", Thresholds = [510] };
    private static readonly ReadOptions Seats = new()
    {
        Contiguity = Contiguity.Rook,
        Thresholds = [0.5],
        ClassNames = ["Remain", "Leave"],
    };

    private static readonly Dictionary<string, (string Path, ReadOptions Options)> Inputs = new()
    {
        ["hospital"] = ("sociopatterns-hospital/detailed_list_of_contacts_Hospital.dat.gz", new()),
        ["primary-school"] = (
            "sociopatterns-primary-school/primaryschool.csv.gz",
            new() { ClassesPath = "metadata_primaryschool.txt" }
        ),
        ["workplace-2013"] = (
            "sociopatterns-workplace-2013/tij_InVS13.dat.gz",
            new() { ClassesPath = "metadata_InVS13.dat" }
        ),
        ["workplace-2015"] = (
            "sociopatterns-workplace-2015/tij_InVS15.dat.gz",
            new() { ClassesPath = "metadata_InVS15.dat" }
        ),
        ["high-school"] = ("sociopatterns-high-school-2013/High-School_data_2013.csv.gz", new()),
        ["school-graphml"] = (
            "primary-school-graphml/sp_data_school_day_1.graphml.gz",
            new() { WeightColumn = "count" }
        ),
        ["brexit"] = (
            "brexit-constituencies/topo_wpc.json.gz",
            Seats with
            {
                ClassesPath = Estimates,
                ClassColumn = "Figure to use",
            }
        ),
        ["brexit-percent"] = (
            "brexit-constituencies/topo_wpc.json.gz",
            Seats with
            {
                ClassesPath = "eureferendum_constituency.csv",
                ClassColumn = "leave_to_use",
            }
        ),
        ["brexit-shares"] = (
            "brexit-constituencies/topo_wpc.json.gz",
            new()
            {
                Contiguity = Contiguity.Rook,
                CountsPath = Estimates,
                CountColumns = ["Figure to use"],
                ClassNames = ["Leave", "Remain"],
            }
        ),
        ["brexit-authorities"] = (
            "brexit-local-authorities/topo_lad.json.gz",
            new()
            {
                Contiguity = Contiguity.Rook,
                ClassesPath = "EU-referendum-result-data.csv",
                LargestOf = ["Leave", "Remain"],
            }
        ),
        ["block-groups"] = ("massachusetts-income/cb_2019_25_bg_500k.zip", new() { CountsPath = Income }),
        ["tracts"] = ("massachusetts-income/cb_2019_25_tract_500k.zip", Tracts),
        ["suffolk-adjacency"] = ("boston-suffolk-commuting/25025.shp", Tracts),
        ["suffolk-matrix"] = (
            "boston-suffolk-commuting/adj.npy",
            Tracts with
            {
                NodeIdsPath = "25025.shp",
                SortIds = true,
            }
        ),
        ["wayne"] = ("detroit-wayne-commuting/26163.shp", new()),
        ["wayne-matrix"] = (
            "detroit-wayne-commuting/adj.npy.gz",
            new() { NodeIdsPath = "26163.dbf.gz", SortIds = true }
        ),
        ["boston-ethnicity"] = (
            "boston-ethnicity/edge_list_Census_Boston.txt",
            new() { CountsPath = "nodes_ethnics_Census_Boston.txt" }
        ),
        ["polblogs"] = ("polblogs/polblogs.gml.gz", new()),
        ["polbooks"] = ("polbooks/polbooks.gml", new()),
        ["football"] = ("football/football.gml", new()),
        ["email-eu-core"] = (
            "email-eu-core/email-Eu-core.txt",
            new() { ClassesPath = "email-Eu-core-department-labels.txt", Directed = true }
        ),
        ["cora"] = ("cora/cora_edgelist.txt", new() { ClassesPath = "cora_labels.txt" }),
        ["yeast"] = ("yeast-pajek/YeastS.net", new() { ClassesPath = "Yeast.clu" }),
        ["yeast-project"] = ("yeast-pajek/Yeast.paj", new()),
        ["sids"] = (
            "nc-sids-gal/sids2.gal",
            new() { CountsPath = "sids2.dbf", CountColumns = ["BIR74-NWBIR74", "NWBIR74"] }
        ),
        ["sids-map"] = ("nc-sids-gal/sids2.shp", new() { Contiguity = Contiguity.Rook }),
        ["virginia-mtx"] = ("virginia-mtx/virginia_queen.mtx", Cities with { NodeIdsPath = "virginia.dbf" }),
        ["virginia-gal"] = ("virginia-mtx/virginia_queen.gal", Cities with { ClassesPath = "virginia.dbf" }),
        ["virginia-map"] = ("virginia-mtx/virginia.json", Cities),
        ["facebook-pages"] = ("facebook-pages/facebook_edges.csv.gz", new() { ClassesPath = "facebook_target.csv.gz" }),
        ["github-developers"] = ("github-developers/git_edges.csv.gz", new() { ClassesPath = "git_target.csv.gz" }),
        ["deezer-europe"] = ("deezer-europe/edges.csv.gz", new() { ClassesPath = "target.csv" }),
        ["deezer-hungary"] = ("deezer-hungary/HU_edges.csv.gz", new() { ClassesPath = "HU_genres.json.gz" }),
    };

    [SkippableTheory]
    [InlineData("hospital", 75, 1139, 75, 4)]
    [InlineData("primary-school", 242, 8317, 242, 11)]
    [InlineData("workplace-2013", 92, 755, 92, 5)]
    [InlineData("workplace-2015", 217, 4274, 217, 12)]
    [InlineData("high-school", 327, 5818, 327, 9)]
    [InlineData("school-graphml", 236, 5899, 236, 11)]
    [InlineData("brexit", 632, 1615, 628, 2)]
    [InlineData("brexit-percent", 632, 1615, 628, 2)]
    [InlineData("brexit-authorities", 380, 939, 374, 2)]
    [InlineData("block-groups", 4981, 15_304, 4950, 16)]
    [InlineData("tracts", 1474, 4304, 1465, 16)]
    [InlineData("suffolk-adjacency", 204, 587, 204, 16)]
    [InlineData("wayne", 611, 1974, 611, 0)]
    [InlineData("boston-ethnicity", 1684, 5130, 1684, 64)]
    [InlineData("polblogs", 1490, 16_715, 1222, 2)]
    [InlineData("polbooks", 105, 441, 105, 3)]
    [InlineData("football", 115, 613, 115, 12)]
    [InlineData("email-eu-core", 1005, 16_064, 986, 42)]
    [InlineData("cora", 2708, 5278, 2485, 7)]
    [InlineData("yeast", 2361, 6646, 2224, 13)]
    [InlineData("yeast-project", 2361, 6646, 2224, 13)]
    [InlineData("sids", 100, 231, 100, 2)]
    [InlineData("virginia-mtx", 136, 293, 134, 2)]
    [InlineData("facebook-pages", 22_470, 170_823, 22_470, 4)]
    [InlineData("github-developers", 37_700, 289_003, 37_700, 2)]
    [InlineData("deezer-europe", 28_281, 92_752, 28_281, 2)]
    [InlineData("deezer-hungary", 47_538, 222_887, 47_538, 84)]
    public void Each_graph_has_its_published_counts(string name, int nodes, int edges, int largest, int classes)
    {
        NetworkData data = Read(name, options => options with { Directed = false, SelfLoops = SelfLoops.Drop });
        Assert.Equal(
            (nodes, edges, largest, classes),
            (
                data.Graph.NodeCount,
                data.Graph.EdgeCount,
                data.Graph.Components().Count(component => component == 0),
                data.Classes?.Names.Count ?? 0
            )
        );
    }

    [SkippableTheory]
    [InlineData("hospital")]
    [InlineData("primary-school")]
    [InlineData("workplace-2013")]
    [InlineData("workplace-2015")]
    [InlineData("high-school")]
    [InlineData("brexit")]
    [InlineData("brexit-authorities")]
    [InlineData("polblogs")]
    [InlineData("email-eu-core")]
    [InlineData("cora")]
    [InlineData("facebook-pages")]
    [InlineData("github-developers")]
    public void Raw_files_give_the_tau_of_their_tidy_copies(string name)
    {
        NetworkData data = Read(name);
        ClassMatrix tau = PassageTimes
            .Analyse(Network.Prepare(data.Graph, data.Classes!), new() { Permutations = 0 })
            .Tau;
        using var expected = JsonDocument.Parse(File.ReadAllText(Folders.Shared("cases", name, "expected.json")));
        string[] classes = expected.RootElement.GetProperty("classes").Deserialize<string[]>()!;
        double[][] rows = expected.RootElement.GetProperty("tau").Deserialize<double[][]>()!;
        Assert.Equal(classes.Length, tau.Size);
        Assert.All(classes.Index(), from =>
            Assert.All(classes.Index(), to => Near.Equal(rows[from.Index][to.Index], tau[from.Item, to.Item], 1e-8))
        );
    }

    [SkippableTheory]
    [InlineData("suffolk-adjacency")]
    [InlineData("brexit-shares")]
    public void Raw_counts_are_those_of_their_tidy_copies(string name)
    {
        NetworkData raw = Read(name),
            tidy = NetworkReader.Read(
                Folders.Shared("cases", name, "edges.csv.gz"),
                new() { CountsPath = Folders.Shared("cases", name, "counts.csv.gz") }
            );
        var nodeOf = raw.NodeIds.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Assert.Equal(ReaderTest.Edges(tidy), ReaderTest.Edges(raw));
        Assert.All(tidy.NodeIds.Index(), node =>
            Assert.Equal(
                ((ClassCounts)tidy.Classes!).Counts(node.Index).ToArray(),
                ((ClassCounts)raw.Classes!).Counts(nodeOf[node.Item]).ToArray(),
                (left, right) => Math.Abs(left - right) < 1e-9
            )
        );
    }

    [SkippableTheory]
    [InlineData("suffolk-adjacency", "suffolk-matrix")]
    [InlineData("wayne", "wayne-matrix")]
    [InlineData("sids-map", "sids")]
    [InlineData("virginia-map", "virginia-gal")]
    [InlineData("virginia-map", "virginia-mtx")]
    public void Polygons_give_the_adjacency_that_was_published_with_them(string map, string list) =>
        Assert.Equal(ReaderTest.Edges(Read(list)), ReaderTest.Edges(Read(map)));

    [SkippableFact]
    public void The_commuting_matrix_gives_the_tidy_flows()
    {
        IReadOnlyList<string> ids = Read("suffolk-adjacency").NodeIds;
        Graph raw = FlowReader
            .Read(Folders.Shared("data", "boston-suffolk-commuting", "od.npy.gz"), ids, new() { SortIds = true })
            .Flows;
        Assert.Equal((20_170, 207_153), (raw.EdgeCount, Enumerable.Range(0, ids.Count).Sum(raw.Strength)));
        Assert.Equal(
            ReaderTest.Edges(
                FlowReader.Read(Folders.Shared("cases", "suffolk-commuting", "flows.csv.gz"), ids).Flows,
                ids
            ),
            ReaderTest.Edges(raw, ids)
        );
    }

    private static NetworkData Read(string name, Func<ReadOptions, ReadOptions>? change = null)
    {
        string path = Folders.Shared("data", Inputs[name].Path);
        ReadOptions options = change?.Invoke(Inputs[name].Options) ?? Inputs[name].Options;
        return NetworkReader.Read(
            path,
            options with
            {
                ClassesPath = Beside(options.ClassesPath),
                CountsPath = Beside(options.CountsPath),
                NodeIdsPath = Beside(options.NodeIdsPath),
            }
        );

        string? Beside(string? file) => file is null ? null : Path.Combine(Path.GetDirectoryName(path)!, file);
    }
}
