namespace Cmfpt.Formats.Tests;

public sealed class PartitionTests : ReaderTest
{
    private const string Pair = "1,2\n";

    /// <summary>Each column is the sum of the random counts that its name spells, give or take the noise.</summary>
    [Theory]
    [InlineData("abcd,a,b,c,d", 0, "a b c d")]
    [InlineData("a,b,c,d,abcd", 6, "a b c d")]
    [InlineData("abcd,ab,a,b,cd,c,d", 0, "a b c d")]
    [InlineData("abcd,ab,a,b,cd,c,d", 3, "a b c d")]
    [InlineData("ab,cd,a,b,c,d", 0, "a b c d")]
    [InlineData("a,c,b,d,ab", 0, "a c b d")]
    [InlineData("ab,c,d", 0, "ab c d")]
    public void Sums_are_found_from_the_numbers(string header, int noise, string classes) =>
        Assert.Equal(classes.Split(' '), Read(Pair, WithCounts(Sums(header, noise))).Classes!.Names);

    [Theory]
    [InlineData("ab,cd,ac,bd")]
    [InlineData("abcd,ab,cd,ac,bd")]
    public void Two_ways_to_part_one_population_are_both_offered(string header) =>
        Refused(
            () => Read(Pair, WithCounts(Sums(header, 0))),
            "CountColumns = [\"ab\", \"cd\"] ",
            "CountColumns = [\"ac\", \"bd\"] "
        );

    [Fact]
    public void Columns_named_one_by_one_are_all_taken()
    {
        NetworkData data = Read(Pair, WithCounts(Sums("ab,a,b", 0)) with { CountColumns = ["ab", "a", "b"] });

        Assert.Equal(["ab", "a", "b"], data.Classes!.Names);
        Warned(data, "\"ab\" is the sum of other columns");
    }

    [Fact]
    public void Row_numbers_that_start_again_are_no_class()
    {
        var rows = Enumerable.Range(0, 60).Select(node => $"{node % 25},{node + 1},{node * 7 % 11},{node * 5 % 13}\n");

        Assert.Equal(["a", "b"], Read(Pair, WithCounts("row,id,a,b\n" + string.Concat(rows))).Classes!.Names);
    }

    [Fact]
    public void One_mix_on_every_node_holds_no_sum()
    {
        string rows = string.Concat(
            Enumerable.Range(1, 20).Select(node => $"{node},{node * 10},{node * 20},{node * 10},{node * 20}\n")
        );

        Assert.Equal(4, Read(Pair, WithCounts("node,a,b,c,d\n" + rows)).Classes!.Names.Count);
    }

    [Theory]
    [InlineData("B19001_E001,B19001_M001,B19001_E002,B19001_M002,B19001_E003", "4,9,3,-555555555,1")]
    [InlineData("P1_001N,P1_002N,P1_003N", "4,3,1")]
    [InlineData("low,high,period,cty,INTPTLAT10,ALAND10,median_age", "3,1,2019,025,42.3,90000,31")]
    [InlineData("low_e,low_m,high_e,high_m,summary_est", "3,9,1,9,7")]
    [InlineData(
        "Age: All usual residents; measures: Value,Age: Young; measures: Value,Age: Young: 5; measures: Value,Age: "
            + "Old; measures: Value",
        "9,5,3,1"
    )]
    public void The_conventions_of_the_offices_are_known(string header, string row) =>
        Assert.Equal("1=3/1 2=3/1", Classes(Read(Pair, WithCounts($"node,{header}\n1,{row}\n2,{row}\n3,{row}\n"))));

    [Theory]
    [InlineData("w1+w2|b", "", "1=3/4 2=11/7")]
    [InlineData("White=w*|b", "", "1=3/4 2=11/7")]
    [InlineData("", "White=w*", "1=3/4 2=11/7")]
    [InlineData("", "One=w1|Rest=*", "1=1/6 2=5/13")]
    public void Columns_can_be_summed(string columns, string merge, string expected)
    {
        ReadOptions options = WithCounts("node,w1,w2,b\n1,1,2,4\n2,5,6,7\n") with
        {
            CountColumns = columns.Split('|', StringSplitOptions.RemoveEmptyEntries),
            Merge = merge.Split('|', StringSplitOptions.RemoveEmptyEntries),
        };

        Assert.Equal(expected, Classes(Read(Pair, options)));
    }

    [Fact]
    public void Labels_are_merged_by_rules_or_by_a_table()
    {
        const string Edges = "1,2\n2,3\n3,4\n";
        ReadOptions options = WithClasses("node,class\n1,65+\n2,55-64\n3,child\n4,unknown\n");
        string table = Folder.Write("merge.csv", "group,broad\n65+,Old\n55-64,Old\nunknown,\n");

        Assert.Equal("1=Old 2=Old 3=child 4=unknown", Classes(Read(Edges, options with { Merge = ["Old=65++55-64"] })));
        NetworkData data = Read(Edges, options with { MergePath = table });
        Assert.Equal("1=Old 2=Old 3=child 4=", Classes(data));
        Warned(data, "does not list child");
        Refused(() => Read(Edges, options with { Merge = ["Young=chlid"] }), "\"chlid\", which fits no class");
    }

    [Fact]
    public void An_open_ended_median_is_cut_only_where_that_is_certain()
    {
        ReadOptions options = WithClasses("node,income\n1,\"2,500-\"\n2,\"250,000+\"\n3,(X)\n4,9000\n") with
        {
            ClassColumn = "income",
            ClassNames = ["low", "high"],
        };

        Assert.Equal("1=low 2=high 3=", Classes(Read("1,2\n2,3\n", options with { Thresholds = [2500] })));
        Refused(() => Read(Pair, options with { Thresholds = [300_000] }), "known only to be above 250000");
    }

    private static string Sums(string header, int noise)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(1, 14)
            .Select(node =>
            {
                int[] counts = [.. "abcd".Select(_ => random.Next(20, 500))];
                return $"{node},{string.Join(',', header.Split(',').Select(name => name.Sum(letter => counts[letter - 'a']) + random.Next(-noise, noise + 1)))}\n";
            });
        return $"node,{header}\n{string.Concat(rows)}";
    }
}
