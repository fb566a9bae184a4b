using Cmfpt.Solvers;
using Cmfpt.Studies;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using OxyPlot;

namespace Cmfpt.Runner.Tests;

public sealed class DrawingTests
{
    [Fact]
    public void The_colours_are_centred_on_one()
    {
        var colours = ColourScale.CentredOnOne([0.9, 4, double.PositiveInfinity, double.NaN]);
        Assert.Equal(
            [
                Colours.Diverging(0),
                Colours.Diverging(0.5),
                Colours.Diverging(0.75),
                Colours.Infinite,
                Colours.Undefined,
            ],
            new[] { 0.25, 1, 2, double.PositiveInfinity, double.NaN }.Select(colours.Of)
        );
    }

    [Theory]
    [InlineData("2 0 1", "2 0 1")]
    [InlineData("2 3 1", "1 2 0")]
    [InlineData("0 1 3", null)]
    [InlineData("1 2 4", null)]
    [InlineData("0 1 1", null)]
    [InlineData("00 1 2", null)]
    public void The_cells_of_a_lattice_count_from_0_or_1_without_a_gap(string ids, string? cells) =>
        Assert.Equal(cells, LatticeShape.Cells(ids.Split(' ')) is { } found ? string.Join(' ', found) : null);

    [Fact]
    public void One_extreme_node_does_not_pale_a_large_map()
    {
        double[] times = [100, .. Enumerable.Range(0, 60_000).Select(node => node % 2 == 0 ? 0.5 : 2)];

        ColourScale colours = MapFigure.ScaleOf(times, NodeScale.Local);

        Assert.Equal([Colours.Diverging(1), Colours.Diverging(1)], new[] { 2.0, 100 }.Select(colours.Of));
    }

    [Theory]
    [InlineData(0, 1, false, "0 0.5 1")]
    [InlineData(-0.25, 0.25, false, "−0.2 0 0.2")]
    [InlineData(0.9, 1100, true, "1 10 100 1,000")]
    [InlineData(1, 1e12, true, "1 1,000 1,000,000 1e9 1e12")]
    public void Ticks_are_round_and_keep_apart(double low, double high, bool log, string expected) =>
        Assert.Equal(
            expected,
            string.Join(' ', new Scale(low, high, log).Ticks(200, _ => 45).Select(tick => tick.Label))
        );

    [Fact]
    public void Shortened_names_still_differ()
    {
        Assert.Equal(
            ["$10,000", "$20,000"],
            Lettering.Fit(["Estimate of all households: $10,000", "Estimate of all households: $20,000"], 80)
        );
        string padding = new('x', 40);
        string[] fitted = Lettering.Fit([$"{padding}1{padding}", $"{padding}2{padding}"], 80);
        Assert.NotEqual(fitted[0], fitted[1]);
        Assert.All(fitted, name => Assert.InRange(Lettering.Width(name), 40, 80));
    }

    [Fact]
    public void The_raster_leaves_holes_and_clips()
    {
        var raster = new PolygonRaster(5, 3);
        raster.Fill(7, [Square(-9, -9, 3, 9), Square(1, 1, 2, 2)]);
        raster.Fill(2, [Square(4, 0, 99, 1)]);
        Assert.Equal(
            [7, 7, 7, -1, 2, 7, -1, 7, -1, -1, 7, 7, 7, -1, -1],
            Enumerable.Range(0, 15).Select(at => raster.NodeAt(at % 5, at / 5))
        );

        static ScreenPoint[] Square(int left, int top, int right, int foot) =>
            [new(left, top), new(right, top), new(right, foot), new(left, foot), new(left, top)];
    }

    [Theory]
    [InlineData("POLYGON((0.5 59, 2.5 59, 2.5 61, 0.5 59))", 1, 2)]
    [InlineData("POLYGON((0 59, 2 59, 2 61, 0 59))", 2, 2)]
    [InlineData("POLYGON((500.5 59, 502.5 59, 502.5 61, 500.5 59))", 2, 2)]
    [InlineData(
        "MULTIPOLYGON(((178.5 -1, 179.5 -1, 179.5 1, 178.5 -1)), ((-179.5 -1, -178.5 -1, -178.5 1, -179.5 -1)))",
        3,
        2
    ),]
    public void Only_degrees_are_projected(string outline, double width, double height)
    {
        var projection = new Projection([new WKTReader().Read(outline)]);
        Near.Equal(width, projection.Width);
        Near.Equal(height, projection.Height);
    }

    [Fact]
    public void A_hundred_thousand_polygons_become_a_small_picture()
    {
        const int side = 317;
        Geometry[] squares =
        [
            .. Enumerable
                .Range(0, side * side)
                .Select(node =>
                    GeometryFactory.Default.ToGeometry(
                        new(node % side, (node % side) + 1, node / side, (node / side) + 1)
                    )
                ),
        ];
        PolygonMap map = PolygonMap.Of(squares, Enumerable.Range(0, squares.Length))!;
        var (canvas, random) = (new SvgCanvas("map"), new Random(1));
        map.Draw(canvas, new(0, 0, map.Size.Width, map.Size.Height), _ => Colours.Sequential(random.NextDouble()));

        // A report holds up to eight.
        Assert.InRange(canvas.ToSvg("").Length, side * side / 2, 5_000_000 / 10);
    }

    [Theory]
    [InlineData("0-1 1-2 3-4 4-5 0-3 1-4 2-5", 3)]
    [InlineData("0-1 2-3 4-5 0-2 1-3 2-4 3-5 4-0 5-1", 2)]
    [InlineData("0-1 1-2 3-4 4-5 0-3 2-5", null)]
    [InlineData("0-1 1-2 3-4 4-5 0-3 1-4 2-5 0-4", null)]
    [InlineData("0-1 1-2 2-3 3-4 4-5", null)]
    public void Only_a_whole_lattice_is_taken_for_one(string edges, int? width) =>
        Assert.Equal(
            width,
            LatticeShape.Width(
                Graph.FromEdges(edges.Split(' ').Select(edge => (edge[0] - '0', edge[2] - '0'))),
                ["0", "1", "2", "3", "4", "5"]
            )
        );
}
