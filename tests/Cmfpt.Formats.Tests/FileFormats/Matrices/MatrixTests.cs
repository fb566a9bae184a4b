namespace Cmfpt.Formats.Tests;

public sealed class MatrixTests : ReaderTest
{
    private static readonly byte[] Path = Samples.Npy(0, 2, 0, 2, 0, 1, 0, 1, 0);

    [Theory]
    [InlineData(",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\n", "a-b:2 b-c")]
    [InlineData("id;c;a;b\na;;;2,5\nb;1;2,5;\nc;;;1\n", "a-b:2.5 b-c")]
    [InlineData("a b c\na 0 2 0\nb 2 0 1\nc 0 1 0\n", "a-b:2 b-c")]
    [InlineData(",7,8,9\n7,0,2,0\n8,0,0,1\n9,0,1,0\n", "7>8:2 8>9 9>8")]
    [InlineData(",a,b\na,0,1\nb,1,0\n", "a-b")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,2,0\n\"2\",2,0,1\n\"3\",0,1,0\n", "1-2:2 2-3")]
    [InlineData("a,b,c,d\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", "a-b b-c c-d")]
    [InlineData("a,0,2,0\nb,2,0,1\nc,0,1,0\n", "a-b:2 b-c")]
    [InlineData("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "0-1 1-2 2-3")]
    [InlineData("0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", "0-1 1-2 2-3")]
    [InlineData("0.5 0.5 0\n0 0 1\n1 0 0\n", "0>0:0.5 0>1:0.5 1>2 2>0")]
    [InlineData("0 1 5\n1 2 6\n2 0 7\n", "0-1:5 0-2:7 1-2:6")]
    [InlineData("a,b,1\nb,c,2\n", "a-b b-c:2")]
    [InlineData(",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n", "a-b b-c")]
    [InlineData(",La.Paz,X2nd,El.Alto\nEl Alto,1,0,0\n2nd,2,0,0\nLa Paz,0,2,1\n", "2nd-La Paz:2 El Alto-La Paz")]
    [InlineData(",0,1\n0,5,6\n1,6,7\n2,7,5\n3,7,8\n", "5-6 5-7 6-7 7-8")]
    [InlineData(",0,1\n0,5,6\n1,6,7\n2,7,5\n", "5-6 5-7 6-7")]
    [InlineData("*Vertices 3\n*Matrix\n0 2 0\n2 0 1\n0 1 0\n", "1-2:2 2-3")]
    [InlineData(",0,1,2\n1,0,2,0\n2,2,0,1\n3,0,1,0\n", "1-2:2 2-3")]
    [InlineData("row_0,1.0,2.0,10.0\n1,0,2,0\n2,2,0,1\n10,0,1,0\n", "1-2:2 10-2")]
    public void A_square_table_is_a_matrix_by_the_evidence(string text, string expected) =>
        Assert.Equal(expected, Edges(Read(text)));

    [Theory]
    [InlineData(",a,b,c\na,NA,2,NA\nb,2,NA,1\nc,NA,1,NA\n", "a-b:2 b-c", 5)]
    [InlineData("one,a,b,c\na,,2.0,\nb,2.0,,1.0\nc,,1.0,\n", "a-b:2 b-c", 5)]
    [InlineData("a,b,c\n-,2,0\n2,-,1\n0,1,-\n", "a-b:2 b-c", 3)]
    [InlineData("nan 2 nan nan\n2 nan 1 nan\nnan 1 nan 1\nnan nan 1 nan\n", "0-1:2 1-2 2-3", 10)]
    [InlineData(",2,0,0\n2,,1,0\n0,1,,1\n0,0,1,\n", "0-1:2 1-2 2-3", 4)]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" NA 2 0\n\"2\" 2 NA 1\n\"3\" 0 1 NA\n", "1-2:2 2-3", 3)]
    [InlineData("%%MatrixMarket matrix array real symmetric\n3 3\nnan\n2\nnan\n0\n1\n0\n", "1-2:2 2-3", 2)]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 2\n3 1 NaN\n3 2 1\n", "1-2:2 2-3", 1)]
    [InlineData("*Vertices 3\n*Matrix\nNA 2 NA\n2 0 1\nNA 1 0\n", "1-2:2 2-3", 3)]
    public void A_missing_entry_is_no_edge_with_or_without_weights(string text, string expected, int missing)
    {
        NetworkData weighted = Read(text),
            unweighted = Read(text, new() { WeightColumn = "none" });

        Assert.Equal(expected, Edges(weighted));
        Assert.Equal(expected.Replace(":2", "", StringComparison.Ordinal), Edges(unweighted));
        Assert.All([weighted, unweighted], data => Warned(data, $"left out {missing} cell"));
    }

    [Theory]
    [InlineData("row_0,a,b\na,0,2\nb,1,0\ne,3,0\n", "a>b:2 b>a e>a:3", "e")]
    [InlineData(",a,b,e\na,0,2,3\nb,1,0,0\n", "a>b:2 a>e:3 b>a", "e")]
    [InlineData(",a,b,c\na,0,2,0\nb,2,0,1\nd,0,1,0\n", "a>b:2 b>a:2 b>c d>b", "d, c")]
    [InlineData("from,0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n3,4,0,0\n", "0>1 1>0 1>2 2>1 3>0:4", "3")]
    [InlineData("who,a,b\na,0,1\nb,1,0\nc,1,0\nd,0,1\ne,0,1\n", "a>b b>a c>a d>b e>b", "c, d, e")]
    public void A_crosstab_is_a_matrix_over_the_ids_of_rows_and_columns(string text, string expected, string lone)
    {
        NetworkData data = Read(text);

        Assert.Equal(expected, Edges(data));
        Warned(data, $"only a row or only a column for {lone},");
    }

    [Fact]
    public void A_typed_table_is_a_matrix_on_the_same_evidence()
    {
        string[][] pivot = [["one", "a", "b"], ["a", "", "True"], ["b", "True", ""], ["e", "True", "False"]],
            bare = [["0", "1", "2"], ["0", "0.5", ""], ["0.5", "0", "1"], ["", "1", "0"]];
        var file = InputFile.At("frame", default);
        foreach (var (cells, ids, edges) in new[] { (pivot, "a b e", "a>b b>a e>a"), (bare, "0 1 2", "0-1:0.5 1-2") })
        {
            var table = TableFile.Listed(file, "data frame", cells.Select(row => new Row(0, row)));
            Assert.True(MatrixLayout.IsMatrix(table));
            RawGraph graph = MatrixTableReader.Read(table, isUnweighted: false);
            Assert.Equal(ids.Split(' '), graph.Nodes.Ids);
            Assert.Equal(edges, Edges(GraphBuilder.Build(graph, new()), graph.Nodes.Ids));
        }
    }

    [Fact]
    public void A_row_of_totals_is_no_node()
    {
        ReadOptions classes = WithClasses("node,class\na,A\nb,A\nc,B\n");
        Assert.Equal("a-b:2 b-c", Edges(Read(",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\nTotal,2,3,1\n", classes)));
    }

    [Fact]
    public void A_doubtful_or_damaged_matrix_is_refused()
    {
        const string Triangle = "0 1 1\n1 0 1\n0 1 0\n";
        Refused(() => Read(Triangle), "GraphFormat.Matrix", "GraphFormat.Edges");
        Assert.Equal("0>1 0>2 1>0 1>2 2>1", Edges(Read(Triangle, new() { Format = GraphFormat.Matrix })));
        Refused(() => Read(",a,b,c\na,0,2,0\nb,2,0,x\nc,0,1,0\n"), "line 3", "\"x\" stands in the matrix");
        Refused(() => Read(",a,b,b\na,0,2,0\nb,2,0,1\nc,0,1,0\n"), "not all there and different");
        Refused(() => Read("a,b,c,id\n0,2,0,a\n2,0,1,b\n0,1,0,c\n"), "ids stand in the last column");
        Refused(() => Read(",7,7,9\n7,0,2,0\n7,2,0,1\n9,0,1,0\n"), "not all there and different");
        Refused(() => Read(",a,b,c\na,0,2,0\nb,2,0,1\nc,0"), "line 4");
        Refused(() => Read(",a,b,c\nx,0,2,0\ny,2,0,1\nz,0,1,0\n"), "same ids");
        Refused(() => Read(string.Concat(Enumerable.Repeat("0 1 0 1 0 1 0 1 0 1\n", 6))), "6 rows and 10 columns");
    }

    [Fact]
    public void NumPy_arrays_are_read_in_either_order_and_byte_order()
    {
        Assert.Equal("0-1:2 1-2", Edges(Read(Path)));
        Assert.Equal("0>1:258", Edges(Read(Samples.Npy(">i2", "2, 2", false, [0, 0, 1, 2, 0, 0, 0, 0]))));
        Assert.Equal("1>0", Edges(Read(Samples.Npy("|b1", "2, 2", true, [0, 1, 0, 0]))));
        Refused(() => Read(Samples.Npy(0, -1, 1, 0)), "entry [0, 1]");
        Refused(() => Read(Path[..^1]), "whole");
        Refused(() => Read(Samples.Npy("<f8", "1000000000000, 1000000000000", false, [])), "limit");
        Refused(() => Read(Samples.Npy("|O", "2, 2", false, [])), "np.save");
    }

    [Fact]
    public void A_matrix_without_ids_is_never_joined_by_position_in_silence()
    {
        ReadOptions named = WithClasses("node,class\nz,B\nx,A\ny,A\n");
        Refused(() => Read(Path, named), "ReadOptions.NodeIdsPath");
        Refused(() => Read(Path, WithClasses("node,class\n1,A\n3,B\n", "from1.csv")), "ReadOptions.NodeIdsPath");
        Warned(Read(Path, WithClasses("node,class\n0,A\n1,A\n2,B\n", "from0.csv")), "numbered from 0");
        Assert.Equal("x-y x-z:2", Edges(Read(Path, named with { NodeIdsPath = named.ClassesPath })));
        Assert.Equal("x-y:2 y-z", Edges(Read(Path, named with { NodeIdsPath = named.ClassesPath, SortIds = true })));
        Assert.Equal("x-y:2 y-z", Edges(Read(Path, named with { NodeIdsPath = Folder.Write("ids.txt", "x\ny\nz\n") })));
        Refused(
            () => Read(Path, named with { NodeIdsPath = Folder.Write("ids.txt", "id\nx\ny\n") }),
            "3 rows",
            "2 ids"
        );
    }

    [Theory]
    [InlineData("A\nA\nB\n")]
    [InlineData("class\nA\nA\nB\n")]
    public void A_list_without_ids_follows_the_rows_of_a_matrix(string text) =>
        Assert.Equal("0=A 1=A 2=B", Classes(Read(Path, WithClasses(text))));

    [Fact]
    public void An_array_of_counts_follows_the_rows_of_a_matrix() =>
        Assert.Equal(
            "0=1/4 1=2/5 2=3/6",
            Classes(
                Read(
                    Path,
                    new()
                    {
                        CountsPath = Folder.Write("counts.npy", Samples.Npy("|u1", "3, 2", true, [1, 2, 3, 4, 5, 6])),
                    }
                )
            )
        );

    [Fact]
    public void Flows_land_on_the_nodes_by_id()
    {
        string[] tracts = ["25025000200", "25025000100"];
        FlowData lodes = Flows(
            "w_geocode,h_geocode,S000,SA01\n250250002001000,250250001001000,3,1\n250250002002000,250250001001001,4,1\n"
                + "250250001001000,250250001001001,5,1\n330110001001000,250250001001000,4,1\n",
            tracts
        );
        Assert.Equal("25025000100>25025000100:5 25025000100>25025000200:7", Edges(lodes.Flows, tracts));
        Assert.Contains("a flow of 4 (25% of all)", Assert.Single(lodes.Warnings), StringComparison.Ordinal);

        string matrix = Folder.Write("od.npy", Samples.Npy(5, 7, 0, 0));
        Refused(() => FlowReader.Read(matrix, tracts), "FlowOptions.SortIds", "FlowOptions.NodeIdsPath");
        Assert.Equal(
            Edges(lodes.Flows, tracts),
            Edges(FlowReader.Read(matrix, tracts, new() { SortIds = true }).Flows, tracts)
        );
        Refused(() => Flows("home,work,commuters\n1,2,3\n", ["01", "02"]), "leading zeros");
        Refused(() => Flows("home,work,commuters\n1,2,-3\n", ["1", "2"]), "line 2", "FlowOptions.WeightColumn");
    }

    private FlowData Flows(string text, string[] ids) => FlowReader.Read(Folder.Write("flows.csv", text), ids);
}
