namespace Cmfpt.Formats.Tests;

public sealed class EdgeEndTests : ReaderTest
{
    private static readonly string[] Pairs = ["1,2", "1,3", "2,3", "2,4", "3,4", "1,4"];

    [Theory]
    [InlineData("X,p,q", "{0},{1},{2}")]
    [InlineData("no,p,q", "{0},{1},{2}")]
    [InlineData("year,exporter,importer", "2020,{1},{2}")]
    [InlineData("weight,p,q", "1,{1},{2}")]
    [InlineData("p,weight,q", "{1},1,{2}")]
    [InlineData("subject,verb,object", "{1},knows,{2}")]
    [InlineData("Workplace MSOA,Usual residence", "{2},{1}")]
    [InlineData("OBJECTID,src_GEOID,nbr_GEOID", "{0},{1},{2}")]
    public void The_ends_are_the_columns_that_hold_nodes(string header, string row)
    {
        var rows = Pairs.Select((pair, k) => string.Format(null, row, k + 1, pair[0], pair[2]));

        NetworkData data = Read(string.Join('\n', rows.Prepend(header)), Table() with { Directed = true });

        Assert.Equal("1>2 1>3 1>4 2>3 2>4 3>4", Edges(data));
    }

    [Fact]
    public void A_path_with_small_weights_is_no_list_of_numbered_rows() =>
        Assert.Equal("1-2:3 2-3:2 3-4:4", Edges(Read("p,q,count\n1,2,3\n2,3,2\n3,4,4\n", Table())));

    [Theory]
    [InlineData("from,to\n1,2\n2,3\n3,4\n1,nan\nnan,4\n")]
    [InlineData("from,1,2,3,4,All\n1,0,1,0,0,1\n2,1,0,1,0,2\n3,0,1,0,1,2\n4,0,0,1,0,1\nAll,1,2,2,1,6\n")]
    [InlineData("# 1\n2\n# 2\n3\n# 3\n4\n")]
    [InlineData("1 pp 2\n3 pd 2 4\n")]
    [InlineData(
        """{"nodes": [{"name": "1"}, {"name": "2", "x": NaN}, {"name": "3"}, {"name": "4"}], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}, {"source": 2, "target": 3}]}"""
    )]
    public void Nothing_but_the_edges_is_read(string text) => Assert.Equal("1-2 2-3 3-4", Edges(Read(text, Table())));

    [Fact]
    public void Namibia_is_a_node() =>
        Assert.Equal(
            "BW-NA BW-ZA NA-ZA",
            Edges(Read("from,to\nNA,ZA\nNA,BW\nBW,ZA\n", WithClasses("node,class\nZA,a\nBW,b\n")))
        );

    private ReadOptions Table() => WithClasses("node,class\n1,A\n2,A\n3,B\n4,B\n");
}
