using System.Globalization;
using System.Text.Json;

namespace Cmfpt.Runner.Tests;

public sealed class RunCommandTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [SkippableFact]
    public void A_folder_that_takes_no_files_is_refused_in_the_users_terms()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs /proc.");

        Outcome outcome = Cli.Run(["run", .. Workspace.Karate, "--out", "/proc/results"]);

        outcome.Refused("Cannot write to /proc/results", "--out");
        Assert.DoesNotContain(".part", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_approximation_is_not_measured_against_infinity_and_names_its_own_warnings()
    {
        string[] input = work.Input("a-b b-c c-d x-y", "a=A b=A c=B d=B x=C y=A");

        Outcome outcome = Cli.Run(["run", .. input, "--components", "all", "--beside", "mean-field"]).Succeeded();

        Assert.DoesNotContain("-100.0%", outcome.Out, StringComparison.Ordinal);
        Assert.Contains("warning: mean-field: ", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_example_runs_as_a_process_in_any_locale()
    {
        Outcome outcome = Cli.RunProcess(["run", .. Workspace.Karate], "", ("LC_ALL", "de_DE.UTF-8")).Succeeded();

        Assert.Equal(Cli.Run(["run", .. Workspace.Karate]).Out, outcome.Out);
        Assert.Contains(@"from \ to", outcome.Out, StringComparison.Ordinal);
        Assert.Contains("Polarisation of Mr. Hi and Officer", outcome.Out, StringComparison.Ordinal);
        Assert.Contains("78 undirected edges", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001B', outcome.Out + outcome.Error);
    }

    [Fact]
    public void The_files_agree_with_standard_output()
    {
        Outcome outcome = Cli.Run(["run", .. Workspace.Karate, "--json", "--out", work.PathOf("out")]);

        Assert.Equal(["nodes.csv", "pairs.csv", "polarisation.csv", "result.json"], work.Names("out").Where(IsData));
        Assert.Equal(outcome.Out, File.ReadAllText(work.PathOf("out", "result.json")));
        Assert.Equal(1, outcome.Json.GetProperty("format_version").GetInt32());
        string[][] pairs = Rows("pairs.csv"),
            nodes = Rows("nodes.csv");
        Assert.Equal((5, 35), (pairs.Length, nodes.Length));
        foreach (string[] pair in pairs.Skip(1))
        {
            Assert.Equal(
                pairs[0].Skip(2).Select(key => outcome.Json.At(key, pair[0], pair[1])),
                pair.Skip(2).Select(Parse)
            );
            int column = Array.IndexOf(nodes[0], $"normalised_to_{pair[1]}");
            double mean = nodes.Where(node => node[1] == pair[0]).Average(node => Parse(node[column]));
            Near.Equal(outcome.Json.At("tau_normalised", pair[0], pair[1]), mean);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_seed_gives_the_same_bytes_on_any_number_of_threads(bool counts)
    {
        string[] run = ["run", .. work.Lattice(12, counts), "--permutations", "333", "--sd"];
        foreach (string threads in new[] { "1", "2", "7" })
        {
            Cli.Run([.. run, "--threads", threads, "--out", work.PathOf(threads)]).Succeeded();
            work.AssertSameResults("1", threads);
        }

        Assert.NotEqual(
            Cli.Run([.. run, "--json"]).Json.GetProperty("tau_null")[0][0].Real(),
            Cli.Run([.. run, "--json", "--seed", "2"]).Json.GetProperty("tau_null")[0][0].Real()
        );
    }

    [Fact]
    public void Without_permutations_the_null_is_undefined()
    {
        JsonElement result = Karate("--permutations", "0").Json;

        Assert.Equal(JsonValueKind.Null, result.GetProperty("tau_normalised")[0][1].ValueKind);
        Assert.Contains(
            "No null model",
            Cli.Run(["run", .. Workspace.Karate, "--permutations", "0"]).Out,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_precision_goal_may_pass_the_default_number_of_permutations()
    {
        JsonElement result = Karate("--precision", "0.002").Json;

        Assert.InRange(result.GetProperty("permutations").GetInt32(), 1001, 99_999);
        Assert.InRange(
            result.At("tau_normalised_se", "Mr. Hi", "Officer") / result.At("tau_normalised", "Mr. Hi", "Officer"),
            0,
            0.002
        );
    }

    [Fact]
    public void Approximations_stand_beside_the_exact_values()
    {
        string[] path = ["run", .. work.Input("a-b b-c", "a=A b=A c=B"), "--json"];

        JsonElement result = Cli.Run([
            .. path,
            "--beside",
            "monte-carlo,mean-field",
            "--walks",
            "4000",
            "--out",
            work.PathOf("out"),
        ]).Json;

        JsonElement meanField = result.GetProperty("approximations")[0],
            walks = result.GetProperty("approximations")[1];
        Near.Equal(3.5, result.At("tau", "A", "B"));
        Assert.Equal("mean-field", meanField.GetProperty("method").GetString());
        Assert.Equal(
            Cli.Run([.. path, "--method", "mean-field"]).Json.At("tau", "A", "B"),
            meanField.At("tau", "A", "B")
        );
        Assert.InRange(Math.Abs(walks.At("tau", "A", "B") - 3.5) / walks.At("tau_se", "A", "B"), 0, 4);
        Assert.Contains("tau_monte_carlo", Rows("approximations.csv")[0]);
    }

    [Fact]
    public void The_deviation_is_that_of_a_geometric_wait()
    {
        // From a, each step reaches b with probability 1/4: the mean is 4 and the variance 12.
        string[] input = work.Input("a>a:3 a>b b>a", "a=A b=B");

        JsonElement result = Cli.Run(["run", .. input, "--sd", "--json", "--out", work.PathOf("out")]).Json;

        Near.Equal(Math.Sqrt(12), result.At("tau_sd", "A", "B"), 1e-8);
        Near.Equal(Math.Sqrt(12), Parse(Rows("nodes.csv")[1][Array.IndexOf(Rows("nodes.csv")[0], "sd_to_B")]), 1e-8);
    }

    [Theory]
    [InlineData("uniform", (4 + 3) / 2.0)]
    [InlineData("stationary", (4 + (2 * 3)) / 3.0)]
    [InlineData("people", ((9 * 4) + 3) / 10.0)]
    public void Source_nodes_can_be_weighted(string how, double expected)
    {
        string[] input = work.Input(
            ["x,y,1", "a,b,1", "b,c,1"],
            ["c,B,5", "y,B,7", "b,A,1", "x,A,7", "a,A,9"],
            "node,class,people"
        );

        Near.Equal(expected, Cli.Run(["run", .. input, "--source-weights", how, "--json"]).Json.At("tau", "A", "B"));
    }

    [Fact]
    public void Polarisation_is_for_any_two_classes()
    {
        string[] run =
        [
            "run",
            .. work.Input(["a,b,1", "b,c,1", "c,d,1"], ["a,\"L, far\"", "b,M", "c,R", "d,R"]),
            "--json",
        ];

        JsonElement result = Cli.Run([.. run, "--polarisation", "L, far,R"]).Json;

        double mean = (result.At("tau_normalised", "R", "L, far") + result.At("tau_normalised", "L, far", "R")) / 2;
        Near.Equal(mean, result.GetProperty("polarisation").GetProperty("index").Real());
        Assert.False(Cli.Run(run).Json.TryGetProperty("polarisation", out _));
        Cli.Run([.. run, "--polarisation", "M,X"]).Refused("--polarisation", "L, far, M, R");
    }

    [Fact]
    public void Many_classes_fit_the_width()
    {
        var nodes = Enumerable.Range(0, 60);
        string[] input = work.Input(
            nodes.Select(k => $"{k},{(k + 1) % 60},1"),
            nodes.Select(k => $"{k},Department of {k / 2}")
        );

        string[] lines = Cli.Run(["run", .. input, "--permutations", "16"]).Succeeded().Out.Split('\n');

        Assert.All(lines, line => Assert.InRange(line.Length, 0, Screen.None.Width));
        Assert.Equal(
            2,
            lines.Count(line =>
                line.Contains(@"from \ to", StringComparison.Ordinal) && line.EndsWith("[30]", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void Text_from_files_stays_text()
    {
        string[] input = work.Input(
            ["=1+1,b,1", "b,-7,1"],
            ["=1+1,\u001B[31m[red]", "b,\u001B[31m[red]", "-7,@SUM(A1)"]
        );

        Outcome outcome = Cli.Run(["run", .. input, "--out", work.PathOf("out")]).Succeeded();

        Assert.DoesNotContain('\u001B', outcome.Out + outcome.Error);
        Assert.Contains(@"\u001B[31m[red]", outcome.Out, StringComparison.Ordinal);
        Assert.Equal(["id", "'=1+1", "b", "-7"], Rows("nodes.csv").Select(row => row[0]));
        Assert.Equal("'@SUM(A1)", Rows("nodes.csv")[3][1]);
    }

    [Fact]
    public void Bad_input_leaves_earlier_outputs_alone()
    {
        Karate("--out", work.PathOf("out")).Succeeded();
        Karate("--out", work.PathOf("copy")).Succeeded();

        Cli.Run(["run", .. work.Input("a-b b-c:-1", "a=A b=A c=B"), "--out", work.PathOf("out")]).Refused();
        Cli.Run("run", work.PathOf("absent.csv"), "--out", work.PathOf("new")).Refused("absent.csv");

        work.AssertSameResults("copy", "out");
        Assert.Equal(work.Names("copy"), work.Names("out"));
        Assert.False(Directory.Exists(work.PathOf("new")));
    }

    [Fact]
    public void An_output_never_replaces_an_input()
    {
        string classes = work.Write("nodes.csv", "id,class\na,A\nb,B\n");

        Cli.Run("run", work.Write("edges.csv", "source,target\na,b\n"), "--classes", classes, "--out", work.PathOf("."))
            .Refused("nodes.csv", "--out");

        Assert.Equal("id,class\na,A\nb,B\n", File.ReadAllText(classes));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_refused_before_the_input_is_read() =>
        Cli.Run("run", "absent.csv", "--out", Path.Combine(work.Write("file", ""), "out"))
            .Refused("not a folder", "--out");

    [Fact]
    public void A_factor_over_the_cap_is_refused_with_the_flag() =>
        Cli.Run(["run", .. work.Lattice(40), "--solver", "csparse", "--max-memory", "16K"]).Refused("--max-memory");

    [Fact]
    public void A_missing_solver_is_never_replaced_by_another() =>
        Karate("--solver", "pardiso", "--mkl-path", work.PathOf("no-mkl")).Refused("no-mkl");

    private static Outcome Karate(params string[] flags) => Cli.Run(["run", .. Workspace.Karate, "--json", .. flags]);

    private static bool IsData(string name) => Path.GetExtension(name) is not (".html" or ".svg");

    private static double Parse(string text) =>
        text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

    private string[][] Rows(string name) =>
        [.. File.ReadLines(work.PathOf("out", name)).Select(line => line.Split(','))];
}
