using System.Text.Json;
using System.Text.Json.Nodes;
using static Cmfpt.Runner.Tests.StudyChecks;

namespace Cmfpt.Runner.Tests;

/// <summary>--group-by on manifests of saved results, whose polarisation is set to chosen values.</summary>
public sealed class GroupTests : IDisposable
{
    private static readonly Lazy<string> Karate = new(() =>
        Cli.Run(["run", .. Workspace.Karate, "--permutations", "16", "--json"]).Succeeded().Out
    );

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_test_is_of_donors_and_every_output_tells_the_same()
    {
        string manifest = Manifest("1,a,d1 3,a,d1 3,a,d2 4,a,d3 5,a,d4 6,b,d5 7,b,d6 8,b,d7 8,b,d8 9,b,d8 10,b,d8");
        string[] compare = ["compare", manifest, "--group-by", "Outcome", "--unit-by", "donor"];
        string folder = work.Out("out", compare);

        JsonElement result = Cli.Run([.. compare, "--json"]).Json;
        Assert.Empty(result.Strings("warnings"));
        Assert.Equal((2 / 70.0, 70), (result.NumberAt("groups.p"), result.NumberAt("groups.arrangements")));
        Assert.Equal(["group,systems,units,mean", "a,5,4,3.5", "b,6,4,7.5"], Lines(folder, "group-means.csv"));
        var pair = Assert.Single(CsvRows(folder, "group-differences.csv"));
        Assert.Equal(4, pair.NumberAt("difference"));

        // Only the observed arrangement and its mirror image may part the groups as much, so they must not overlap.
        Assert.Equal(6 - 5, pair.NumberAt("low"), 1e-6);
        Assert.Equal(9 - 2, pair.NumberAt("high"), 1e-6);
        Assert.Matches("4.00 higher .*“b” than .*1.00 to 7.00.*0.029.*8 units.* differ by", Samples.Opening(folder));
        Assert.Contains("in all 70 ways", Cli.Run(compare).Out.ReplaceLineEndings(" "));
        Assert.Equal(11, File.ReadAllText(Path.Combine(folder, "figures", "groups.svg")).Split("<ellipse").Length - 1);
    }

    [Theory]
    [InlineData("1,a,1 2,a,2 3,a,3 4,b,4 5,b,5 6,b,6", "Too few units for any p below 0.05", "too few units")]
    [InlineData("1,a,1 3,a,2 5,a,3 7,a,4 2,b,5 4,b,6 6,b,7 8,b,8 9,NA,9 9,a,", "empty or NA: s8, s9", "may be chance")]
    [InlineData("1,a,1 2,a,2 \"Infinity\",b,3 4,b,4", "no finite polarisation", "too few units")]
    [InlineData("1,a,1 2,a,2 \"Infinity\",b,3", "Fewer than two groups", "cannot be compared")]
    [InlineData("1,a,1 2,a,2 3,A,3 4,b,4", "differ only in case: a, A", "Over all 3 groups")]
    [InlineData("1,a,1 2,b,1 3,a,2 5,b,2 9,a,3", "within those in both. Left out: 3", "within 2 units")]
    public void What_weakens_the_test_is_said(string rows, string warning, string finding)
    {
        string folder = work.Out("out", "compare", Manifest(rows), "--group-by", "outcome", "--unit-by", "donor");

        Assert.Contains(warning, Samples.Opening(folder));
        Assert.Contains(finding, Samples.Opening(folder));
    }

    [Fact]
    public void Columns_that_make_no_groups_are_refused()
    {
        string manifest = Manifest("1,a,1 2,a,2");
        Cli.Run("compare", manifest, "--group-by", "sex").Refused("no column \"sex\"", "outcome");
        Cli.Run("compare", manifest, "--group-by", "outcome").Refused("only value", "two groups");
        Cli.Run("compare", manifest, "--unit-by", "donor").Refused("--group-by");
        Cli.Run("compare", work.PathOf("s0.json"), "--group-by", "outcome").Refused("column of a manifest");
    }

    [Fact]
    public void Unlike_horizons_and_graphs_and_flags_for_saved_results_are_warned_of()
    {
        work.Write("saved.json", Karate.Value);
        var points = Enumerable.Range(0, 30).Select(k => $"{k * 7 % 31},{k},c{k / 15}\n");
        work.Write("p.csv", "x,y,class\n" + string.Concat(points));
        string manifest = work.Write(
            "m.csv",
            "name,input,result,horizon,neighbours\nnear,p.csv,,5,\nfar,p.csv,,50,knn:5\nold,,saved.json,5,\n"
        );

        string[] warnings = Cli.Run("compare", manifest, "--points", "x,y", "--permutations", "16", "--json")
            .Json.Strings("warnings");

        Assert.All(
            [
                "--points applies to the inputs of a manifest, and not to saved results: old",
                "ignored on line 4: horizon",
                "horizons differ",
                "5 for near",
                "none for old",
                "Delaunay neighbours for near",
                "the nearest 5 neighbours of each for far",
            ],
            part => Assert.Contains(warnings, warning => warning.Contains(part, StringComparison.Ordinal))
        );
        Cli.Run("compare", work.PathOf("saved.json"), "--horizon", "5").Refused("--horizon", "not to saved results");
    }

    private static string[] Lines(string folder, string name) => File.ReadAllLines(Path.Combine(folder, name));

    /// <summary>From rows such as "1.5,group,donor", with spaces between.</summary>
    private string Manifest(string rows)
    {
        string[] lines =
        [
            .. rows.Split(' ').Select(row => row.Split(',', 2)).Select((row, k) =>
            {
                var saved = JsonNode.Parse(Karate.Value)!;
                saved["polarisation"]!["index"] = JsonNode.Parse(row[0]);
                saved["untrusted_errors"] = 0;
                work.Write($"s{k}.json", saved.ToJsonString());
                return $"s{k},s{k}.json,{row[1]}\n";
            }),
        ];
        return work.Write("manifest.csv", "name,result,outcome,donor\n" + string.Concat(lines));
    }
}
