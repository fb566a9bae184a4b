using System.Globalization;
using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>Small inputs on which a right solve once led to a wrong conclusion.</summary>
public sealed class InferenceTests : IDisposable
{
    private readonly Workspace work = new();

    private string Report => File.ReadAllText(work.PathOf("out", "report.html"));

    public void Dispose() => work.Dispose();

    // The observed arrangement is among the 12 most extreme of 924, and 3.32 deviations out by the annealed time.
    [Fact]
    public void Class_counts_are_tested_with_power()
    {
        JsonElement result = Run("counts-p-power", "--permutations", "20000", "--json").Json;
        Assert.Equal(12.0 / 924, result.At("p_greater", "A", "B"), 0.003);
        Assert.Equal(3.32, result.At("z", "A", "B"), 0.1);
    }

    [Fact]
    public void The_error_of_an_index_lies_within_what_its_parts_allow()
    {
        JsonElement result = Run(
            "index-se",
            "--polarisation",
            "A,B",
            "--seed",
            "2",
            "--source-weights",
            "stationary",
            "--json"
        ).Json;
        var (one, other) = (result.At("tau_normalised_se", "A", "B"), result.At("tau_normalised_se", "B", "A"));
        Assert.True(one > 0 && other > 0);
        Assert.InRange(
            result.GetProperty("polarisation").GetProperty("index_se").Real(),
            Math.Abs(one - other) / 2,
            (one + other) / 2
        );
    }

    [Fact]
    public void A_class_of_one_node_has_its_exact_null()
    {
        JsonElement result = Run("precision-rare-node", "--precision", "0.01", "--seed", "10", "--json").Json;
        Near.Equal(9800.0004, result.At("tau_null", "A", "C"), 1e-8);
        Near.Equal(0.01, result.At("tau_normalised", "A", "C"), 1e-3);
    }

    [Fact]
    public void Many_classes_are_tested_on_every_shuffle_and_summarised()
    {
        Outcome run = Run(
                "many-classes-p-values",
                "--permutations",
                "199",
                "--realisations",
                "200",
                "--out",
                work.PathOf("out")
            )
            .Succeeded();
        JsonElement result = JsonSerializer.Deserialize<JsonElement>(
            File.ReadAllText(work.PathOf("out", "result.json"))
        );

        Assert.Equal((0.005, 0.005), (result.At("p_greater", "c0", "c1"), result.At("p_adjusted", "c0", "c1")));
        Assert.Equal(0, result.At("se_trusted", "c119", "c1"));
        Assert.Matches("hardest passage is from “c[01]” to “c[01]”", Report);
        Assert.InRange(run.Out.Split('\n').Length, 10, 50);
    }

    [Fact]
    public void Where_every_node_has_the_same_mix_no_node_stands_out()
    {
        Run("node-map-not-chance", "--permutations", "5000", "--realisations", "5000", "--out", work.PathOf("out"))
            .Succeeded();

        Assert.True(Column("normalised_to_a").Max() > 3);
        Assert.All(Column("local_to_a"), local => Assert.InRange(local, 0.9, 1.1));
        Assert.All(Column("q_to_a"), q => Assert.Equal(1, q));
        Assert.Contains("Isolated beyond chance: 0 of 120.", Report, StringComparison.Ordinal);
    }

    [Fact]
    public void Node_tests_can_be_turned_off_and_change_no_other_number()
    {
        string with = Cli.Run(["run", .. Workspace.Karate, "--json", "--out", work.PathOf("out")]).Succeeded().Out;
        Assert.Contains(Column("q_to_Officer"), q => q <= 0.05);

        Assert.Equal(
            with,
            Cli.Run(["run", .. Workspace.Karate, "--json", "--no-node-tests", "--out", work.PathOf("out")]).Out
        );
        Assert.DoesNotContain("local_to", File.ReadAllText(work.PathOf("out", "nodes.csv")), StringComparison.Ordinal);
        Assert.Contains("1 is not its chance level", Report, StringComparison.Ordinal);
    }

    [Fact]
    public void A_class_of_hubs_is_explained_and_can_be_allowed_for()
    {
        // Twelve hubs in a ring, with eight leaves each. Half of the hubs and a few leaves make up one class.
        var edges = Enumerable.Range(0, 108).Select(node => $"{node},{(node + 1) % 12},1");
        string[] input = work.Input(
            edges,
            Enumerable
                .Range(0, 108)
                .Select(node => $"{node},{((node < 12 ? node % 4 != 0 : node % 31 == 0) ? "hub" : "rest")}")
        );

        JsonElement plain = Cli.Run(["run", .. input, "--json", "--out", work.PathOf("out")]).Json;
        Assert.Contains("may explain times to “hub”", Report, StringComparison.Ordinal);
        Near.Equal(((9 * 10) + 3) / 12.0, plain.GetProperty("mean_strengths")[0].Real());

        JsonElement within = Cli.Run([
            "run",
            .. input,
            "--shuffle-within",
            "strength",
            "--json",
            "--out",
            work.PathOf("out"),
        ]).Json;
        Assert.DoesNotContain("may explain", Report, StringComparison.Ordinal);
        Assert.True(plain.At("p_less", "rest", "hub") < 0.002 && within.At("p_less", "rest", "hub") > 0.05);
    }

    [Theory]
    [InlineData("--classes", "node,region,kind", "A", "B")]
    [InlineData("--counts", "node,region,A,B", "3,1", "1,3")]
    public void A_column_of_strata_is_not_taken_for_classes(string flag, string header, string one, string other)
    {
        string[] rows =
        [
            .. Enumerable.Range(0, 8).Select(node => $"{node},{1 + (node / 4)},{(node % 3 == 0 ? one : other)}"),
        ];
        string[] Command(params string[] table) =>
            [
                "run",
                work.Input(Enumerable.Range(0, 7).Select(node => $"{node},{node + 1},1"), table, header)[0],
                flag,
                work.PathOf("classes.csv"),
                "--shuffle-within",
                "region",
                "--json",
            ];

        JsonElement result = Cli.Run(Command(rows)).Json;
        Assert.Equal(["A", "B"], result.Strings("classes"));
        Assert.Equal(
            (2, "region"),
            (result.GetProperty("strata").GetInt32(), result.GetProperty("shuffle_within").GetString())
        );
        Cli.Run(Command([$"0,,{one}", .. rows[1..]])).Refused("node \"0\" has no value in column \"region\"");
        Cli.Run(Command([.. rows, $"0,2,{one}"])).Refused("node \"0\" has both");
    }

    private static Outcome Run(string name, params string[] flags)
    {
        string folder = Path.Combine(Folders.Repository, "tests", "Cmfpt.Runner.Tests", "Fixtures", "inference", name),
            kind = File.Exists(Path.Combine(folder, "counts.csv")) ? "counts" : "classes";
        return Cli.Run([
            "run",
            Path.Combine(folder, "edges.csv"),
            $"--{kind}",
            Path.Combine(folder, $"{kind}.csv"),
            .. flags,
        ]);
    }

    private double[] Column(string name)
    {
        string[][] rows = [.. File.ReadLines(work.PathOf("out", "nodes.csv")).Select(line => line.Split(','))];
        return
        [
            .. rows.Skip(1)
                .Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture)),
        ];
    }
}
