namespace Cmfpt.Formats.Tests;

public sealed class CountQuantileTests : ReaderTest
{
    private const string Pair = "a,b\n";

    // Of 16 people, 4 are low and 12 high. So the lower half is the low and a third of the high.
    private const string Table = "node,low,none,high\na,3,0,3\nb,1,0,9\n";

    private ReadOptions Halves(string table) => WithCounts(table) with { Quantiles = 2 };

    [Fact]
    public void A_bracket_is_split_in_proportion_and_an_empty_one_is_passed_over()
    {
        NetworkData data = Read(Pair, Halves(Table));
        Assert.Equal("a=4/2 b=4/6", Classes(data));
        Assert.Equal(["Q1", "Q2"], data.Classes!.Names);
        Assert.Equal(["low", "none", "high"], data.Brackets!.Names);
        Assert.True(data.Variable.IsOrdered);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void The_order_and_merging_are_of_the_brackets_and_names_of_whichever_they_fit()
    {
        ReadOptions options = Halves(Table);
        Assert.Equal("a=2/4 b=6/4", Classes(Read(Pair, options with { ClassOrder = ["high", "none", "low"] })));
        Assert.Equal("a=4/2 b=4/6", Classes(Read(Pair, options with { Merge = ["rest=none+high"] })));
        Assert.Equal(["poor", "rich"], Read(Pair, options with { ClassNames = ["poor", "rich"] }).Classes!.Names);
        Assert.Equal(["x", "y", "z"], Read(Pair, options with { ClassNames = ["x", "y", "z"] }).Brackets!.Names);
    }

    [Fact]
    public void What_is_no_bracket_is_left_out_or_refused()
    {
        ReadOptions options = Halves("node,total,low,high,high_moe\na,6,3,3,1\nb,10,1,9,2\n");
        Assert.Equal("a=4/2 b=4/6", Classes(Read(Pair, options)));
        Refused(() => Read(Pair, options with { CountColumns = ["total", "low", "high"] }), "\"total\" is a total");
        Refused(() => Read(Pair, options with { CountColumns = ["low", "high", "high_moe"] }), "\"high_moe\" is a");
        Refused(() => Read(Pair, Halves(Table) with { Quantiles = 3 }), "2 brackets that hold anyone");
        Refused(() => Read(Pair, Halves("node,pay\na,10\nb,20\n") with { ClassColumn = "pay" }), "no brackets");
    }

    [Fact]
    public void Shares_a_jumbled_order_and_a_wide_bracket_are_doubted()
    {
        Warned(Read(Pair, Halves("node,low,high\na,0.2,0.8\nb,0.6,0.4\n")), "look like shares");
        Warned(Read(Pair, Halves("node,10-50k,100k or more,50-100k\na,1,2,4\nb,3,1,1\n")), "go up and down");
        Warned(Read(Pair, Halves("node,x,y,z\na,1,1,9\nb,2,1,6\n") with { Quantiles = 3 }), "\"z\" holds 75%");
    }
}
