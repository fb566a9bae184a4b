namespace Cmfpt.Formats.Tests;

public sealed class CountTableTests : ReaderTest
{
    private const string Pair = "7,8\n";

    [Theory]
    [InlineData("node,low,high\n8,0,4\n7,3,1\n")]
    [InlineData("node,1,2\n8,0,4\n7,3,1\n")]
    [InlineData("node,white_total,black_total\n8,0,4\n7,3,1\n")]
    [InlineData("node,income_total,low,high\n8,4,0,4\n7,4,3,1\n")]
    [InlineData("7 3 1\n8 0 4\n")]
    [InlineData("NAME,id,year,Total,low,low_moe,high\nSouth,8,2020,4,0,9,4\nNorth,7,2020,4,3,9,1\n")]
    [InlineData("Area,Households,\nnode,low,high\n8,0,4\n7,3,1\n")]
    [InlineData("node,low,high\n,people,people\n8,0,4\n7,3,1\n")]
    [InlineData("node;class;share\n7;1;3\n7;2;1\n8;2;4\n")]
    [InlineData("7;1;3\n7;2;1\n8;2;4\n")]
    [InlineData("tract,bracket,homes\n7,b10,1\n7,b2,3\n8,b10,4\n")]
    [InlineData("{\"7\": {\"low\": 3, \"high\": 1}, \"8\": {\"low\": 0, \"high\": 4}}")]
    public void Wide_and_long_tables_give_the_same_counts(string text) =>
        Assert.Equal("7=3/1 8=0/4", Classes(Read(Pair, WithCounts(text))));

    [Theory]
    [InlineData(",p,q|0,2,5|1,0,6|2,1,7", "0=2/5 1=0/6 2=1/7", true)]
    [InlineData(",p,q|0,2,5|1,0,6|2,2,7", "0=2/5 1=0/6 2=2/7", false)]
    [InlineData(",node,q|0,2,5|1,0,6|2,1,7", "0=6 1=7 2=5", false)]
    public void Small_counts_beside_a_saved_index_are_not_taken_for_ids(string text, string expected, bool isDoubted)
    {
        NetworkData data = Read("from,to\n0,1\n1,2\n", WithCounts(text.Replace('|', '\n')));

        Assert.Equal(expected, Classes(data));
        Assert.Equal(isDoubted, data.Warnings.Count > 0);
    }

    [Fact]
    public void The_ids_of_a_long_table_are_found_in_any_column() =>
        Assert.Equal(
            "p=3/1 q=0/4",
            Classes(Read("from,to\np,q\n", WithCounts("freq,class,geo,count\nA,x,p,3\nA,y,p,1\nA,y,q,4\n")))
        );

    [Fact]
    public void Nor_is_the_column_of_classes() =>
        Assert.Equal(
            "0=2 1=0 2=1",
            Classes(Read("from,to\n0,1\n1,2\n", WithClasses(",k,z\n0,2,1\n1,0,1\n2,1,0\n") with { ClassColumn = "k" }))
        );

    [Theory]
    [InlineData("inc*", "7=3/1 8=0/4")]
    [InlineData("inc1..inc2", "7=3/1 8=0/4")]
    [InlineData("INC2|3", "7=1/3 8=4/0")]
    [InlineData("homes-inc1|inc1", "7=7/3 8=20/0")]
    public void Columns_are_chosen_by_list_pattern_range_or_difference(string asked, string expected) =>
        Assert.Equal(
            expected,
            Classes(
                Read(
                    Pair,
                    WithCounts("node,homes,inc1,inc1_moe,inc2\n7,10,3,9,1\n8,20,0,9,4\n") with
                    {
                        CountColumns = asked.Split('|'),
                    }
                )
            )
        );

    [Fact]
    public void A_census_export_loses_its_totals_and_margins_and_is_summed_by_prefix()
    {
        ReadOptions options = WithCounts(
            """
            "GEO_ID","NAME","B19001_001E","B19001_001M","B19001_002E","B19001_002M","B19001_003E","B19001_003M",
            "Geography","Geographic Area Name","Estimate!!Total:","Margin of Error!!Total:","Estimate!!Total:!!Less than $10,000","Margin of Error!!Total:!!Less than $10,000","Estimate!!Total:!!$10,000 or more","Margin of Error!!Total:!!$10,000 or more",
            "1500000US010010201001","Group 1, Tract 201","4","9","3","9","1","*****",
            "1500000US010010201002","Group 2, Tract 201","7","9","2","9","5","9",
            "1500000US010010202001","Group 1, Tract 202","4","9","0","9","4","9",
            """
        ) with
        {
            IdPrefix = 11,
        };
        NetworkData data = Read("01001020100,01001020200\n", options);
        Assert.Equal("01001020100=5/6 01001020200=0/4", Classes(data));
        Assert.Equal(["Less than $10,000", "$10,000 or more"], data.Classes!.Names);
        Assert.Empty(data.Warnings);
        Assert.Equal(Classes(data), Classes(NetworkReader.ReadNodes(options)));
    }

    [Fact]
    public void A_column_that_sums_the_others_is_left_out()
    {
        IEnumerable<int> nodes = Enumerable.Range(1, 12);
        ReadOptions options = WithCounts(
            "node,homes,low,high\n" + string.Concat(nodes.Select(node => $"{node},{node + 5},{node},5\n"))
        );
        NetworkData data = Read(Pair, options);
        Assert.Equal("7=7/5 8=8/5", Classes(data));
        Assert.Contains("left out homes", data.Summary[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Shares_labels_and_order_are_honoured()
    {
        ReadOptions shares = WithCounts("node,leave\n7,75%\n8,0.5\n") with { ClassNames = ["L", "R"] };
        Assert.Equal("7=0.75/0.25 8=0.5/0.5", Classes(Read(Pair, shares)));
        Assert.Equal("7=0.25/0.75 8=0.5/0.5", Classes(Read(Pair, shares with { ClassOrder = ["R", "L"] })));
        Assert.Equal("7=1/1 8=0/1", Classes(Read(Pair, WithClasses("""{"7": ["Pop", "Jazz"], "8": ["Pop"]}"""))));
    }

    [Theory]
    [InlineData("node,low,high\n7,3,-1\n", "line 2: column \"high\" holds \"-1\"")]
    [InlineData("node,low,high\n7,3,1\n8,few,2\n", "line 3: column \"low\" holds \"few\"")]
    [InlineData("node,low,high\n7,3,1\n7,2,2\n", "line 3: node \"7\" has a second row")]
    [InlineData("node,low,low\n7,3,1\n", "different names")]
    public void A_bad_count_is_refused_at_its_line(string text, string phrase) =>
        Refused(() => Read(Pair, WithCounts(text)), "counts.csv", phrase);
}
