namespace Cmfpt.Formats.Tests;

public sealed class GraphFileTests : ReaderTest
{
    [Theory]
    [InlineData(Samples.GraphML, GraphFormat.GraphML)]
    [InlineData(Samples.Gexf, GraphFormat.Gexf)]
    [InlineData(Samples.Gml, GraphFormat.Gml)]
    public void Attributes_give_classes_and_weights(string text, GraphFormat format)
    {
        NetworkData data = Read(text);
        Assert.Equal((format, "a-b:2 b-c", "a=A b=A c=B"), (data.Format, Edges(data), Classes(data)));
        Assert.Empty(data.Warnings);
        Assert.Equal("a-b:7 b-c:9", Edges(Read(text, new() { WeightColumn = "calls" })));
        Assert.Equal("a-b b-c", Edges(Read(text, new() { WeightColumn = "none" })));
        Refused(() => Read(text, new() { WeightColumn = "visits" }), "no attribute \"visits\"", "calls");
        Refused(() => Read(text, new() { ClassColumn = "age" }), "no column \"age\"", "party");
        Refused(
            () => Read(text.Replace("7", "-7", StringComparison.Ordinal), new() { WeightColumn = "calls" }),
            ", line ",
            "\"-7\""
        );
        Refused(() => Read(text[..^5]), ", line ");
    }

    [Theory]
    [InlineData(
        "<graphml><graph edgedefault='directed'><edge source='1' target='2'/><edge source='2' target='3' "
            + "directed='false'/></graph></graphml>"
    )]
    [InlineData(
        "<gexf><graph defaultedgetype='directed'><edges><edge source='1' target='2'/><edge source='2' target='3' "
            + "type='mutual'/></edges></graph></gexf>"
    )]
    [InlineData(
        "graph [ edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 3 target 2 ] directed 1 ]"
    )]
    [InlineData("*Vertices 3\n*Arcs\n1 2\n*Edgeslist\n2 3\n")]
    [InlineData("*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n0 1 0\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n3 2\n")]
    [InlineData("%%MatrixMarket matrix array real general\n3 3\n0\n0\n0\n1\n0\n1\n0\n1\n0\n")]
    [InlineData("3\n1 1\n2\n2 1\n3\n3 1\n2\n")]
    public void Direction_comes_from_the_file_unless_it_is_overridden(string text)
    {
        Assert.Equal("1>2 2>3 3>2", Edges(Read(text)));
        Assert.Equal("1-2 2-3", Edges(Read(text, new() { Directed = false, Duplicates = Solvers.RepeatedEdges.Once })));
    }

    [Fact]
    public void Pajek_takes_classes_from_its_project_a_partition_file_or_a_table_of_labels()
    {
        NetworkData data = Read(Samples.Pajek);
        Assert.Equal(("1-2:2 2-3", "1=1 2=1 3=2"), (Edges(data), Classes(data)));
        Assert.Equal("1=5 2=6 3=5", Classes(Read(Samples.Pajek, WithClasses("*Vertices 3\n5\n6\n5\n", "x.clu"))));
        Assert.Equal("a=A b=B c=A", Classes(Read(Samples.Pajek, WithClasses("c,A\nb,B\na,A\n"))));
        Refused(() => Read(Samples.Pajek, WithClasses("*Vertices 2\n5\n6\n", "x.clu")), "2 rows", "3 nodes");
        Refused(() => Read("a b\nb c\n", WithClasses("*Vertices 3\n5\n6\n5\n", "x.clu")), "no ids");
    }

    [Fact]
    public void Ids_and_labels_that_both_match_the_table_are_chosen_between_by_flag()
    {
        const string Text =
            "graph [ node [ id 0 label \"1\" ] node [ id 1 label \"0\" ] edge [ source 0 target 1 ] directed 1 ]";
        ReadOptions options = WithClasses("node,class\n0,A\n1,B\n");
        Warned(Read(Text, options), "GraphIdColumn");
        Assert.Equal("1>0", Edges(Read(Text, options with { GraphIdColumn = "label" })));
        Assert.Equal("0>1", Edges(Read(Text, options with { GraphIdColumn = "id" })));
    }

    [Fact]
    public void Lists_that_name_each_link_twice_give_it_once()
    {
        NetworkData gal = Read(Samples.Gal);
        Assert.Equal(("a-b b-c", 4), (Edges(gal), gal.Graph.NodeCount));
        Assert.Empty(gal.Graph.Warnings);
        Assert.Equal("1-2:2 2-3", Edges(Read(Samples.MatrixMarket)));
        Assert.Equal("1>2:2 2>1:2 2>3 3>2", Edges(Read(Samples.MatrixMarket, new() { Directed = true })));
    }

    [Theory]
    [InlineData("*Vertices 1000000000000\n*Edges\n1 2\n", "limit")]
    [InlineData("*Vertices 90000000\n*Edges\n1 2\n", "lists only 1 edge")]
    [InlineData("*Vertices 2\n*Edges\n1 3\n", "line 3: a vertex number from 1 to 2")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 1\n1 2 1\n", "limit")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n", "declares 2")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n3 4 1\n1 2 1\n", "square")]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n3 3 1\n1 2 1 1\n", "pattern")]
    [InlineData("0 1000000000000 map ID\na 1\nb\n", "limit")]
    [InlineData("0 3 map ID\na 1\nb\nb 1\na\n", "declares 3")]
    [InlineData("0 2 map ID\na 1\nb\nb 1\nc\n", "line 5: the neighbour \"c\"")]
    [InlineData("graph [ node [ id 1 ] node [ id 1 ] ]", "declared twice")]
    [InlineData("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge")]
    [InlineData("<graphml><graph/><graph/></graphml>", "second graph")]
    [InlineData(
        "<!DOCTYPE g [<!ENTITY x SYSTEM 'other.txt'>]><graphml><graph><node id='a'><data "
            + "key='k'>&x;</data></node></graph></graphml>",
        "entity"
    )]
    public void A_file_that_contradicts_itself_or_claims_too_much_is_refused_without_allocating(
        string text,
        string phrase
    )
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refused(() => Read(text), phrase);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }

    [Theory]
    [InlineData("graph [ ", "x [ ", "deep.gml")]
    [InlineData("<graphml>", "<graph><node id='{0}'>", "deep.graphml")]
    [InlineData("<gexf>", "<nodes>", "deep.gexf")]
    [InlineData("{\"features\":", "[", "deep.geojson")]
    public void Deep_nesting_is_refused(string start, string level, string name) =>
        Refused(
            () =>
                Read(
                    start
                        + string.Concat(
                            Enumerable
                                .Range(0, 50_000)
                                .Select(depth => level.Replace("{0}", $"{depth}", StringComparison.Ordinal))
                        ),
                    name: name
                ),
            "64"
        );
}
