using System.Text.Json;
using static Cmfpt.Runner.Tests.StudyChecks;

namespace Cmfpt.Runner.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("stripes --size 5x4", 2)]
    [InlineData("chain --length 6", 72.0 / 41)]
    [InlineData("cylinder --size 4 --depth 3", 27.5)]
    public void A_generated_geometry_runs_to_its_closed_form(string model, double whiteToBlack)
    {
        Cli.Run(["generate", .. model.Split(' '), "--out", folder.Root]).Succeeded();
        JsonElement json = Cli.Run(
            "run",
            folder.PathOf("edges.csv"),
            "--classes",
            folder.PathOf("classes.csv"),
            "--permutations",
            "0",
            "--json"
        ).Json;

        Near.Equal(whiteToBlack, json.NumberAt("tau.1.0"));
    }

    [Theory]
    [InlineData("random --size 6x4 --classes 3 --periodic", 48, new[] { 8, 8, 8 })]
    [InlineData("clustered --size 6x4 --classes 1", 38, new[] { 24 })]
    [InlineData("gaussian --size 6 --sigma 1.5 --ratio 0.25", 60, new[] { 9, 27 })]
    public void A_random_model_is_written_with_its_coordinates(string model, int edges, int[] sizes)
    {
        JsonElement json = Cli.Run(["generate", .. model.Split(' '), "--out", folder.Root, "--json"]).Json;
        var last = CsvRows(folder.Root, "coordinates.csv")[^1];

        Assert.Equal(edges, CsvRows(folder.Root, "edges.csv").Length);
        Assert.Equal(sizes, json.At("class_sizes").Deserialize<int[]>());
        Assert.Equal(
            sizes,
            CsvRows(folder.Root, "classes.csv").CountBy(row => row["class"]).Select(size => size.Value).Order()
        );
        Assert.Equal((5, json.NumberAt("height") - 1), (last.NumberAt("x"), last.NumberAt("y")));
    }

    [Theory]
    [InlineData("generate spiral", "random, clustered")]
    [InlineData("generate chain --sigma 3", "no --sigma. It takes --length")]
    [InlineData("generate gaussian --size 6x4", "--size takes a whole number for this model")]
    [InlineData("generate gaussian --ratio 0,5", "--ratio takes one number")]
    [InlineData("generate stripes --size 5", "even height")]
    [InlineData("generate stripes", "--out")]
    [InlineData("sweep --ratio 50", "between 0 and 1")]
    [InlineData("sweep --sigma 9:7", "--sigma takes numbers")]
    public void Bad_parameters_are_refused(string command, string message) =>
        Cli.Run(command.Split(' ')).Refused(message);

    [Fact]
    public void A_sweep_writes_every_point()
    {
        string[] sweep = "sweep --size 10 --sigma 1:3 --ratio 0.1:0.3:0.1 --colourings 3 --permutations 50".Split(' ');
        JsonElement[] points =
        [
            .. Cli.Run([.. sweep, "--json", "--out", folder.Root]).Json.At("points").EnumerateArray(),
        ];

        Assert.Equal([0.1, 0.2, 0.3], points.Select(point => point.NumberAt("ratio")).Distinct());
        Assert.Equal(9, points.Length);
        Assert.All(points, point =>
            Near.Equal(point.NumberAt("black_to_white") / point.NumberAt("white_to_black"), point.NumberAt("asymmetry"))
        );
        Assert.Equal(
            points.Select(point => point.NumberAt("asymmetry_se")),
            CsvRows(folder.Root, "sweep.csv").Select(row => row.NumberAt("asymmetry_se"))
        );
        Assert.Contains("mean of 3 colourings", Cli.Run(sweep).Succeeded().Out);
    }

    [Fact]
    public void An_interrupted_sweep_writes_nothing()
    {
        Assert.Equal(130, Cli.Run(["sweep", "--out", folder.Root], new CancellationToken(canceled: true)).Code);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    public void Dispose() => folder.Dispose();
}
