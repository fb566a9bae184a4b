namespace Cmfpt.Runner.Tests;

public sealed class ChosenRowTests : IDisposable
{
    private readonly Workspace work = new();

    [Theory]
    [InlineData("TIME_PERIOD=2011", 2, 2)]
    [InlineData("time_period=2021,unit=NR", 3, 1)]
    [InlineData("TIME_PERIOD=2011,TIME_PERIOD=2021", 2.4615, 1.5385)]
    public void One_year_of_a_long_table_can_be_read(string where, double foreign, double native)
    {
        var sizes = ReadingCases.Run("long-two-years", $"--table-where {where}").Json.GetProperty("class_sizes");

        Assert.Equal([foreign, native], sizes.EnumerateArray().Select(size => Math.Round(size.GetDouble(), 4)));
    }

    [Theory]
    [InlineData("Ties, by layer||from,to,layer|a,b,work|# a remark|b,c,home|c,d,work", "layer=work")]
    [InlineData("# source target layer|a b work|b c home|c d work", "layer=work")]
    [InlineData("sep=;|from;to;year|a;b;2021.0|b;c;2020.0|c;d;2021.0", "year=2021")]
    [InlineData("a b 1 work|b c 1 home|c d 1 work", "4=work")]
    public void So_can_one_layer_of_an_edge_list(string lines, string where)
    {
        Outcome read = Cli.Run("inspect", work.Write("g.txt", lines.Replace('|', '\n')), "--where", where, "--json");

        Assert.Equal(2, read.Json.GetProperty("edges").GetInt32());
    }

    [Theory]
    [InlineData("--table-where TIME_PERIOD=2001", "are 2011, 2021")]
    [InlineData("--table-where year=2011", "no column \"year\"")]
    [InlineData("--table-where 2011", "as in year=2021")]
    public void A_choice_that_fits_nothing_is_refused(string flags, string phrase) =>
        ReadingCases.Run("long-two-years", flags).Refused(phrase);

    [Fact]
    public void A_choice_is_never_ignored()
    {
        string graph = work.Write("g.gml", "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]");

        Cli.Run("inspect", graph, "--where", "year=1").Refused("Leave out --where");
        Cli.Run("inspect", graph, "--table-where", "year=1").Refused("--table-where applies to the table");
    }

    public void Dispose() => work.Dispose();
}
