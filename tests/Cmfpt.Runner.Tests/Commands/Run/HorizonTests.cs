using System.Text.Json;
using Cmfpt.Formats;

namespace Cmfpt.Runner.Tests;

public sealed class HorizonTests : IDisposable
{
    private readonly Workspace work = new();

    private string[] Pieces => ["run", .. work.Input("a>b b>c d>e e>d f>a", "a=A b=A c=B d=A e=B f=B")];

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_karate_club_has_the_times_of_a_dense_solve()
    {
        string folder = work.Out("karate", ["run", .. Workspace.Karate, "--horizon", "10"]);
        JsonElement result = Saved(folder);
        double[] tau = Entries(result, "tau");

        Assert.Equal([1.370924, 5.652410, 4.749396, 1.423752], tau.Select(time => Math.Round(time, 6)));
        Assert.Equal(tau.Select(time => (10 - time) / 9), Entries(result, "meeting_chance"));
        Assert.False(result.TryGetProperty("profile", out _));
        Assert.Equal(10, SavedResultReader.Read(folder)[0].Main!.Horizon);
        Assert.Contains("give up after 10 steps", Samples.Opening(folder), StringComparison.Ordinal);

        string plain = work.Out("plain", ["run", .. Workspace.Karate]);
        Assert.Equal(JsonValueKind.Null, Saved(plain).GetProperty("horizon").ValueKind);
        Assert.Null(SavedResultReader.Read(plain)[0].Main!.Horizon);
    }

    [Fact]
    public void Every_piece_is_kept_unless_another_rule_is_given()
    {
        Cli.Run(Pieces).Refused("--horizon");
        Cli.Run([.. Pieces, "--horizon", "4", "--components", "strict"]).Refused("not strongly connected");
        JsonElement result = Cli.Run([.. Pieces, "--horizon", "4", "--json"]).Json;

        Assert.Equal((6, 0), (result.GetProperty("nodes").GetInt32(), result.Strings("warnings").Length));
        Near.Equal((1.75 + 1 + 1) / 3, result.At("tau", "A", "B"));
        Near.Equal((4.0 + 1 + 1) / 3, result.At("tau", "B", "A"));
        JsonElement inspected = Cli.Run(["inspect", .. Pieces[1..], "--horizon", "4", "--json"]).Json;
        Assert.Equal(6, inspected.GetProperty("analysed_nodes").GetInt32());
    }

    [SkippableFact]
    public void Directed_Cora_is_analysed_whole()
    {
        JsonElement result = Cli.Run(
            "run",
            Folders.Shared("data", "cora", "cora_edgelist.txt"),
            "--classes",
            Folders.Shared("data", "cora", "cora_labels.txt"),
            "--directed",
            "--horizon=20",
            "--permutations=0",
            "--json"
        ).Json;

        // From a sparse solve by SciPy.
        Assert.Equal(2708, result.GetProperty("nodes").GetInt32());
        Near.Equal(19.3795991358, result.At("tau", "4", "1"), 1e-9);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("-2")]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e19")]
    [InlineData("ten")]
    [InlineData("5,")]
    [InlineData("10,000")]
    [InlineData("5,2,5")]
    public void A_horizon_that_cannot_be_used_is_refused_before_any_reading(string horizon) =>
        Cli.Run("run", work.PathOf("absent.csv"), $"--horizon={horizon}").Refused("--horizon", horizon);

    [Theory]
    [InlineData(false, "--permutations 60 --sd --polarisation c0,c1")]
    [InlineData(false, "--precision 0.01")]
    [InlineData(false, "--permutations 0 --method monte-carlo --walks 10")]
    [InlineData(true, "--permutations 40 --realisations 40")]
    public void Each_entry_of_a_profile_is_the_run_at_that_horizon(bool counts, string flags)
    {
        string[] run = ["run", .. work.Lattice(8, counts), .. flags.Split(' '), "--horizon"];
        string[] horizons = ["20", "2.5", "1000"];
        string folder = work.Out("profile", [.. run, string.Join(',', horizons)]);
        JsonElement profile = Saved(folder).GetProperty("profile");
        List<string> rows = [];

        Assert.Equal(3, profile.GetArrayLength());
        foreach ((string horizon, JsonElement entry) in horizons.Zip(profile.EnumerateArray()))
        {
            JsonElement alone = Saved(work.Out(horizon, [.. run, horizon]));
            Assert.All(entry.EnumerateObject(), key =>
                Assert.True(JsonElement.DeepEquals(alone.GetProperty(key.Name), key.Value), key.Name)
            );
            rows.AddRange(File.ReadLines(work.PathOf(horizon, "pairs.csv")).Skip(1).Select(row => $"{horizon},{row}"));
        }

        Assert.Equal(rows, File.ReadLines(work.PathOf("profile", "profile.csv")).Skip(1));
        Assert.Equal(File.ReadLines(work.PathOf("20", "nodes.csv")), File.ReadLines(Path.Combine(folder, "nodes.csv")));
        Assert.Equal(Entries(profile[0], "tau"), Entries(Saved(folder), "tau"));
        Assert.Contains("profile.svg", work.Names(Path.Combine("profile", "figures")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(12)]
    public void A_profile_is_listed_and_drawn_for_any_number_of_classes(int classes)
    {
        string[] run = ["run", .. work.Map(6, node => $"c{node % classes}"), "--permutations", "32"];
        Outcome outcome = Cli.Run([.. run, "--horizon", "3,30", "--out", work.PathOf("out")]).Succeeded();

        Assert.Matches(@"H = 3 +H = 30\n  c\d+ +c\d+ +\d", outcome.Out);
        Assert.Contains("Scale by scale", Samples.Html(work.PathOf("out")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_profile_resumes_between_its_horizons_and_under_no_other_list()
    {
        string[] run = ["run", .. work.Lattice(6), "--permutations", "50", "--resume", "--horizon"];
        SavedRun whole = SavedRun.Read(Path.Combine(work.Out("whole", [.. run, "3,9,27"]), "run.finished"));
        Directory.CreateDirectory(work.PathOf("out"));
        using (FileStream file = File.Create(work.PathOf("out", "run.checkpoint")))
        {
            (whole with { States = [.. whole.States.Take(2)] }).Write(file);
        }

        Cli.Run([.. run, "3,9", "--out", work.PathOf("out")]).Refused("another list for --horizon");
        Outcome resumed = Cli.Run([.. run, "3,9,27", "--out", work.PathOf("out")]).Succeeded();

        Assert.Contains("100 samples", resumed.Error, StringComparison.Ordinal);
        work.AssertSameResults("whole", "out");
    }

    [Fact]
    public void A_merge_names_shards_of_another_list_and_horizons_that_none_has_reached()
    {
        string[] run = ["run", .. work.Lattice(6), "--permutations", "50", "--horizon"];
        string folder = work.Out("shards", [.. run, "3,9", "--shard", "0/2"]);
        work.Out("shards", [.. run, "3,10", "--shard", "1/2"]);
        Cli.Run("merge", folder).Refused("Mismatched", "3,9", "3,10");

        File.Delete(Path.Combine(folder, "shard-1-of-2.finished"));
        SavedRun first = SavedRun.Read(Path.Combine(folder, "shard-0-of-2.finished"));
        using (FileStream file = File.Create(Path.Combine(folder, "shard-0-of-2.finished")))
        {
            (first with { States = [first.States[0]] }).Write(file);
        }

        JsonElement partial = Cli.Run("merge", folder, "--partial", "--json").Json;
        Assert.Equal(1, partial.GetProperty("profile").GetArrayLength());
        Assert.Contains("No shard has reached horizon 9, so the profile lacks it.", partial.Strings("warnings"));
    }

    [Theory]
    [InlineData("city")]
    [InlineData("rollcall")]
    [InlineData("epidemic")]
    [InlineData("sweep")]
    public void The_studies_take_one_horizon_and_say_so(string command)
    {
        string[] study = command switch
        {
            "city" => work.City(),
            "rollcall" => [command, work.Votes(), "--resamples", "40"],
            "epidemic" => [command, .. Pieces[1..], "--sir-runs", "5"],
            _ => [command, "--size", "10", "--sigma", "4", "--ratio", "0.3", "--colourings", "2"],
        };
        study = [.. study, "--out", work.PathOf("out"), "--horizon"];

        Cli.Run([.. study, "3,9"]).Refused("only run");
        string table = Cli.Run([.. study, "3"]).Succeeded().Out;

        Assert.Matches(@"horizon\sof\s3,", table);
        Assert.Contains("horizon of 3,", Samples.Html(work.PathOf("out")), StringComparison.Ordinal);
        Assert.Matches("\"horizon\": 3,", File.ReadAllText(work.PathOf("out", "result.json")));
    }

    [Fact]
    public void Terms_that_were_done_at_another_horizon_are_done_again()
    {
        string[] study = ["rollcall", work.Votes(), "--permutations", "32", "--resamples", "0", "--resume"];
        work.Out("terms", study);
        JsonElement terms = Saved(work.Out("terms", [.. study, "--horizon", "3"])).GetProperty("results");

        Assert.Equal([3, 3, 3], terms.EnumerateArray().Select(term => term.GetProperty("horizon").Real()));
    }

    private static JsonElement Saved(string folder) =>
        JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(folder, "result.json")));

    private static double[] Entries(JsonElement result, string key) =>
        [.. result.GetProperty(key).EnumerateArray().SelectMany(row => row.EnumerateArray()).Select(one => one.Real())];
}
