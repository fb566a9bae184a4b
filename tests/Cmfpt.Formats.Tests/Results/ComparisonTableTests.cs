using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

public sealed class ComparisonTableTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("city,state,robbery,assault\nNew York,NY,1250.5,NA\nSão Paulo,SP,30,7\n")]
    [InlineData(
        "\uFEFFCrime in 2018\r\n\r\nCity;State;robbery;assault\r\nNew York;NY;1.250,5;\r\nSão Paulo;SP;30;7\r\n"
    )]
    [InlineData(",state,city,robbery,assault\n0,NY,New York,\"1,250.5\",-\n1,SP,São Paulo,30,7\n")]
    public void Outside_figures_are_found_by_name(string text)
    {
        var figures = OutsideFigures.Read(folder.Write("crime.csv", text));
        Assert.Equal(["robbery", "assault"], figures.Columns);
        Assert.Equal((0, 1, -1), (figures.RowOf("new-york"), figures.RowOf("sa\u0303o_paulo"), figures.RowOf("York")));
        Assert.Equal([1250.5, double.NaN, 30, 7], new[] { figures[0, 0], figures[0, 1], figures[1, 0], figures[1, 1] });
        Assert.Contains("without numbers", Assert.Single(figures.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("city,rate\nA,1\nB,2\nC,3 (est.)\n", "line 4")]
    [InlineData("city,rate\nA,1\nB,2\na,3\n", "has a row already")]
    [InlineData("city,state\nA,x\nB,y\n", "no figures")]
    [InlineData("city,rate\n", "no figures")]
    public void Doubtful_figures_are_refused(string text, string phrase) =>
        Assert.Contains(
            phrase,
            Assert.Throws<InvalidInputException>(() => OutsideFigures.Read(folder.Write("crime.csv", text))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("-999", double.NaN, "was read as missing")]
    [InlineData("9999999", double.NaN, "was read as missing")]
    [InlineData("999", 999, "was kept")]
    public void A_code_for_no_figure_is_found_from_the_others(string cell, double figure, string phrase)
    {
        var figures = OutsideFigures.Read(folder.Write("crime.csv", $"city,rate\nA,12\nB,{cell}\nC,31\nD,:\n"));

        Assert.Equal([12, figure, 31, double.NaN], Enumerable.Range(0, 4).Select(row => figures[row, 0]));
        Assert.Contains(phrase, Assert.Single(figures.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_manifest_column_without_a_title_is_not_lost() =>
        Assert.Equal(
            [KeyValuePair.Create("3", "rook")],
            Manifest.Read(folder.Write("m.csv", ",input,,name\n0,a.shp,rook,A\n"))[0].Flags
        );

    [Fact]
    public void A_manifest_keeps_the_rows_around_a_bad_one()
    {
        var rows = Manifest.Read(
            folder.Write(
                "m.csv",
                "City,Graph,ID column,command\nA,a.shp,GEOID,City\nB,b.shp,x,run,surplus\nC,c.shp,,\n"
            )
        );
        Assert.Equal(
            [("A", "a.shp", "city"), ("B", "", ""), ("C", "c.shp", "")],
            rows.Select(row => (row.Name, row.Input, row.Command))
        );
        Assert.Equal([KeyValuePair.Create("id-column", "GEOID")], rows[0].Flags);
        Assert.Contains("line 3", rows[1].Problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("name,size\nA,1\n", "column called input or result")]
    [InlineData("name,input\n", "no rows")]
    [InlineData("input,id_column,id-column\na,b,c\n", "two columns")]
    public void What_is_no_manifest_is_refused(string text, string phrase) =>
        Assert.Contains(
            phrase,
            Assert.Throws<InvalidInputException>(() => Manifest.Read(folder.Write("m.csv", text))).Message,
            StringComparison.Ordinal
        );
}
