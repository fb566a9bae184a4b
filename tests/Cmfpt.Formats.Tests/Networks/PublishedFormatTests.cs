namespace Cmfpt.Formats.Tests;

/// <summary>Real files in the binary formats, against the sizes that their publishers give.</summary>
public sealed class PublishedFormatTests : ReaderTest
{
    [SkippableTheory]
    [InlineData("formats/geopackage/boston_tracts.gpkg.gz", "TOWN", 506, 1455, 92)]
    [InlineData("formats/geoparquet/example.parquet", "continent", 5, 1, 3)]
    [InlineData("formats/npz/polblogs.npz", null, 1490, 19_025, 2)]
    [InlineData("formats/npz/chameleon_filtered.npz", null, 890, 8854, 5)]
    [InlineData("formats/mat/Reed98.mat", "local_info_2", 962, 18_812, 3)]
    [InlineData("formats/netzschleuder/Kdl.csv.zip", "Internal", 754, 895, 1)]
    [InlineData("formats/tiger/tl_2010_44_tract10.zip", "COUNTYFP10", 244, 712, 5)]
    [InlineData("large/flickr/adj_full.npz", null, 89_250, 449_878, 0)]
    public void A_graph_has_its_nodes_edges_and_classes(string path, string? column, int nodes, int edges, int classes)
    {
        NetworkData data = NetworkReader.Read(Folders.Shared("data", path), new() { ClassColumn = column });

        Assert.Equal(
            (nodes, edges, classes),
            (data.Graph.NodeCount, data.Graph.EdgeCount, data.Classes?.Names.Count ?? 0)
        );
    }

    [SkippableFact]
    public void One_table_is_taken_from_a_long_parquet_file()
    {
        var options = new ReadOptions
        {
            CountsPath = Folders.Shared("data", "formats/parquet/raw_acs_tract_all_us_data_2015.parquet"),
            IdColumn = "GEOID",
        };
        const string Edges = "source,target\n17103000700,17103000900\n";

        Refused(() => Read(Edges, options), "CountColumns = [\"B19001_*\"]");
        Assert.Equal(
            Enumerable.Range(2, 16).Select(line => $"B19001_{line:000}"),
            Read(Edges, options with { CountColumns = ["B19001_*"] }).Classes!.Names
        );
    }

    [SkippableTheory]
    [InlineData("xls/list1_2020.xls.gz")]
    [InlineData("xlsx/list1_2023.xlsx")]
    public void A_workbook_saved_by_excel_loses_its_title_and_notes(string path)
    {
        var options = new ReadOptions
        {
            ClassesPath = Folders.Shared("data", "formats", path),
            ClassColumn = "CBSA Title",
        };

        Assert.Equal("10180=Abilene, TX 10420=Akron, OH", Classes(Read("source,target\n10180,10420\n", options)));
    }

    [SkippableFact]
    public void The_fbi_table_has_its_header_below_three_titles()
    {
        using var rows = TableReader.Open(Folders.Shared("data", "formats/xls/crimedat.xls.gz"));

        Assert.True(rows.Read());
        Assert.Equal(169_885, rows.Number(rows.Column("Population")));
    }

    [SkippableFact]
    public void The_islands_of_san_francisco_are_linked_and_named()
    {
        NetworkData data = NetworkReader.Read(
            Folders.Shared("data", "us-metros/tracts/41860.json.gz"),
            new() { LinkIslands = true }
        );

        Assert.Equal(1096, data.Graph.NodeCount);
        Assert.Single(data.Graph.Components().Distinct());
        Warned(data, "06075060100 to 06041131100");
    }

    [Fact]
    public void Each_island_takes_its_nearest_neighbour()
    {
        var squares = new[] { ("a", 0), ("b", 1), ("c", 5), ("d", 7), ("e", -4) }.Select(area =>
            $$$"""{"type":"Feature","properties":{"id":"{{{area.Item1}}}"},"geometry":{"type":"Polygon","coordinates":[[[{{{area.Item2}}},0],[{{{area.Item2 + 1}}},0],[{{{area.Item2 + 1}}},1],[{{{area.Item2}}},1],[{{{area.Item2}}},0]]]}}"""
        );
        string map = $$"""{"type":"FeatureCollection","features":[{{string.Join(',', squares)}}]}""";

        Assert.Equal("a-b a-e b-c c-d", Edges(Read(map, new() { LinkIslands = true }, "map.geojson")));
    }
}
