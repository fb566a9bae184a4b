using OxyPlot;

namespace Cmfpt.Runner.Tests;

public sealed class PointMapTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Shards_keep_the_points_for_the_map_and_the_table_of_nodes()
    {
        string[] run = ["run", .. Scattered(60), "--permutations", "64"];
        string whole = work.Out("whole", run),
            parts = work.PathOf("parts");
        Cli.Run([.. run, "--shard", "0/2", "--out", parts]).Succeeded();
        Cli.Run([.. run, "--shard", "1/2", "--out", parts]).Succeeded();
        Cli.Run("merge", parts).Succeeded();

        Assert.EndsWith(",x,y", File.ReadLines(Path.Combine(whole, "nodes.csv")).First(), StringComparison.Ordinal);
        Assert.All(
            ["nodes.csv", "figures/map.svg"],
            name => Assert.Equal(File.ReadAllText($"{whole}/{name}"), File.ReadAllText($"{parts}/{name}"))
        );
    }

    [Fact]
    public void Many_points_make_a_small_picture_and_the_caption_says_so()
    {
        string html = Samples.Html(work.Out("out", ["run", .. Scattered(30_000), "--permutations", "0"]));

        Assert.Contains("Each pixel shows the point nearest to it", html, StringComparison.Ordinal);
        Assert.InRange(html.Length, 1, 1_000_000);
    }

    [Fact]
    public void The_view_crosses_the_date_line_goes_round_a_pole_and_leaves_out_strays()
    {
        OxyRect across = PointView.Of([new(179, 59.5), new(-179, 60.5)], inDegrees: true, [0, 1]),
            around = PointView.Of([new(0, 80), new(90, 80), new(180, 80), new(-90, 80)], true, [0, 1, 2, 3]);
        ScreenPoint[] row = [.. Enumerable.Range(0, 400).Select(at => new ScreenPoint(at, 0)), new(1e6, 0)];

        Assert.All([across.Width, across.Height], side => Near.Equal(1, side));
        Assert.All([around.Width, around.Height], side => Near.Equal(20, side));
        Assert.Equal(399, PointView.Of(row, inDegrees: false, [.. Enumerable.Range(0, row.Length)]).Width);
    }

    [Theory]
    [InlineData("knn")]
    [InlineData("knn:0")]
    [InlineData("radius:1,5")]
    [InlineData("queen")]
    public void A_rule_that_is_none_is_refused(string rule) =>
        Cli.Run(["run", .. Scattered(5), "--neighbours", rule]).Refused("--neighbours takes delaunay");

    private string[] Scattered(int count)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, count).Select(row => $"{random.Next(9999)},{random.Next(9999)},k{row % 2}\n");
        return [work.Write("points.csv", "x,y,class\n" + string.Concat(rows)), "--points", "x,y"];
    }
}
