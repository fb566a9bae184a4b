namespace Cmfpt.Runner.Tests;

/// <summary>A column that goes unused is listed, and is a warning or a question if it could have mattered.</summary>
public sealed class UnusedColumnTests : IDisposable
{
    private const string Edges = "source,target|a,b|b,c|c,d",
        Classes = "node,class|a,A|b,A|c,B|d,B",
        Numbered = "node,class|1,A|2,A|3,B|4,B";

    private readonly Workspace work = new();

    [Fact]
    public void Years_are_added_up_in_silence_only_if_asked()
    {
        string said = ReadingCases.Run("long-two-years").Succeeded().Error;

        Assert.Contains("--table-where TIME_PERIOD=2011", said, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", ReadingCases.Run("long-two-years", "--table-where TIME_PERIOD=*").Error);
    }

    [Fact]
    public void Several_friends_in_a_row_are_a_question()
    {
        const string Wide = "--source-column id --target-column friend1,friend2";
        ReadingCases.Run("nominations-wide").Refused(Wide);
        var result = ReadingCases.Run("nominations-wide", Wide).Json;

        Near.Equal(2, result.At("tau", "A", "B"));
        Near.Equal(23.0 / 11, result.At("tau", "B", "A"));
    }

    [Theory]
    [InlineData("source,target,kind|a,b,kin|b,c,kin|c,d,kin|a,b,work", Classes, "--where kind=kin")]
    [InlineData("source,target,weight,Year|a,b,1,2001|b,c,1,2002|c,d,1,2002", Classes, "--where Year=2001")]
    [InlineData("source,target,weight,sign|a,b,1,1|b,c,1,-1|c,d,1,1", Classes, "--where sign=1")]
    [InlineData("source,target,flow,trips|a,b,1,2|b,c,2,3|c,d,1,4", Classes, "left out column \"trips\"")]
    [InlineData("source,target,via|a,b,c|b,c,d|c,d,a", Classes, "--target-column target,via")]
    [InlineData("source,target,weight|a,b,3|b,c,2|c,d,9999", Classes, "the weight 9999")]
    [InlineData("pupil,best,second|a,b,c|b,c,|c,d,a|d,a,b", Classes, "--target-column best,second")]
    [InlineData("id,best,second|1,2,3|2,3,1|3,4,1|4,3,2", Numbered, "id --target-column best,second")]
    [InlineData("ego,best,second|1,2,3|2,3,1|3,4,1|4,3,2", Numbered, "ego --target-column best,second")]
    [InlineData("id,f1,f2,f3|1,2,3,4|2,3,1,|4,3,2,0", Numbered, "id --target-column f1,f2,f3")]
    [InlineData("id,f1,f2|1,2,3.0|2,3,|3,4,1.0|4,3,2.0", Numbered, "id --target-column f1,f2")]
    [InlineData("source,target,tie|a,b,TRUE|b,c,TRUE|c,d,TRUE|a,d,FALSE", Classes, "--where tie=TRUE")]
    [InlineData("a b c|b c d|c d a", Classes, "--source-column 1 --target-column 2,3")]
    [InlineData("a b {'flow': 3}|b c {'flow': 4}", Classes, "attributes such as {'flow': 3}")]
    [InlineData(Edges, "node,party,group|a,A,X|b,A,Y|c,B,X|d,B,Y", "left out column \"party\"")]
    [InlineData(Edges, "a,A,X|b,A,Y|c,B,X|d,B,Y", "left out column 3")]
    [InlineData(Edges, "node,class,vague|a,A,1|b,A,1|c,B,1|d,B,1|a,B,2", "--table-where vague=1")]
    public void One_that_could_have_mattered_is_named(string graph, string table, string phrase) =>
        Assert.Contains(phrase, Inspect(graph, "--classes", table).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("node,class,count,in,moe|a,A,9,n,1|a,A,90,%,2|b,B,5,n,3|b,B,50,%,4", "--table-where in=n")]
    [InlineData("node,class,count|a,A,9|a,A,9|b,B,5|c,B,5", "added up rows")]
    [InlineData("node,class,count|a,A,9|a,,9|b,B,5|c,B,5", "1 row with an amount but no class")]
    [InlineData("node,p,q,jaar|a,1,2,2020|b,2,1,2020|a,1,3,2021", "has a second row")]
    [InlineData("node,year,p,q|a,2020,1,2|b,2020,2,1|a,2021,1,3", "--table-where year=2020")]
    [InlineData("node,p,q,r|a,1,2,1.2k|b,2,1,3k|c,1,3,4k|d,2,2,1k", "left out column \"r\"")]
    [InlineData("node,p2011,q2011,p2021,q2021|a,1,50,3,90|b,20,4,2,7", "--count-columns p2011,q2011")]
    [InlineData("node,class,count|a,Left,9|b,left,9|c,B,5", "\"Left\" and \"left\"")]
    public void So_it_is_among_counts(string table, string phrase) =>
        Assert.Contains(phrase, Inspect(Edges, "--counts", table).Error, StringComparison.Ordinal);

    [Fact]
    public void A_second_year_is_seen_below_the_first_rows()
    {
        string Year(int year) => string.Concat(Enumerable.Range(0, 3000).Select(node => $"|{node},{node + 1},v{year}"));

        Outcome read = Inspect("from,to,when" + Year(1) + Year(2), "--classes", "id,class|1,A|2,B");

        Assert.Contains("--where when=v1", read.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("id,person1,person2,weight|1,1,2,1|2,2,3,1|3,3,4,1|4,4,1,1", Numbered, "id")]
    [InlineData("id,person1,person2,weight|1,3,4,1|2,1,3,1|3,2,4,1", Numbered, "id")]
    [InlineData("source,target,weight,note|a,b,1,x|b,c,2,y|c,d,1,x", Classes, "note")]
    [InlineData(Edges, "node,class,party,year|a,A,X,1|b,A,Y,2|c,B,X,1|d,B,Y,2", "party, year")]
    public void Any_other_is_only_listed(string graph, string table, string columns)
    {
        var read = Inspect(graph, "--classes", table).Json;

        Assert.Empty(read.Strings("warnings"));
        Assert.Contains(
            read.GetProperty("choices").EnumerateArray().Select(choice => choice.GetProperty("taken").GetString()),
            taken => taken == $"column {columns}" || taken == $"columns {columns}"
        );
    }

    [Theory]
    [InlineData("directed|a,b,True|b,c,True", true)]
    [InlineData("direction|a,b,directed|b,c,directed", true)]
    [InlineData("type|a,b,directed|b,c,acted|c,d,acted", false)]
    [InlineData("strong|a,b,True|b,c,True", false)]
    public void A_column_may_give_the_direction(string rest, bool isDirected) =>
        Assert.Equal(
            isDirected,
            Inspect("source,target," + rest, "--classes", Classes).Json.GetProperty("directed").GetBoolean()
        );

    public void Dispose() => work.Dispose();

    private Outcome Inspect(string graph, string flag, string table) =>
        Cli.Run("inspect", Write("g", graph), flag, Write("t", table), "--json");

    private string Write(string name, string lines) => work.Write(name, lines.Replace('|', '\n'));
}
