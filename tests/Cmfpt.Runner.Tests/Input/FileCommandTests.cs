using System.Text.Json;

namespace Cmfpt.Runner.Tests;

public sealed class FileCommandTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Inspect_shows_components_and_unmatched_ids()
    {
        string[] input = work.Input("a-b b-c x-y", "a=A b=A c=B x=C z=C");
        JsonElement found = Cli.Run(["inspect", .. input, "--json"]).Json;
        Assert.Equal([3, 2], found.GetProperty("component_sizes").Deserialize<int[]>()!);
        Assert.Equal([2, 1, 1], found.GetProperty("class_sizes").Deserialize<int[]>()!);
        Assert.Equal(["y"], found.Strings("only_in_graph"));
        Assert.Equal(["z"], found.Strings("only_in_table"));
        Assert.Equal((5, 3), (found.GetProperty("nodes").GetInt32(), found.GetProperty("analysed_nodes").GetInt32()));
        Assert.Contains(
            "2 components, of sizes 3, 2",
            Cli.Run(["inspect", .. input]).Succeeded().Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Inspect_succeeds_on_input_that_an_analysis_would_refuse_and_says_why()
    {
        JsonElement found = Cli.Run(["inspect", .. work.Input("01001-01003", "1001=A 1003=B"), "--json"]).Json;
        Assert.Contains("leading zeros", found.GetProperty("refusal").GetString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 3)]
    public void Converted_files_give_the_same_times_without_flags(bool trim, int nodes)
    {
        string[] input = work.Input("a>b:1.5 b>c c>a c>b x>y", "a=0.1 b=0.2 c=0.9 x=0.5 y=0.5");
        string[] flags = ["--thresholds", "50%", "--class-names", "\"low, very\",up"];
        JsonElement written = Cli.Run([
            "convert",
            .. input,
            .. flags,
            .. trim ? ["--trim"] : Array.Empty<string>(),
            "--out",
            work.PathOf("tidy"),
            "--json",
        ]).Json;
        Assert.Equal(nodes, written.GetProperty("written_nodes").GetInt32());
        JsonElement raw = Cli.Run(["run", .. input, .. flags, "--json"]).Json;
        JsonElement tidy = Cli.Run(
            "run",
            work.PathOf("tidy", "edges.csv"),
            "--classes",
            work.PathOf("tidy", "classes.csv"),
            "--json"
        ).Json;
        Near.Equal(1.5, raw.At("tau", "low, very", "up"));
        Assert.Equal(raw.GetProperty("tau").ToString(), tidy.GetProperty("tau").ToString());
    }

    [Fact]
    public void Each_command_in_the_manual_reads_the_six_districts()
    {
        string folder = Path.Combine(Folders.Repository, "examples", "formats");
        string[] commands =
        [
            .. File.ReadAllText(Path.Combine(Folders.Repository, "docs", "formats.md"))
                .Split('`')
                .Where(code => code.StartsWith("cmfpt run ", StringComparison.Ordinal)),
        ];
        Assert.NotEmpty(commands);
        Assert.All(commands, command =>
        {
            string[] parts = command.Split(" < ");
            string[] words = [.. parts[0].Split(' ').Skip(1).Select(InFolder), "--json"];
            Outcome outcome = parts is [_, var input]
                ? Cli.RunProcess(words, File.ReadAllText(InFolder(input)))
                : Cli.Run(words);
            Assert.Equal(6, outcome.Json.GetProperty("nodes").GetInt32());
            Assert.InRange(outcome.Json.Strings("classes").Length, 2, 3);
        });

        string InFolder(string word) => File.Exists(Path.Combine(folder, word)) ? Path.Combine(folder, word) : word;
    }

    [Fact]
    public void Convert_never_replaces_its_input()
    {
        string[] input = work.Input("a-b", "a=A b=B");
        Cli.Run(["convert", .. input]).Refused("--out");
        Cli.Run(["convert", .. input, "--out", work.PathOf()]).Refused("would replace an input");
    }

    [Theory]
    [InlineData("--format dot", "--format takes one of")]
    [InlineData("--directed --undirected", "not both")]
    [InlineData("--header maybe", "yes or no")]
    [InlineData("--thresholds half", "--thresholds takes numbers")]
    [InlineData("--components some", "largest, all, strict")]
    [InlineData("--count-columns a,b", "--largest-of")]
    public void A_flag_that_makes_no_sense_is_refused(string flags, string phrase) =>
        Cli.Run(["inspect", .. work.Input("a-b", "a=A b=B"), .. flags.Split(' ')]).Refused(phrase);

    [Fact]
    public void The_graph_may_come_from_standard_input_and_ids_match_in_any_normal_form()
    {
        string classes = work.Write("classes.csv", "node,class\nZoe\u0308,A\nb,B\n"),
            edges = work.Write("edges.csv", "source,target\nZoë,b\n");
        Assert.Empty(Cli.RunProcess(["inspect", edges, "--classes", classes, "--json"]).Json.Strings("only_in_graph"));
        Outcome piped = Cli.RunProcess(["inspect", "-", "--format", "EDGES", "--json"], "1 2\n2 3\n");
        Assert.Equal(2, piped.Json.GetProperty("edges").GetInt32());
    }
}
