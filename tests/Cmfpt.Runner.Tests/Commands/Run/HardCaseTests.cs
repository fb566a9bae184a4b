using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>Tiny inputs that trip comparable tools, from the files to the output.</summary>
public sealed class HardCaseTests : IDisposable
{
    private const double Infinity = double.PositiveInfinity;
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("a-b b-c", "a=A c=B b=A", "", "AB BA AA BB", new[] { 3.5, 1, 1.25, 4 })]
    [InlineData("a-b b-a b-c", "a=A b=A c=B", "", "AB", new[] { 5.5 })]
    [InlineData("a-b b-a b-c", "a=A b=A c=B", "--duplicates once", "AB", new[] { 3.5 })]
    [InlineData("a-b b-c", "a=A b= c=B", "", "AB BA", new[] { 4.0, 4 })]
    [InlineData("a-b b-c x-y", "a=A b=A c=B x=C y=C", "", "AB", new[] { 3.5 })]
    [InlineData("a-b c-d", "a=A b=B c=A d=B", "--components all", "AB AA", new[] { 1.0, 2 })]
    [InlineData("a-b c-d", "a=A b=B c=A d=A", "--components all", "AB BA AA", new[] { Infinity, 1, 4.0 / 3 })]
    [InlineData("a>b a>c b>b c>c", "a=A b=B c=C", "--components all", "AB BB", new[] { Infinity, 1 })]
    [InlineData("a>b", "a=A b=B", "--components all", "AB AA BA BB", new[] { 1, Infinity, Infinity, Infinity })]
    [InlineData("a>b:1.5 a>c:1.5 b>a c>a", "a=A b=B c=A", "", "AB", new[] { 3.5 })]
    [InlineData("a-b b-c c-d d-a", "a=A b=B c=A d=B", "", "AB AA", new[] { 1.0, 2 })]
    [InlineData("a-b b-c:1e-12", "a=A b=A c=B", "", "AB", new[] { 2000000000001.5 })]
    [InlineData("a>a a>b:1e-20 b>a", "a=A b=B", "", "AB", new[] { 1e20 })]
    [InlineData("a-b b-c", "a=A b=A c=A", "", "AA", new[] { 1.0 })]
    public void Times_are_exact_and_certified(
        string edges,
        string classes,
        string flags,
        string pairs,
        double[] expected
    )
    {
        JsonElement result = Run(work.Input(edges, classes), flags).Json;

        foreach ((string pair, double time) in pairs.Split(' ').Zip(expected))
        {
            Near.Equal(time, result.At("tau", pair[..1], pair[1..]));
        }

        Assert.True(result.GetProperty("certified").GetBoolean());
    }

    [Theory]
    [InlineData("a-b b-a b-c", "a=A b=A c=B", "--duplicates once")]
    [InlineData("a-a a-b b-c", "a=A b=A c=B", "--self-loops drop")]
    [InlineData("a-b b-c", "a=A b= c=B", "--unlabelled")]
    [InlineData("a-b b-c x-y", "a=A b=A c=B x=C y=C", @"\bC\b.*--components all")]
    [InlineData("a-b b-c", "a=A b=A c=A", "nothing to compare")]
    public void A_default_that_applies_is_warned_of_once_in_both_places(string edges, string classes, string pattern)
    {
        Outcome outcome = Run(work.Input(edges, classes));

        string warning = Assert.Single(outcome.Json.Strings("warnings"));
        Assert.Matches(pattern, warning);
        Assert.Single(outcome.Error.Split('\n'), $"warning: {warning}");
        Assert.DoesNotContain("", outcome.Json.Strings("classes"));
    }

    [Fact]
    public void Two_equal_pieces_are_refused_or_have_an_infinite_null()
    {
        string[] input = work.Input("a-b c-d", "a=A b=B c=A d=B");
        Run(input).Refused("--components all");

        JsonElement result = Run(input, "--components all").Json;
        Assert.Equal("Infinity", result.GetProperty("tau_null")[0][1].GetString());
        Assert.Equal(JsonValueKind.Null, result.GetProperty("tau_normalised")[0][1].ValueKind);
        Assert.Contains(result.Strings("warnings"), warning => warning.Contains("infinite", StringComparison.Ordinal));
    }

    [Fact]
    public void A_weight_below_rounding_is_right_or_marked_uncertified()
    {
        Outcome outcome = Run(work.Input("a-b b-c:1e-17", "a=A b=A c=B"));

        double time = outcome.Json.At("tau", "A", "B");
        Assert.True(time > 0);
        if (outcome.Json.GetProperty("certified").GetBoolean())
        {
            Near.Equal(2e17, time);
        }
        else
        {
            Assert.Contains("certif", outcome.Error, StringComparison.OrdinalIgnoreCase);
        }
    }

    [Theory]
    [InlineData("1")]
    [InlineData("0.1")]
    public void A_long_path_is_certified(string weight)
    {
        var steps = Enumerable.Range(0, 100_000);
        string[] input = work.Input(
            steps.Select(k => $"{k},{k + 1},{weight}"),
            steps.Select(k => $"{k},A").Append("100000,B")
        );

        JsonElement result = Run(input, "--permutations 0").Json;

        Near.Equal(6666716666.5, result.At("tau", "A", "B"));
        Assert.InRange(result.GetProperty("error_bound").GetDouble(), 0, 1e-10);
    }

    [Fact]
    public void A_star_with_its_hub_first_fits_in_linear_memory()
    {
        const int m = 100_000;
        var leaves = Enumerable.Range(1, m);
        string[] input = work.Input(
            leaves.Select(k => $"0,{k},1"),
            leaves.Select(k => $"{k},{(k < m ? 'A' : 'B')}").Prepend("0,A")
        );

        Near.Equal((2.0 * m) - (1.0 / m), Run(input, "--permutations 16 --max-memory 512M").Json.At("tau", "A", "B"));
    }

    [Fact]
    public void Few_labellings_are_enumerated()
    {
        JsonElement result = Run(work.Input("a-b b-c c-d", "a=A b=A c=B d=B")).Json;

        Assert.Equal(6, result.GetProperty("permutations").GetInt32());
        Assert.True(result.GetProperty("null_exact").GetBoolean());
        Near.Equal(3.5, result.At("tau", "A", "B"));
        Near.Equal(2, result.At("tau_null", "A", "B"), 1e-8);
        Near.Equal(1.75, result.At("tau_normalised", "A", "B"), 1e-8);
        Assert.Equal(1.0 / 3, result.At("p_greater", "A", "B"));
    }

    [Fact]
    public void Ties_count_despite_rounding()
    {
        JsonElement result = Run(work.Input("a-b a-c a-d b-c b-d c-d", "a=A b=A c=B d=B")).Json;

        Near.Equal(1, result.At("tau_normalised", "A", "B"), 1e-8);
        Assert.Equal((1, 1), (result.At("p_greater", "A", "B"), result.At("p_less", "A", "B")));
    }

    [Fact]
    public void Lost_leading_zeros_are_suggested() =>
        Run(work.Input("01001-01003", "1001=A 1003=B")).Refused("01001", "1003", "leading zeros");

    [Fact]
    public void Node_times_are_keyed_by_id()
    {
        Cli.Run(["run", .. work.Input("2-10 10-1", "1=B 10=A 2=A"), "--out", work.PathOf("out")]).Succeeded();

        var rows = File.ReadLines(work.PathOf("out", "nodes.csv"))
            .Select(line => line.Split(','))
            .ToDictionary(row => row[0]);
        int column = Array.IndexOf(rows["id"], "time_to_B");
        Near.Equal(4, JsonSerializer.Deserialize<double>(rows["2"][column]));
        Near.Equal(3, JsonSerializer.Deserialize<double>(rows["10"][column]));
        Assert.Equal("B", rows["1"][1]);
    }

    [Fact]
    public void A_header_alone_is_refused()
    {
        Outcome outcome = Run(work.Input("", "a=A b=B"));

        outcome.Refused("edges.csv");
        Assert.Contains("no edges", outcome.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void An_id_taken_for_the_class_is_refused_with_the_other_columns()
    {
        var nodes = Enumerable.Range(0, 5000);
        string[] input = work.Input(
            nodes.Select(k => $"{k},{(k + 1) % 5000},1"),
            nodes.Select(k => $"{k},person{k},{"LR"[k % 2]}"),
            "node,class,party"
        );

        Outcome outcome = Run(input);

        outcome.Refused("party", "--class-column");
        Assert.Contains("too many classes", outcome.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("a-b b-c:-1", "a=A b=A c=B", "edges.csv")]
    [InlineData("a-b b-c:NaN", "a=A b=A c=B", "edges.csv")]
    [InlineData("a-b b-c", "a=A a=B b=A c=B", "classes.csv")]
    public void A_bad_row_is_refused_with_its_file_and_line(string edges, string classes, string file) =>
        Run(work.Input(edges, classes)).Refused(file, "line 3");

    private static Outcome Run(string[] input, string flags = "") =>
        Cli.Run(["run", .. input, "--json", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
