namespace Cmfpt.Runner.Tests;

public sealed class FindingsTests : IDisposable
{
    private const string Path4 = "a-b b-c c-d",
        Halves = "a=A b=A c=B d=B";
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void An_epidemic_without_a_null_model_gives_that_as_the_reason() =>
        Says(
            work.Out("out", ["epidemic", .. work.Input(Path4, Halves), "--permutations", "0"]),
            "as the null model was skipped"
        );

    [Fact]
    public void A_city_in_pieces_says_why_its_index_is_undefined() =>
        Says(
            work.Out("out", ["city", .. work.Input("a-b c-d", "a=A b=B c=A d=B"), "--components", "all"]),
            "undefined, as too few normalised times"
        );

    [Theory]
    [InlineData(
        Path4,
        Halves,
        "",
        "takes 3.50 steps on average, 1.75 times as many|With only 6 possible labellings, no difference",
        "differ from chance"
    ),]
    [InlineData(
        Path4,
        Halves,
        "--permutations 0",
        "takes 3.50 steps on average.|The null model was skipped",
        "times as many"
    ),]
    [InlineData(
        Path4,
        Halves,
        "--method mean-field",
        "mean-field approximation. Its error is not bounded",
        "certified"
    )]
    [InlineData(Path4, Halves, "--method monte-carlo", "from simulated walks|standard error of at most", "certified")]
    [InlineData(Path4, "a=A b=A c=A d=A", "", "only one class, “A”, so there is nothing to compare", "chance")]
    [InlineData(
        "a-b c-d",
        "a=A b=B c=A d=A",
        "--components all",
        "from “A” to “B” is infinite|takes 1.00 steps",
        "∞ steps"
    ),]
    [InlineData(
        "a-b c-d",
        "a=A b=B c=A d=B",
        "--components all",
        "No passage between classes can be set",
        "times as many"
    )]
    [InlineData(
        "a>b a>c b>b c>c",
        "a=A b=B c=C",
        "--components all",
        "No passage between two classes has a finite time",
        "hardest"
    ),]
    [InlineData("a-b b-c x-y", "a=A b=A c=B x=C y=C", "", "2 nodes of 5 were left out", "“C”")]
    public void The_opening_says_what_holds_and_no_more(
        string edges,
        string classes,
        string flags,
        string said,
        string unsaid
    )
    {
        string folder = work.Out(
            "out",
            ["run", .. work.Input(edges, classes), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
        );
        Says(folder, said.Split('|'));
        Assert.DoesNotContain(unsaid, Samples.Opening(folder), StringComparison.Ordinal);
        Assert.DoesNotContain("NaN", Samples.Html(folder), StringComparison.Ordinal);
    }

    [Fact]
    public void A_clear_split_is_called_significant() =>
        Says(
            work.Out("out", ["run", .. Workspace.Karate]),
            "Against 1,000 shuffles, both passages differ from chance (two-sided p ≤ 0.001, with their number allowed "
                + "for)",
            "Every solve is certified"
        );

    [Fact]
    public void Many_pairs_are_singled_out_with_their_number_allowed_for() =>
        Says(
            work.Out("out", ["run", .. work.Map(10, node => $"row {node / 10}"), "--permutations", "100"]),
            "of the 90 passages differ from chance at the 5% level, with their number allowed for"
        );

    [Fact]
    public void A_complete_graph_may_be_chance()
    {
        var edges = from a in Enumerable.Range(0, 12) from b in Enumerable.Range(0, a) select $"n{a},n{b},1";
        Says(
            work.Out(
                "out",
                ["run", .. work.Input(edges, Enumerable.Range(0, 12).Select(node => $"n{node},c{node % 2}"))]
            ),
            "no passage differs from chance"
        );
    }

    [Fact]
    public void Counts_are_said_to_be_drawn() =>
        Says(
            work.Out("out", ["run", .. work.Lattice(5, counts: true), "--permutations", "64", "--realisations", "80"]),
            "means over 80 random draws",
            "leaves out any uncertainty in the data"
        );

    [Fact]
    public void An_uncertified_result_says_so()
    {
        string folder = work.Out(
            "out",
            ["run", .. work.Input("a-b b-c c-d:1e-100 d-e e-f", "a=A b=A c=A d=A e=A f=B"), "--permutations", "0"]
        );
        bool certified = File.ReadAllText(Path.Combine(folder, "result.json"))
            .Contains("\"certified\": true", StringComparison.Ordinal);
        Assert.False(certified);
        Says(folder, "Not certified");
        Assert.DoesNotContain("Every solve is certified", Samples.Opening(folder), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(12.3216, 0.021, "12.32 ± 0.02")]
    [InlineData(7.7791, 0.0132, "7.779 ± 0.013")]
    [InlineData(-1234.5, 31, "−1234 ± 31")]
    [InlineData(1.75, 0, "1.750")]
    [InlineData(1.75, double.NaN, "1.750")]
    [InlineData(double.PositiveInfinity, double.NaN, "∞")]
    public void A_value_ends_where_its_error_begins(double value, double error, string expected) =>
        Assert.Equal(expected, Words.Full(value, error));

    private static void Says(string folder, params string[] phrases)
    {
        string opening = Samples.Opening(folder);
        Assert.All(phrases, phrase =>
            Assert.True(opening.Contains(phrase, StringComparison.Ordinal), $"No \"{phrase}\" in {opening}")
        );
    }
}
