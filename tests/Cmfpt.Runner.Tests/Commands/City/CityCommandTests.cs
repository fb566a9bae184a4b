using System.Text.Json;
using Cmfpt.Formats;
using static Cmfpt.Runner.Tests.StudyChecks;

namespace Cmfpt.Runner.Tests;

public sealed class CityCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Output => folder.PathOf("out");

    private string Adjacency =>
        folder.Write("edges.csv", "source,target\n25025000100,25025000200\n25025000200,25025000300\n");

    private string Residents =>
        folder.Write("counts.csv", "tract,low,high\n25025000300,0,40\n25025000100,7,0\n25025000200,2,0\n");

    private string Lodes =>
        folder.Write(
            "od.csv",
            """
            w_geocode,h_geocode,S000,SA01,createdate
            250250001001000,250250001001001,3,1,20200101
            250250002001000,250250001001001,4,1,20200101
            250250002002000,250250001002001,1,1,20200101
            250250002001000,250250003001000,6,2,20200101
            """
        );

    [Fact]
    public void Blocks_are_summed_into_trips_and_daytime_populations()
    {
        JsonElement json = Cli.Run(
            "city",
            Adjacency,
            "--counts",
            Residents,
            "--flows",
            Lodes,
            "--json",
            "--out",
            Output
        ).Json;

        Assert.Equal(
            [
                "source,target,weight",
                "25025000100,25025000100,6",
                "25025000100,25025000200,5",
                "25025000200,25025000300,6",
            ],
            File.ReadLines(Path.Combine(Output, "commuting-edges.csv"))
        );
        Assert.Equal(
            ["node,low,high", "25025000100,10,0", "25025000200,7,6", "25025000300,0,40"],
            File.ReadLines(Path.Combine(Output, "commuting-counts.csv"))
        );
        Near.Equal(3.5, json.NumberAt("residential.tau.0.1"), 1e-8);
        Near.Equal(-0.25, json.NumberAt("residential.moran_row_normalised.0"));
        Assert.Equal(
            [json.NumberAt("residential.xi"), json.NumberAt("dynamic.xi")],
            CsvRows(Output, "segregation.csv").Select(row => row.NumberAt("xi"))
        );
        Assert.Equal(
            json.NumberAt("dynamic.xi_out.1"),
            CsvRows(Output, "segregation-by-class.csv")[3].NumberAt("xi_out")
        );
    }

    [Fact]
    public void A_town_with_job_centres_is_above_chance_unless_the_papers_null_is_asked_for()
    {
        string town = Path.Combine(Folders.Repository, "tests", "Cmfpt.Runner.Tests", "Fixtures", "inference");
        string[] city = ["city", "--counts", Input("counts"), "--flows", Input("flows"), "--json"];

        JsonElement valid = Cli.Run([.. city, "--realisations", "32", "--out", Output]).Json.At("dynamic"),
            paper = Cli.Run([.. city, "--realisations", "32", "--commuting-null", "paper"]).Json.At("dynamic"),
            annealed = Cli.Run([.. city, "--method", "annealed"]).Json.At("dynamic");

        Assert.InRange(valid.NumberAt("xi_chance"), 0.00025, 0.00035);
        Assert.InRange(valid.NumberAt("xi_tested"), 0.00125, 0.00135);
        Assert.All([valid.NumberAt("xi_p"), valid.NumberAt("p_global")], p => Assert.InRange(p, 0, 0.005));
        Assert.InRange(paper.NumberAt("xi_p"), 0.85, 1);
        Assert.Equal(paper.NumberAt("xi"), valid.NumberAt("xi"));
        Assert.Equal(
            ["residents", "paper"],
            [valid.At("commuting_null").GetString()!, paper.At("commuting_null").GetString()!]
        );
        Near.Equal(valid.NumberAt("xi_tested"), annealed.NumberAt("xi"), 0.01);
        Assert.Equal(valid.NumberAt("xi_p"), annealed.NumberAt("xi_p"));
        Assert.Contains(
            "normalised by the paper",
            File.ReadAllText(Path.Combine(Output, "report.html")),
            StringComparison.Ordinal
        );

        string Input(string name) => Path.Combine(town, "commuting-null", name + ".csv");
    }

    [Fact]
    public void Either_kind_can_be_measured_alone()
    {
        string residential = Cli.Run("city", Adjacency, "--counts", Residents).Succeeded().Out;
        string dynamic = Cli.Run("city", "--counts", Residents, "--flows", Lodes).Succeeded().Out;

        Assert.Equal((true, false), (residential.Contains("Residential"), residential.Contains("Dynamic")));
        Assert.Equal((false, true), (dynamic.Contains("Residential"), dynamic.Contains("Dynamic")));
    }

    [Fact]
    public void What_is_missing_is_named()
    {
        string classes = folder.Write(
            "classes.csv",
            "node,class\n25025000100,low\n25025000200,low\n25025000300,high\n"
        );

        Cli.Run("city", "--counts", Residents).Refused("GRAPH", "--flows");
        Cli.Run("city", Adjacency, "--classes", classes, "--flows", Lodes).Refused("--counts");
        Cli.Run("city", Adjacency, "--counts", Residents, "--home-column", "h").Refused("--flows");
        Cli.Run("city", Adjacency, "--counts", Residents, "--permutations", "0").Refused("must not be 0");
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Boston_gives_its_tidy_cases_from_tidy_or_raw_files(bool raw)
    {
        string[] input = raw
            ?
            [
                Folders.Shared("data", "boston-suffolk-commuting", "25025.shp"),
                "--counts",
                Folders.Shared("data", "massachusetts-income", "ACS_17_5YR_B19001_with_ann.csv.gz"),
                "--id-prefix",
                "11",
                "--flows",
                Folders.Shared("data", "boston-suffolk-commuting", "od.npy.gz"),
                "--sort-ids",
            ]
            :
            [
                Case("adjacency", "edges"),
                "--counts",
                Case("adjacency", "counts"),
                "--flows",
                Case("commuting", "flows"),
            ];
        JsonElement json = Cli.Run(["city", .. input, "--json", "--out", Output]).Json;
        var (expectedEdges, expectedCounts) = Contents(Case("commuting", "edges"), Case("commuting", "counts"));
        var (edges, counts) = Contents(
            Path.Combine(Output, "commuting-edges.csv"),
            Path.Combine(Output, "commuting-counts.csv")
        );

        Assert.Equal(expectedEdges, edges);
        Assert.Equal(expectedCounts.Length, counts.Length);
        Assert.All(expectedCounts.Zip(counts), pair => Near.Equal(pair.First, pair.Second, 1e-10));
        foreach (string key in new[] { "tau", "tau_null" })
        {
            AgreesWithinError(ExpectedOf("suffolk-adjacency"), json.At("residential"), key);
            AgreesWithinError(ExpectedOf("suffolk-commuting"), json.At("dynamic"), key);
        }
    }

    public void Dispose() => folder.Dispose();

    private static string Case(string graph, string file) =>
        Folders.Shared("cases", $"suffolk-{graph}", $"{file}.csv.gz");

    private static void AgreesWithinError(JsonElement expected, JsonElement actual, string key)
    {
        double[] gaps = [.. expected.EntriesAt(key).Zip(actual.EntriesAt(key), (one, other) => one - other)];
        double[] errors = [.. expected.EntriesAt(key + "_se").Zip(actual.EntriesAt(key + "_se"), double.Hypot)];

        Assert.Equal(256, gaps.Length);
        // The expected values are plain means of skewed samples, whose errors have longer tails than the normal.
        Assert.All(gaps.Zip(errors), pair => Assert.InRange(pair.First / pair.Second, -5.5, 5.5));
        Assert.InRange(gaps.Zip(errors).Average(pair => Math.Pow(pair.First / pair.Second, 2)), 0, 4);
    }

    /// <summary>The edges and the counts, in order of id.</summary>
    private static (string[] Edges, double[] Counts) Contents(string edges, string counts)
    {
        NetworkData data = NetworkReader.Read(edges, new() { CountsPath = counts });
        int[] nodes =
        [
            .. Enumerable.Range(0, data.NodeIds.Count).OrderBy(node => data.NodeIds[node], StringComparer.Ordinal),
        ];
        IEnumerable<string> lines = nodes.SelectMany(node =>
            data.Graph.Neighbours(node)
                .ToArray()
                .Zip(data.Graph.Weights(node).ToArray(), (other, weight) =>
                    $"{data.NodeIds[node]} {data.NodeIds[other]} {weight}"
                )
        );
        var table = (Solvers.ClassCounts)data.Classes!;
        return ([.. lines.Order(StringComparer.Ordinal)], [.. nodes.SelectMany(node => table.Counts(node).ToArray())]);
    }
}
