namespace Cmfpt.Formats.Tests;

/// <summary>Files as R, pandas, networkx, Cytoscape and spreadsheets write them, read with no options.</summary>
public sealed class ToolExportTests : ReaderTest
{
    private const string Path = "from,to\na,b\nb,c\n";

    [Theory]
    [InlineData("a,b,{'weight': 2.5}\nb,c,{}\n")]
    [InlineData("a\tb\t{'weight': 2.5}\nb\tc\t{'weight': 1}\n")]
    [InlineData("a,b,{'day': 3, 'weight': 2.5}\nb,c,{'weight': 1, 'day': 4}\n")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",2.5\n\"2\",\"b\",\"c\",1\n")]
    [InlineData(",0,1,2\n0,a,b,2.5\n1,b,c,1\n")]
    [InlineData("Von;Nach;Gewicht\na;b;2,5\nb;c;1\n")]
    [InlineData("from,to,edge_weight\na,b,2.5\nb,c,1\n")]
    [InlineData("origin_id,origin_name,destination_id,destination_name,trips\na,Ash,b,Box,2.5\nb,Box,c,Cob,1\n")]
    public void The_ends_and_weights_are_found(string text) => Assert.Equal("a-b:2.5 b-c", Edges(Read(text)));

    [Fact]
    public void The_middle_column_of_a_sif_file_is_no_node() =>
        Assert.Equal("a-b b-c", Edges(Read("a\tpp\tb\nb\tpp\tc\n", name: "graph.sif")));

    [Fact]
    public void Lines_that_are_no_edges_are_not_read_as_edges()
    {
        Refused(
            () => Read("4 4 4\n1 2 1\n2 3 1\n3 4 1\n1 4 1\n", new() { Format = GraphFormat.Edges }),
            "line 1",
            "Header = true"
        );
        Refused(() => Read("p sp 3 2\na 1 2 1\na 2 3 1\n", name: "graph.gr"), "not read");
    }

    [Fact]
    public void Three_symmetric_rows_with_a_zero_diagonal_are_a_matrix() =>
        Assert.Equal("0-1 1-2", Edges(Read("0 1 0\n1 0 1\n0 1 0\n")));

    [Theory]
    [InlineData("0 2 0\n2 0 1\n0 1 0\n", "3,B\n1,A\n2,A\n", "1-2:2 2-3", "1=A 2=A 3=B")]
    [InlineData(
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2\n3 2 1\n",
        "2,B\n0,A\n1,A\n",
        "0-1:2 1-2",
        "0=A 1=A 2=B"
    )]
    public void A_table_that_lists_every_row_may_count_from_0_or_1(
        string matrix,
        string rows,
        string edges,
        string classes
    )
    {
        NetworkData data = Read(matrix, WithClasses("node,class\n" + rows));
        Assert.Equal((edges, classes), (Edges(data), Classes(data)));
        Warned(data, "has no ids");
    }

    [Fact]
    public void A_first_edge_that_may_be_column_numbers_is_pointed_out() =>
        Warned(Read("0,1\n1,2\n2,3\n", WithClasses("1,A\n2,A\n3,B\n")), "Header = true");

    [Fact]
    public void Shares_are_never_added_to_counts()
    {
        const string Rows = "a,1,3,25,75\nb,2,2,50,50\nc,4,0,100,0\n";
        Assert.Equal("a=1/3 b=2/2 c=4/0", Classes(Read(Path, WithCounts("id,old,young,pct_old,young (%)\n" + Rows))));
        Refused(() => Read(Path, WithCounts("id,cars,vans,pct_old,pct_young\n" + Rows)), "pct_old", "CountColumns");
    }

    [Fact]
    public void Areas_are_no_counts_and_rates_beside_counts_are_pointed_out()
    {
        NetworkData data = Read(Path, WithCounts("id,AREA,births,rate\na,9,12,0.5\nb,8,30,1.5\nc,7,4,2.5\n"));
        Assert.Equal("a=12/0.5 b=30/1.5 c=4/2.5", Classes(data));
        Warned(data, "CountColumns");
    }

    [Theory]
    [InlineData("a,0\nb,NA\nc,1\n", "a=0 b= c=1")]
    [InlineData("a,EU\nb,#N/A\nc,NA\n", "a=EU b= c=NA")]
    public void A_mark_that_can_only_mean_missing_is_no_class(string rows, string expected)
    {
        NetworkData data = Read(Path, WithClasses("id,class\n" + rows));
        Assert.Equal(expected, Classes(data));
        Warned(data, "no class");
    }

    [Fact]
    public void Numbered_labels_come_before_the_positions_that_networkx_writes_as_ids()
    {
        NetworkData data = Read(
            "graph [ node [ id 0 label \"2\" ] node [ id 1 label \"0\" ] node [ id 2 label \"1\" ]\n"
                + "edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]",
            WithClasses("node,class\n0,A\n1,A\n2,B\n")
        );
        Assert.Equal("0-1 0-2", Edges(data));
        Assert.Equal("0=A 1=A 2=B", Classes(data));
        Warned(data, "GraphIdColumn");
    }
}
