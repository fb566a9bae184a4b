using System.Text.Json;

namespace Cmfpt.Runner.Tests;

public sealed class CompareTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(
        Folders.Repository,
        "tests",
        "Cmfpt.Runner.Tests",
        "Fixtures",
        "karate-version-1.json"
    );
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    /// <summary>The fixture is never written again: every release must open it as it is.</summary>
    [Fact]
    public void A_version_1_result_always_opens()
    {
        JsonElement system = Cli.Run("compare", Fixture, "--versus", "ratio", "--json").Json.GetProperty("systems")[0];
        JsonElement saved = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Fixture));
        Assert.Equal(1, saved.GetProperty("format_version").GetInt32());
        Assert.Equal("karate-version-1", system.GetProperty("name").GetString());
        Assert.All([("value", "index"), ("value_se", "index_se"), ("versus", "ratio")], keys =>
            Assert.Equal(
                saved.GetProperty("polarisation").GetProperty(keys.Item2).GetDouble(),
                system.GetProperty(keys.Item1).GetDouble()
            )
        );
    }

    [Fact]
    public void Ranks_and_correlations_are_those_worked_out_on_paper()
    {
        // On a path of four the null is 2. AABB has τ = 3.5 both ways, ABAB 1, and ABBA 1 from A and 2 from B.
        string outside = work.Write(
            "outside.csv",
            "System,note,rate\nabab,x,10\nAABB,y,35\nABBA,z,15\nelsewhere,w,1\n"
        );
        Outcome outcome = Cli.Run(
            "compare",
            Saved("ABAB"),
            Path.Combine(Saved("AABB"), "result.json"),
            Saved("ABBA"),
            "--versus",
            "pair:A,B",
            "--outside",
            outside,
            "--json"
        );
        JsonElement json = outcome.Json;

        Assert.Equal("polarisation", json.GetProperty("index").GetString());
        Assert.Equal(["AABB", "ABBA", "ABAB"], Names(json));
        Assert.Equal([1.75, 0.75, 0.5], Column(json, "value").Select(value => Math.Round(value, 7)));
        Assert.Equal([1, 2, 2], Column(json, "versus_rank"));
        Assert.Equal([0, 0, 1], Column(json, "rise"));
        Near.Equal(1, json.GetProperty("correlations")[0].GetProperty("pearson").GetDouble(), 1e-7);
        Assert.Contains("match no system: elsewhere", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_entries_do_not_lose_the_others()
    {
        string text = File.ReadAllText(Fixture);
        string[] bad =
        [
            work.PathOf("absent"),
            work.Write("cut.json", text[..300]),
            work.Write("other.json", "[1]"),
            work.Write("table.csv", "a,b\n1,2\n"),
            work.Write(
                "newer.json",
                text.Replace("\"format_version\": 1", "\"format_version\": 2", StringComparison.Ordinal)
            ),
            work.Write(
                "odd.json",
                text.Replace("\"classes\": [", "\"classes\": [\"extra\",", StringComparison.Ordinal)
            ),
            work.Out("model", "generate", "chain"),
        ];
        string noNull = work.Out("no-null", ["run", .. Workspace.Karate, "--permutations", "0"]);
        Outcome outcome = Cli.Run([
            "compare",
            .. bad,
            noNull,
            Fixture,
            Saved("AABB"),
            "--json",
            "--out",
            work.PathOf("out"),
        ]);

        JsonElement json = JsonSerializer.Deserialize<JsonElement>(outcome.Out);
        Assert.Equal(2, outcome.Code);
        Assert.Equal([1, 2, double.NaN], Column(json, "rank"));
        Assert.Equal(
            bad,
            json.GetProperty("failed").EnumerateArray().Select(entry => entry.GetProperty("source").GetString())
        );
        Assert.All(
            [
                "no such file",
                "valid JSON",
                "no format_version",
                "column called input",
                "format version 2",
                "each pair of classes",
                "no passage times",
            ],
            reason => Assert.Contains(reason, outcome.Error, StringComparison.Ordinal)
        );
        Assert.Contains(
            "could not be opened: absent, cut",
            Samples.Opening(work.PathOf("out")),
            StringComparison.Ordinal
        );
        Cli.Run("compare", bad[0], bad[1]).Refused("None of the entries");
    }

    [Fact]
    public void A_manifest_runs_its_rows_as_the_commands_would()
    {
        string[] city = work.City();
        Saved("AABB");
        work.Votes();
        string manifest = work.Write(
            "manifest.csv",
            """
            Name,Input,Classes,Counts,Flows,Congress,Result,Directed,Seed,notes,out
            ../=town,squares.geojson,,counts-3.csv,flows.csv,,,,,big,elsewhere
            path,edges.csv,classes.csv,,,,,no,,,
            saved,,,,,,AABB,,,,
            ,S_votes.csv,,,,102:103,,,5.0,,
            lost,absent.csv,classes.csv,,,,,,,,
            long,edges.csv,classes.csv,,,,,,,,,one too many
            unsure,edges.csv,classes.csv,,,,,perhaps,,,
            """
        );
        Outcome outcome = Cli.Run(
            "compare",
            manifest,
            "--permutations",
            "64",
            "--realisations",
            "64",
            "--index",
            "mean",
            "--json",
            "--out",
            work.PathOf("out")
        );

        JsonElement json = JsonSerializer.Deserialize<JsonElement>(outcome.Out);
        Assert.Equal(
            ["../=town", "Senate 102", "Senate 103", "path", "saved"],
            Names(json).Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            ["lost", "long", "unsure"],
            json.GetProperty("failed").EnumerateArray().Select(entry => entry.GetProperty("name").GetString())
        );
        Assert.All(["manifest.csv, line 6", "\"notes\" is not a flag", "\"out\" is not a flag"], part =>
            Assert.Contains(part, outcome.Error, StringComparison.Ordinal)
        );
        Assert.Equal(
            Cli.Run([.. city, "--json"]).Out,
            File.ReadAllText(work.PathOf("out", "systems", "town", "result.json"))
        );
        Assert.Contains(
            "\"seed\": 5",
            File.ReadAllText(work.PathOf("out", "systems", "S-votes", "result.json")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Terms_are_ranked_one_by_one_and_matched_by_number()
    {
        string senate = work.Out("senate", "rollcall", work.Votes(), "--permutations", "64");
        JsonElement json = Cli.Run(
            "compare",
            senate,
            "--outside",
            work.Write("laws.csv", "laws,congress\n30,101\n20,102\n5,103\n"),
            "--json"
        ).Json;
        Assert.Equal(["Senate 103", "Senate 102", "Senate 101"], Names(json));
        Near.Equal(-1, json.GetProperty("correlations")[0].GetProperty("spearman").GetDouble());
    }

    [Fact]
    public void Cities_go_by_residential_and_dynamic_segregation()
    {
        string[] cities =
        [
            work.Out(Path.Combine("a", "town"), work.City(0)),
            work.Out(Path.Combine("b", "town"), work.City(9)),
        ];
        JsonElement json = Cli.Run(["compare", .. cities, "--json"]).Json,
            saved = Cli.Run([.. work.City(9), "--json"]).Json;
        JsonElement own = json.GetProperty("systems")
            .EnumerateArray()
            .Single(system => system.GetProperty("name").GetString() == cities[1]);
        Assert.Equal(
            saved.GetProperty("residential").GetProperty("xi_debiased").GetDouble(),
            own.GetProperty("value").GetDouble()
        );
        Assert.Equal(
            saved.GetProperty("dynamic").GetProperty("xi_debiased_se").GetDouble(),
            own.GetProperty("versus_se").GetDouble()
        );
        Assert.Contains(
            Cli.Run(["compare", .. cities, "--index", "xi-plain", "--json"]).Json.Strings("warnings"),
            warning => warning.StartsWith("Sampling noise pushes xi-plain up", StringComparison.Ordinal)
        );
        Assert.Equal(
            saved.GetProperty("dynamic").GetProperty("gini_weighted_median").GetDouble(),
            Column(Cli.Run("compare", cities[1], "--index", "dynamic-gini", "--json").Json, "value")[0]
        );
    }

    [Fact]
    public void Names_stay_text_in_the_terminal_and_the_csv()
    {
        Saved("AABB");
        Outcome outcome = Cli.Run(
                "compare",
                work.Write("m.csv", "name,result\n=1+1,AABB\n\u001B[2J,AABB\n"),
                "--out",
                work.PathOf("out")
            )
            .Succeeded();
        Assert.DoesNotContain('\u001B', outcome.Out + outcome.Error);
        Assert.StartsWith(
            "'=1+1,",
            File.ReadAllLines(work.PathOf("out", "ranking.csv"))[1].TrimStart('"'),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Inputs_are_not_written_over_but_an_earlier_comparison_is()
    {
        string saved = Saved("AABB"),
            earlier = work.Out("ranking", "compare", saved);
        Cli.Run("compare", saved, "--out", saved).Refused("would replace an input");
        Assert.Equal(["AABB"], Names(Cli.Run("compare", saved, earlier, "--out", earlier, "--json").Json));
    }

    [Fact]
    public void What_cannot_be_meant_is_refused()
    {
        Cli.Run("compare").Refused("saved results or a manifest");
        Cli.Run("compare", Fixture, "--index", "polarity").Refused("--index takes polarisation");
        Cli.Run("compare", Fixture, "--index", "xi").Refused("No system has the index xi", "cmfpt city");
        Cli.Run("compare", Fixture, "--outside-columns", "a").Refused("--outside");
    }

    private static string[] Names(JsonElement json) =>
        [.. json.GetProperty("systems").EnumerateArray().Select(system => system.GetProperty("name").GetString()!)];

    private static double[] Column(JsonElement json, string key) =>
        [.. json.GetProperty("systems").EnumerateArray().Select(system => system.GetProperty(key).Real())];

    private string Saved(string classes) =>
        work.Out(
            classes,
            [
                "run",
                .. work.Input("a-b b-c c-d", string.Join(' ', "abcd".Zip(classes, (node, name) => $"{node}={name}"))),
            ]
        );
}
