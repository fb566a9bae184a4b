using static Cmfpt.Runner.Tests.ReadingCases;

namespace Cmfpt.Runner.Tests;

/// <summary>Maps as GIS tools leave them.</summary>
public sealed class MapFaultTests
{
    [Theory]
    [InlineData("geoparquet-geoarrow-prefix", 7.3692, 4.2741)]
    [InlineData("geoparquet-range-index", 7.3333, 7.3333)]
    [InlineData("parquet-geometry-type", 3.5, 3.5)]
    [InlineData("gpkg-geometry-collection", 3.5, 3.5)]
    [InlineData("gpkg-hidden-layer", 3.5, 12.5)]
    [InlineData("gpkg-multisurface", 3.5, 3.5)]
    [InlineData("polygon-snap-corner", 1.5, 1.5)]
    public void The_times_are_right(string name, double there, double back) =>
        ParquetTests.HasTimes(Run(name), there, back);

    [Fact]
    public void The_distance_advised_for_a_hairline_gap_closes_it()
    {
        string warning = Run("polygon-hairline-gap").Succeeded().Error.TrimEnd().TrimEnd('.');
        string advice = warning[warning.IndexOf("--snap", StringComparison.Ordinal)..];

        ParquetTests.HasTimes(Run("polygon-hairline-gap", advice), 6, 6);
    }

    [Fact]
    public void A_layer_of_surfaces_beside_one_of_polygons_is_a_question() =>
        Cli.Run("inspect", Path.Combine(Fixtures, "reading", "gpkg-hidden-layer", "m.gpkg"))
            .Refused("--layer", "tracts", "counties");

    [Fact]
    public void A_ring_that_is_cut_short_is_refused_in_one_line() =>
        Run("gpkg-stack-trace").Refused("declares more points");
}
