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

    // A block of 7 × 7 in the middle of a 40 × 40 lattice of random classes.
    [Theory]
    [InlineData("1000", 35)]
    [InlineData("32", 20)]
    public void A_small_enclave_is_marked(string shuffles, int least)
    {
        Run("node-q-floor", "--permutations", shuffles, "--out", work.PathOf("out")).Succeeded();

        int[] distances =
        [
            .. from node in Column("q_to_B").Zip(File.ReadLines(work.PathOf("out", "nodes.csv")).Skip(1))
               where node.First <= 0.05
               let place = Math.DivRem(int.Parse(node.Second.Split(',')[0].TrimStart('n'), provider: null), 40)
               select Math.Max(Math.Abs(place.Quotient - 20), Math.Abs(place.Remainder - 20)),
        ];
        Assert.InRange(distances.Count(distance => distance <= 4), least, 81);

        // A twentieth are expected to be chance, but those come in clumps.
        Assert.InRange(distances.Count(distance => distance > 5), 0, 0.15 * distances.Length);
        Assert.Matches("Isolated beyond chance: [2-7][0-9] of 1,600", Report);
    }

    [Fact]
    public void A_precision_leaves_enough_shuffles_to_mark_nodes_and_fewer_are_called_too_few()
    {
        string[] output = ["--out", work.PathOf("out")];
        Outcome enough = Run("precision-no-isolated-nodes", ["--precision", "0.01", .. output]).Succeeded();
        Assert.Contains("32 permutations", enough.Out, StringComparison.Ordinal);
        Assert.Contains("Isolated beyond chance: 30 of 30.", Report, StringComparison.Ordinal);
        Assert.DoesNotContain("too few to mark", enough.Out + Report, StringComparison.Ordinal);

        Outcome few = Run("precision-no-isolated-nodes", ["--permutations", "20", .. output]).Succeeded();
        Assert.All([few.Out, Report], text => Assert.Contains("The 20 shuffles are too few to mark", text));
        Assert.DoesNotContain("0 of 30", Report, StringComparison.Ordinal);
    }

    // Households were placed at random, and n44 is a park with 4 of them and 14 neighbours.
    [Fact]
    public void A_tiny_area_is_named_and_can_be_allowed_for()
    {
        string[] flags = ["--realisations", "32", "--json"];
        Outcome plain = Run("tiny-area-noise", flags),
            within = Run("tiny-area-noise", [.. flags, "--shuffle-within", "population"]);

        Assert.InRange(plain.Json.NumberAt("p_global"), 0, 0.01);
        Assert.Contains(": n44 (population 4). --shuffle-within population", plain.Error, StringComparison.Ordinal);

        // The park stays put, beside strata of 5 and 94 areas. For those, 1,500 shuffles in NumPy give 0.030.
        Assert.Equal(3, within.Json.NumberAt("strata"));
        Assert.InRange(within.Json.NumberAt("p_global"), 0.02, 0.06);
        Assert.DoesNotContain("n44", within.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("names", 2)]
    [InlineData("codes", 3)]
    [InlineData("people", 4)]
    [InlineData("people, one unknown", 4)]
    public void A_column_called_population_gives_the_strata_only_if_it_holds_groups(string kind, int strata)
    {
        var nodes = Enumerable.Range(0, 24).ToArray();
        string edges = work.Write("ring.csv", string.Concat(nodes.Select(node => $"{node},{(node + 1) % 24}\n"))),
            counts = work.Write("counts.csv", string.Join('\n', nodes.Select(Row).Prepend("node,population,a,b")));

        JsonElement result = Cli.Run("run", edges, "--counts", counts, "--shuffle-within", "population", "--json").Json;

        Assert.Equal(["a", "b"], result.Strings("classes"));
        Assert.Equal(strata, result.GetProperty("strata").GetInt32());

        string Row(int node) =>
            kind switch
            {
                "names" => $"{node},{(node < 9 ? "wild" : "tame")}",
                "codes" => $"{node},{node % 3}",
                "people, one unknown" when node == 5 => $"{node},n/a",
                _ => $"{node},{(25 * node) + 40}",
            } + $",{(7 * node) + 5},{(3 * node) + 11}";
    }

    [Fact]
    public void Shares_have_no_population_to_shuffle_within()
    {
        string edges = work.Write("path.csv", "source,target\na,b\nb,c\n"),
            shares = work.Write("shares.csv", "node,x,y\na,0.2,0.8\nb,0.5,0.5\nc,0.9,0.1\n");
        Outcome run = Cli.Run("run", edges, "--counts", shares, "--shuffle-within", "population").Succeeded();
        Assert.Contains("hold no populations", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void What_needs_counts_is_refused_without_them()
    {
        Cli.Run(["run", .. Workspace.Karate, "--shuffle-within", "population"]).Refused("class counts");
        Cli.Run(["run", .. Workspace.Karate, "--method", "annealed"]).Refused("--counts");
    }

    [Fact]
    public void The_value_that_a_p_belongs_to_is_shown()
    {
        JsonElement annealed = Run("counts-p-power", "--method", "annealed", "--json").Json,
            drawn = Run("counts-p-power", "--json", "--out", work.PathOf("out")).Json;
        string shown = annealed.At("tau_normalised", "A", "B").ToString("F3", CultureInfo.InvariantCulture);

        Near.Equal(annealed.At("tau", "A", "B"), drawn.At("tau_annealed", "A", "B"));
        Near.Equal(annealed.At("tau_null", "A", "B"), drawn.At("tau_annealed_null", "A", "B"), 1e-7);
        Assert.All([Run("counts-p-power").Out, Report], text => Assert.Contains(shown, text));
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
