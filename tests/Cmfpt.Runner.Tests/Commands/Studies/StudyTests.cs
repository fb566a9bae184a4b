using System.Text.Json;

namespace Cmfpt.Runner.Tests;

public sealed class StudyTests : IDisposable
{
    private static readonly string Saved = Path.Combine(
        Folders.Repository,
        "tests",
        "Cmfpt.Runner.Tests",
        "Fixtures",
        "study-1"
    );
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("rollcall")]
    [InlineData("compare")]
    public void Shards_merge_and_resume_into_the_result_of_one_piece(string command)
    {
        string[] study =
            command == "compare"
                ? ["compare", Manifest(), "--permutations", "32"]
                : ["rollcall", work.Votes(), "--permutations", "32", "--resamples", "39"];
        string whole = work.Out("whole", study),
            split = work.Out("split", [.. study, "--shard", "1/2"]);
        Assert.False(Directory.Exists(Path.Combine(whole, "parts")));

        Cli.Run("merge", split).Refused("Missing: shard 0/2");
        Assert.Contains(
            "Incomplete",
            Cli.Run("merge", split, "--partial", "--out", work.PathOf("look")).Succeeded().Error
        );
        work.Out("split", [.. study, "--shard", "0/2", "--threads", "1"]);
        Assert.DoesNotContain("Analysing", Cli.Run("merge", split).Succeeded().Error);
        Assert.Equal(Result(whole), Result(split));

        string[] parts = Directory.GetFiles(Path.Combine(split, "parts"));
        File.WriteAllBytes(parts[0], File.ReadAllBytes(parts[0])[..^1]);
        Outcome resumed = Cli.Run([.. study, "--out", split, "--resume"]).Succeeded();
        Assert.Contains("is damaged", resumed.Error);
        Assert.Contains($"Took {parts.Length - 1} systems", resumed.Error);
        Assert.Equal(Result(whole), Result(split));
        Assert.DoesNotContain("Took", Cli.Run([.. study, "--out", split, "--resume", "--seed", "2"]).Succeeded().Error);
    }

    [Fact]
    public void A_system_whose_file_has_changed_is_analysed_again()
    {
        string[] study = ["compare", Manifest(), "--out", work.PathOf("out"), "--resume", "--json"];
        Cli.Run(study).Succeeded();
        work.Write("ABAB.csv", Classes("AABB"));

        Outcome again = Cli.Run(study);

        Assert.Equal(
            ["Analysing ABAB"],
            again
                .Error.Split('\n')
                .Where(line => line.StartsWith("Analysing", StringComparison.Ordinal))
                .Select(line => line[..14])
        );
        Near.Equal(1.75, again.Json.NumberAt("systems.1.value"), 1e-7);
    }

    [Fact]
    public void A_study_of_commuting_goes_on_under_the_null_that_it_was_begun_with()
    {
        string begun = Path.Combine(Saved, "commuting");
        foreach (string file in Directory.GetFiles(begun, "*", SearchOption.AllDirectories))
        {
            string copy = work.PathOf(Path.GetRelativePath(begun, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        string[] study = ["compare", work.PathOf("towns.csv"), "--permutations", "32", "--realisations", "32"];
        Outcome resumed = Cli.Run([.. study, "--resume", "--out", work.PathOf("out")]).Succeeded();
        work.Out("fresh", study);

        Assert.DoesNotContain("Analysing first", resumed.Error);
        Assert.Contains("paper's null for commuting, which misses most segregation: second, first", resumed.Error);
        Assert.Equal(["paper", "residents"], [NullOf("out"), NullOf("fresh")]);

        string NullOf(string folder) =>
            JsonDocument
                .Parse(File.ReadAllText(work.PathOf(folder, "systems", "second", "result.json")))
                .RootElement.At("dynamic.commuting_null")
                .GetString()!;
    }

    /// <summary>The fixture is never written again: every release must take its terms as done.</summary>
    [Fact]
    public void Saved_systems_of_version_1_always_open()
    {
        Directory.CreateDirectory(work.PathOf("out", "parts"));
        foreach (string part in Directory.GetFiles(Saved, "*.system"))
        {
            File.Copy(part, work.PathOf("out", "parts", Path.GetFileName(part)));
        }

        Outcome outcome = Cli.Run(
            "rollcall",
            Path.Combine(Saved, "votes.csv"),
            "--resamples",
            "39",
            "--out",
            work.PathOf("out"),
            "--resume",
            "--json"
        );

        Assert.Contains("Took 1 system", outcome.Error);
        Assert.Equal(39, outcome.Json.NumberAt("results.0.polarisation.resamples"));
    }

    [Theory]
    [InlineData("--outside-where", "year=2", 35.0)]
    [InlineData("--outside-mean", null, 30.0)]
    public void Outside_figures_are_found_by_key_among_repeated_rows(string flag, string? value, double rate)
    {
        string outside = work.Write("o.csv", "code,year,rate\n1,1,25\n1,2,35\n2,2,10\n3,2,15\n3,1,NA\n");
        string[] study =
        [
            "compare",
            Manifest(),
            "--outside",
            outside,
            "--outside-columns",
            "rate",
            "--beside",
            "assortativity,pair:A,B",
        ];
        Cli.Run(study).Refused("--outside-where", "--outside-mean");

        string folder = work.Out("out", [.. study, flag, .. value is null ? Array.Empty<string>() : [value]]);
        JsonElement result = JsonSerializer.Deserialize<JsonElement>(Result(folder));

        Assert.Equal(3, result.At("correlations").GetArrayLength());
        Near.Equal(1.0 / 3, result.NumberAt("systems.0.beside_assortativity"));
        Assert.Contains($",{rate},", File.ReadLines(Path.Combine(folder, "ranking.csv")).ElementAt(1));
        Assert.Contains("too few to conclude", Samples.Opening(folder));
    }

    [SkippableTheory]
    [InlineData("metros.csv", "xi", 52)]
    [InlineData("counties.csv", "dynamic-xi", 48)]
    public void The_manifests_of_the_paper_find_their_data(string name, string index, int systems)
    {
        string manifest = Path.Combine(Folders.Repository, "examples", "paper", name);
        string data = Path.GetDirectoryName(
            Path.GetDirectoryName(Folders.Shared("data", "us-metros", "metros-index.csv"))
        )!;
        string[] few = ["--permutations", "16", "--realisations", "16"];

        string folder = work.Out(
            "out",
            ["compare", manifest, "--data", data, "--index", index, .. few, "--shard", $"3/{systems}"]
        );
        JsonElement city = JsonSerializer.Deserialize<JsonElement>(
            Result(Assert.Single(Directory.GetDirectories(Path.Combine(folder, "systems"))))
        );

        Assert.Equal(systems, Formats.Manifest.Read(manifest).Count);
        Assert.Equal(16, city.At("residential").Strings("classes").Length);
    }

    private static string Result(string folder) => File.ReadAllText(Path.Combine(folder, "result.json"));

    private static string Classes(string labels) =>
        "node,class\n" + string.Concat(labels.Select((label, node) => $"n{node},{label}\n"));

    private string Manifest()
    {
        string[] names = ["AABB", "ABAB", "ABBA"];
        work.Write("path.csv", "source,target\nn0,n1\nn1,n2\nn2,n3\n");
        Array.ForEach(names, name => work.Write($"{name}.csv", Classes(name)));
        return work.Write("m.csv", "name,key,input,classes\n*,,path.csv,{name}.csv\nAABB,1,,\nABAB,2,,\nABBA,3,,\n");
    }
}
