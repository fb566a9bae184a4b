using System.Text.Json;
using System.Text.RegularExpressions;

namespace Cmfpt.Runner.Tests;

/// <summary>What a report needs before it can go into a paper.</summary>
public sealed class PublishingTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_report_names_its_variable_and_cuts_and_takes_a_title()
    {
        var nodes = Enumerable.Range(0, 12);
        string[] input = work.Input(
            nodes.Skip(1).Select(node => $"n{node - 1},n{node},1"),
            nodes.Select(node => $"n{node},{10 * node}"),
            "node,wage"
        );
        string folder = work.Out("out", ["run", .. input, "--quantiles", "3", "--title", "Pay <at> work"]);

        Assert.Contains("<h1>Pay &lt;at&gt; work</h1>", Samples.Html(folder));
        Assert.Contains("The classes cut “wage” at 40, 80", Samples.Opening(folder));
        Assert.Contains("stroke=\"#440154\"", Figure(folder, "network"));
    }

    [Fact]
    public void The_heat_map_marks_just_the_significant_pairs()
    {
        string apart = work.Out("apart", ["run", .. Workspace.Karate]),
            mixed = work.Out("mixed", ["run", .. work.Input("a-b b-c c-d", "a=A b=B c=B d=A")]);

        // Two cells and the key.
        Assert.Equal(3, Regex.Count(Figure(apart, "heat-map"), "<ellipse"));
        Assert.DoesNotContain("<ellipse", Figure(mixed, "heat-map"));
    }

    [Fact]
    public void The_two_layers_of_a_city_share_their_scales()
    {
        string folder = work.Out("city", work.City());

        Assert.All(["map", "map-times", "heat-map"], (string figure) =>
        {
            Assert.NotEmpty(Ticks("residential-" + figure));
            Assert.Equal(Ticks("residential-" + figure), Ticks("dynamic-" + figure));
        });
        Assert.Contains("classical-by-class", Samples.Figures(folder));

        string[] Ticks(string figure) =>
            [
                .. Regex
                    .Matches(Figure(folder, figure), "font-size=\"12\"[^>]*>([0-9.]+)<")
                    .Select(match => match.Groups[1].Value),
            ];
    }

    [Fact]
    public void The_assortativity_of_the_karate_club_is_that_of_networkx() =>
        Near.Equal(
            0.717530864197531,
            Cli.Run(["run", .. Workspace.Karate, "--json"]).Json.NumberAt("baselines.assortativity")
        );

    [SkippableFact]
    public void The_census_measures_of_Suffolk_are_those_of_PySAL()
    {
        JsonElement found = Cli.Run(
                "run",
                Case("edges.csv.gz"),
                "--counts",
                Case("counts.csv.gz"),
                "--permutations",
                "0",
                "--realisations",
                "16",
                "--json"
            )
            .Json.At("baselines");

        Near.Equal(0.0714751, found.NumberAt("theil_h"), 1e-6);
        Near.Equal(0.3063377, found.NumberAt("dissimilarity.0"), 1e-6);
        Near.Equal(0.1565114, found.NumberAt("isolation.0"), 1e-6);

        static string Case(string file) => Folders.Shared("cases", "suffolk-adjacency", file);
    }

    [Fact]
    public void The_shapes_follow_their_closed_forms()
    {
        JsonElement shapes = Cli.Run("shapes", "--length", "6", "--depth", "3", "--json").Json.At("shapes");

        Near.Equal(76.0 / 41, shapes.NumberAt("0.times.1"));
        Near.Equal(5 * 33 / 6.0, shapes.NumberAt("1.mean"));
        Near.Equal(5 * ((64 * 27) + (238 * 9) + (308 * 3) + 135) / 30.0, shapes.NumberAt("1.mean_square"));
    }

    private static string Figure(string folder, string name) =>
        File.ReadAllText(Path.Combine(folder, "figures", name + ".svg"));
}
