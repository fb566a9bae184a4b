using System.Text.Json;
using System.Xml.Linq;

namespace Cmfpt.Runner.Tests;

public sealed class ReportFileTests : IDisposable
{
    private static readonly string[] Quick = ["--permutations", "32"];
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_report_ends_with_how_it_was_made_and_refers_to_nothing_outside()
    {
        string html = Samples.Html(
            work.Out("out", ["run", .. work.Input("a-b b-c x-y", "a=A b=A c=B x=C y=C"), "--seed", "7"])
        );
        string end = html[html.IndexOf("How this was made", StringComparison.Ordinal)..];
        Assert.All(
            ["edges.csv", "2 dropped", "largest component", "Solved by", "relative error", "Seed 7", "<pre>cmfpt run "],
            part => Assert.Contains(part, end, StringComparison.Ordinal)
        );
        Assert.DoesNotMatch(@"<script|<link|src=|@import|url\((?!#)|href=""(?!data:)", html);
    }

    [Fact]
    public void Figures_are_well_formed_and_hold_hostile_names_as_text()
    {
        string[] names = ["<b>&\"'", "x_{a}^{2}", "\u001B[31m\uFFFF"];
        Outcome outcome = Cli.Run([
                "run",
                .. work.Map(4, node => Samples.Quoted(names[node % 3])),
                .. Quick,
                "--out",
                work.PathOf("out"),
            ])
            .Succeeded();
        Assert.Equal(
            ["heat-map", "isolation", "map", "map-times", "node-times", "null"],
            Samples.Figures(work.PathOf("out"))
        );
        Assert.All(Directory.GetFiles(work.PathOf("out", "figures")), path =>
            Assert.Equal("svg", XDocument.Load(path).Root!.Name.LocalName)
        );
        foreach (string figure in new[] { "heat-map.svg", "isolation.svg" })
        {
            var labels = XDocument
                .Load(work.PathOf("out", "figures", figure))
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(label => label.Value);
            Assert.Superset(new HashSet<string> { names[0], names[1], "\\u001B[31m\uFFFD" }, labels.ToHashSet());
        }

        Assert.DoesNotContain('\u001B', outcome.Out + outcome.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Merging_gives_the_same_report_without_the_inputs(bool polygons)
    {
        string[] input = polygons
            ? [.. work.Map(5, node => $"c{node / 9}"), "--geojson"]
            : Generated("clustered", "--size", "6x4", "--classes", "2");
        string whole = work.Out("whole", ["run", .. input, .. Quick]);
        work.Out("parts", ["run", .. input, .. Quick, "--shard", "1/2"]);
        work.Out("parts", ["run", .. input, .. Quick, "--shard", "0/2"]);
        File.Delete(input[0]);
        Cli.Run("merge", work.PathOf("parts")).Succeeded();

        Assert.Contains("map", Samples.Figures(whole));
        Assert.Equal(Samples.Html(whole), Samples.Html(work.PathOf("parts")));
        Assert.Equal(polygons, File.Exists(work.PathOf("parts", "nodes.geojson")));
    }

    [Fact]
    public void Stale_figures_go_and_the_users_files_stay()
    {
        string folder = work.Out("out", ["run", .. work.Map(4, node => $"c{node % 3}"), .. Quick, "--geojson"]);
        File.Copy(Figure("map"), Figure("for-the-talk"));
        File.WriteAllText(Figure("mine"), "<svg/>");
        File.AppendAllText(Figure("map-times"), "<!-- edited -->");
        File.WriteAllText(Figure("heat-map"), "redrawn");
        File.WriteAllText(work.PathOf("out", "report.html"), "my notes");

        string warnings = Cli.Run(["run", .. Workspace.Karate, "--permutations", "0", "--out", folder])
            .Succeeded()
            .Error;

        Assert.Equal(
            ["for-the-talk", "heat-map", "heat-map.kept-1", "map-times", "mine", "network", "node-times"],
            Samples.Figures(folder)
        );
        Assert.Equal("redrawn", File.ReadAllText(Figure("heat-map.kept-1")));
        Assert.Equal("my notes", File.ReadAllText(work.PathOf("out", "report.kept-1.html")));
        Assert.Contains("map-times.svg is from an earlier run", warnings, StringComparison.Ordinal);
        Assert.Contains("nodes.geojson is not from this run", warnings, StringComparison.Ordinal);

        string Figure(string name) => work.PathOf("out", "figures", name + ".svg");
    }

    [Fact]
    public void A_fault_in_a_figure_costs_only_the_report()
    {
        string folder = work.Out("out", ["run", .. Workspace.Karate, .. Quick]);
        var context = new CommandContext(["run"], TextWriter.Null, TextWriter.Null, Screen.None, default);
        new CommandOutput(
            "new",
            _ => { },
            _ => { },
            files => files.WriteReport(() => throw new ArithmeticException(), null, context)
        ).Publish(context, folder, printJson: false);

        Assert.Equal(1, context.ExitCode);
        Assert.Contains("\"new\"", File.ReadAllText(work.PathOf("out", "result.json")), StringComparison.Ordinal);
        Assert.Contains("could not be drawn", Samples.Html(folder), StringComparison.Ordinal);
        Assert.Empty(Samples.Figures(folder));
    }

    [Fact]
    public void GeoJson_holds_the_times_with_their_polygons()
    {
        // Four squares that all touch: from any other, the one B is three steps away.
        work.Out("out", ["run", .. work.Map(2, node => node == 3 ? "B" : "A"), "--geojson"]);
        JsonElement features = JsonSerializer
            .Deserialize<JsonElement>(File.ReadAllText(work.PathOf("out", "nodes.geojson")))
            .GetProperty("features");
        JsonElement properties = features[1].GetProperty("properties");
        Assert.Equal(
            (4, "p1", "A"),
            (
                features.GetArrayLength(),
                properties.GetProperty("id").GetString(),
                properties.GetProperty("class").GetString()
            )
        );
        Near.Equal(3, properties.GetProperty("time_to_B").GetDouble());
        Near.Equal(1, properties.GetProperty("normalised_to_B").GetDouble(), 1e-7);
        Assert.Equal(
            "[0.015625,50]",
            features[1].GetProperty("geometry").GetProperty("coordinates")[0][0].GetRawText()
        );

        work.Out("city", [.. work.City(), "--geojson"]);
        Assert.Superset(
            new HashSet<string> { "residential-nodes.geojson", "dynamic-nodes.geojson" },
            work.Names("city").ToHashSet()
        );
        Cli.Run(["run", .. Workspace.Karate, "--geojson", "--out", work.PathOf("no")]).Refused("needs polygons");
        Cli.Run(["run", .. work.Map(2, node => $"c{node % 2}"), "--geojson"]).Refused("needs --out");
    }

    [Theory]
    [InlineData("stripes", "--size", "4x6")]
    [InlineData("cylinder", "--size", "3")]
    [InlineData("chain", "--length", "1")]
    [InlineData("gaussian", "--size", "7")]
    public void Every_generated_lattice_gets_a_map(params string[] model) =>
        Assert.Contains("map", Samples.Figures(work.Out("out", ["run", .. Generated(model), "--permutations", "0"])));

    [Fact]
    public void A_map_of_a_hundred_thousand_scattered_nodes_is_small()
    {
        string folder = work.Out(
            "out",
            ["run", .. Generated("random", "--size", "317", "--classes", "4"), "--permutations", "1"]
        );
        Assert.Contains("map-times", Samples.Figures(folder));
        Assert.InRange(new FileInfo(Path.Combine(folder, "report.html")).Length, 1, 5_000_000);
    }

    private string[] Generated(params string[] model)
    {
        string folder = work.Out("model", ["generate", .. model]);
        return [Path.Combine(folder, "edges.csv"), "--classes", Path.Combine(folder, "classes.csv")];
    }
}
