using System.Text.Json;
using static Cmfpt.Runner.Tests.ReadingCases;

namespace Cmfpt.Runner.Tests;

/// <summary>Ordinary exports that are easy to misread.</summary>
public sealed class ReadingFaultTests
{
    [Theory]
    [InlineData("acs-sentinel", 4, 8.5)]
    [InlineData("acs-topcode", 3.5, 3.5)]
    [InlineData("arcgis-weights-table", 3.5, 2.5)]
    [InlineData("blank-corner-header", 3.5, 3.5)]
    [InlineData("blank-corner-header-yes", 3.5, 3.5)]
    [InlineData("clu-without-vertices", 3.5, 3.5)]
    [InlineData("counts-lodes-createdate", 26.8333, 26.8333)]
    [InlineData("counts-row-index", 26.8333, 26.8333)]
    [InlineData("graph-tool-hex", 2.4342, 2.1305)]
    [InlineData("gwt-refused", 3.5, 2.5)]
    [InlineData("labels-by-line", 3.5, 2.5)]
    [InlineData("matrix-numeric-header", 3.5, 2.5)]
    [InlineData("mtx-size-in-comment", 3.5, 2.5)]
    [InlineData("na-edge-end-8", 3.5, 2.5)]
    [InlineData("nhgis-codes-moe", 26.8333, 26.8333)]
    [InlineData("no-majority-component", 3.5, 3.5)]
    [InlineData("nomis-pattern-total", 26.8333, 26.8333)]
    [InlineData("pajek-relation-prefix", 3.5, 2.5)]
    [InlineData("sif-lone-node", 3.5, 2.5)]
    [InlineData("sif-many-targets", 2, 2.5)]
    [InlineData("tidycensus-long-total", 26.8333, 26.8333)]
    [InlineData("tidycensus-pattern-E", 3.5, 3.5)]
    [InlineData("tidycensus-race-001", 26.8333, 26.8333)]
    [InlineData("tidycensus-wide-moe", 3.5, 3.5)]
    [InlineData("adjacency-list-advice", 3.5, 2.5, "--format adjlist")]
    [InlineData("ambiguous-id-column", 7.3333, 7.3333, "--id-column POLYID")]
    public void The_times_between_the_two_classes_are_right(string name, double there, double back, string flags = "")
    {
        JsonElement tau = Run(name, flags).Json.GetProperty("tau");

        Assert.Equal(2, tau.GetArrayLength());
        Assert.Equal(there, tau[0][1].GetDouble(), 1e-4);
        Assert.Equal(back, tau[1][0].GetDouble(), 1e-4);
    }

    [Theory]
    [InlineData("census-2010-subtotals", "Latino White alone|American alone|Latino White alone|American alone")]
    [InlineData("census-range-colon", "White alone|American alone|Some other race alone|Two or more races:")]
    [InlineData("lodes-rac", "CE01|CE02|CE03")]
    [InlineData("nhgis-acs", "AJY9E002|AJY9E003|AJY9E004")]
    [InlineData("nomis-subtotals", "African|Caribbean|British|Irish")]
    [InlineData("sum-count-columns", "White|Black")]
    [InlineData("tidycensus-long-flags", "B19001_002|B19001_003|B19001_004")]
    public void The_classes_are_the_parts_of_the_population(string name, string endings)
    {
        string[] classes = Run(name).Json.Strings("classes");

        Assert.Equal(endings.Split('|').Length, classes.Length);
        Assert.All(
            endings.Split('|').Zip(classes),
            pair => Assert.EndsWith(pair.First, pair.Second, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("dbf-ldid57", 4, 3, 0)]
    [InlineData("dbf-n10", 4, 3, 0)]
    [InlineData("dbf-real-ids", 4, 3, 0)]
    [InlineData("graphml-prefix", 2, 1, 2)]
    [InlineData("pajek-signed-none", 3, 2, 3)]
    [InlineData("pajek-time", 3, 2, 3)]
    [InlineData("pajek-title-line", 3, 2, 3)]
    [InlineData("pajek-two-mode-matrix", 5, 4, 5)]
    public void A_valid_file_is_read_whole(string name, int nodes, int edges, int unlabelled)
    {
        JsonElement read = Run(name).Json;

        Assert.Equal(
            [nodes, edges, unlabelled],
            ((string[])["nodes", "edges", "unlabelled_nodes"]).Select(key => read.GetProperty(key).GetInt32())
        );
    }

    [Theory]
    [InlineData("adjacency-list-advice", "--format adjlist")]
    [InlineData("ambiguous-id-column", "--id-column POLYID")]
    [InlineData("contacts-class-typo", "has class \"west\" here, but \"WEST\" on line 1")]
    [InlineData("polygon-repeated-id", "\"p3\" stands more than once")]
    [InlineData("xlsx-error-cell", "line 2: column \"yes\" holds \"#DIV/0!\"")]
    public void A_refusal_names_its_cause(string name, string phrase) => Run(name).Refused(phrase);

    [Fact]
    public void Columns_that_sum_to_one_are_warned_of_and_can_be_the_sources()
    {
        Assert.Contains("--transpose", Run("column-stochastic").Succeeded().Error, StringComparison.Ordinal);
        Near.Equal(2.75, Run("column-stochastic", "--transpose").Json.At("tau", "A", "B"));
    }

    [Fact]
    public void Homes_are_found_by_name_when_the_workplace_comes_first()
    {
        var sizes = Run("lodes-work-first").Json.GetProperty("dynamic").GetProperty("class_sizes").EnumerateArray();

        Assert.Equal([2.038, 1.164, 0.798], sizes.Select(size => Math.Round(size.GetDouble(), 3)));
    }

    [Theory]
    [InlineData("igraph.lgl --classes classes.csv", true)]
    [InlineData("networkx-multiline.adjlist --classes classes.csv", true)]
    [InlineData("pandas-edges.parquet --classes pandas-classes.parquet", true)]
    [InlineData("networkx.gml --class-column group", true)]
    [InlineData("networkx-node-link.json --class-column group", true)]
    [InlineData("scipy-csr.npz --node-ids classes.csv --classes classes.csv", true)]
    [InlineData("scipy.mat --node-ids classes.csv --classes classes.csv", true)]
    [InlineData("networkx.adjlist --classes classes.csv", false)]
    [InlineData("libpysal-graph.gwt --classes classes.csv", false)]
    [InlineData("networkx.adjlist --classes geopandas.gpkg --class-column group", false)]
    [InlineData("geopandas.gpkg --class-column group --contiguity rook", false)]
    [InlineData("geopandas.parquet --class-column group --contiguity rook", false)]
    [InlineData("geopandas-geoarrow.parquet --class-column group --contiguity rook", false)]
    [InlineData("igraph.lgl --classes classes.csv --weight-column none", false)]
    [InlineData("scipy.mat --node-ids classes.csv --classes classes.csv --weight-column none", false)]
    public void One_grid_is_the_same_from_every_python_library(string input, bool isWeighted)
    {
        JsonElement result = Cli.Run(
            ShellWords.Of($"run {input} --permutations 0 --json", Path.Combine(Fixtures, "writers"))
        ).Json;

        Assert.Equal(
            isWeighted ? [1.511954, 10.281004, 6.342237, 2.797542] : [1.627866, 7.369202, 4.274074, 2.279293],
            result
                .GetProperty("tau")
                .EnumerateArray()
                .SelectMany(row => row.EnumerateArray())
                .Select(time => Math.Round(time.GetDouble(), 6))
        );
    }

    [Fact]
    public void Inspect_gives_each_choice_with_its_evidence()
    {
        var choices = Run("nhgis-acs").Json.GetProperty("choices").EnumerateArray().ToList();

        Assert.Equal(
            ["counts", "direction", "ends", "format", "header", "header", "ids", "left out", "weights"],
            choices.Select(choice => choice.GetProperty("subject").GetString()).Order()
        );
        Assert.EndsWith(
            "left out STATEA, COUNTYA, TRACTA (a code); AJY9M001, AJY9M002, AJY9M003, AJY9M004 (a margin of error); "
                + "AJY9E001 (the sum of others)",
            choices
                .Find(choice => choice.GetProperty("subject").ValueEquals("counts"))
                .GetProperty("evidence")
                .GetString(),
            StringComparison.Ordinal
        );
    }
}
