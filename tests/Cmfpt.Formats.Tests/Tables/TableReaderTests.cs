namespace Cmfpt.Formats.Tests;

public sealed class TableReaderTests : ReaderTest
{
    [Fact]
    public void Rows_carry_the_line_on_which_they_start()
    {
        const string Text = "My table\n\n# remark\nid,note\n1,\"two\nlines, \"\"quoted\"\"\"\n\n2,5\" disk\nid,note\n3";
        using var table = TableReader.Open(Folder.Write("table.csv", Text));
        List<string> rows = [];
        while (table.Read())
        {
            rows.Add($"{table.Line}:{table[table.Column("ID")]}:{table[1]}");
        }

        Assert.Equal(["id", "note"], table.Header);
        Assert.Equal(["5:1:two\nlines, \"quoted\"", "8:2:5\" disk", "10:3:"], rows);
    }

    [Fact]
    public void Quoted_line_breaks_survive_the_ends_of_buffers()
    {
        string text =
            "id,note\r\n" + string.Concat(Enumerable.Range(0, 20_000).Select(row => $"{row},\"x\r\n\"\"{row}\"\r\n"));
        using var table = TableReader.Open(Folder.Write("table.csv", text));
        int count = 0;
        for (; table.Read(); count++)
        {
            Assert.Equal((2 + (2 * count), $"x\n\"{count}"), ((int)table.Line, table[1].ToString()));
        }

        Assert.Equal(20_000, count);
    }

    [Theory]
    [InlineData(',', "75.60%|1e-3|+2|$5", "0.756|0.001|2|5")]
    [InlineData(';', "1,5|1,234|7", "1.5|1.234|7")]
    [InlineData(';', "1.234|2.345,5", "1234|2345.5")]
    [InlineData(';', "1.234|0.125", "1.234|0.125")]
    [InlineData(';', "1 234,5|12,5 %", "1234.5|0.125")]
    [InlineData(',', "\"1,234\"|\"1,234,567\"", "1234|1234567")]
    [InlineData(',', "1.234|12", "1.234|12")]
    public void The_decimal_mark_comes_from_the_whole_column(char separator, string cells, string expected) =>
        Assert.Equal(
            expected.Split('|').Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)),
            Column(separator, cells)
        );

    [Theory]
    [InlineData(',', "\"1,234\"|12", "TableOptions.DecimalMark")]
    [InlineData(';', "1.234|12", "TableOptions.DecimalMark")]
    [InlineData(';', "1,5|2.5", "one mark")]
    [InlineData(';', "1,2,3", "where a number is needed")]
    [InlineData(',', "1|1,5", "3 fields")]
    [InlineData(',', "1|\"2|3|4", "line 3: a quote opens")]
    [InlineData(',', "1|\"2|3|\"4\"", "line 3: a quote opens")]
    public void A_value_that_could_be_misread_is_refused(char separator, string cells, string phrase) =>
        Refused(() => Column(separator, cells), "table.csv, line", phrase);

    [Fact]
    public void The_decimal_mark_can_be_named()
    {
        Assert.Equal([1234, 12], Column(';', "1.234|12", DecimalMark.Comma));
        Assert.Equal([1.234, 12], Column(';', "1.234|12", DecimalMark.Point));
    }

    [Fact]
    public void A_workbook_gives_its_one_table_or_asks_for_the_sheet()
    {
        const string Path = "a b\nb c\n",
            Table = "|Households\n|node|low|high\n|a|1.234|2\n|b|3|'1.200\n|c|5|'0,5";
        ReadOptions one = new()
        {
            CountsPath = Folder.Write("one.xlsx", Samples.Workbook(("Notes", "About this file"), ("Data", Table))),
        };
        Assert.Equal("a=1.234/2 b=3/1200 c=5/0.5", Classes(Read(Path, one)));
        ReadOptions two = new()
        {
            ClassesPath = Folder.Write(
                "two.xlsx",
                Samples.Workbook(("2019", "id|class\na|1\nb|1"), ("2020", "id|class\na|1\nb|2"))
            ),
        };
        Refused(() => Read(Path, two), "ClassTable.Sheet", "2019, 2020");
        Assert.Equal("a=1 b=2 c=", Classes(Read(Path, two with { ClassTable = new() { Sheet = "2020" } })));
    }

    [Fact]
    public void A_hidden_sheet_is_warned_of_unless_a_sheet_is_named()
    {
        byte[] book = Samples.Workbook((".old", "id|class\na|1\nb|1"), ("new", "id|class\na|1\nb|2"));
        ReadOptions options = new() { ClassesPath = Folder.Write("book.xlsx", book) };

        Warned(Read("a b\n", options), "sheet \".old\", which is hidden");
        Assert.Empty(Read("a b\n", options with { ClassTable = new() { Sheet = "new" } }).Warnings);
    }

    private List<double> Column(char separator, string cells, DecimalMark mark = DecimalMark.Auto)
    {
        string text = string.Concat(
            cells
                .Split('|')
                .Prepend("value")
                .Select((cell, row) => $"{(row == 0 ? "id" : $"n{row}")}{separator}{cell}\n")
        );
        using var table = TableReader.Open(Folder.Write("table.csv", text), new() { DecimalMark = mark });
        List<double> values = [];
        while (table.Read())
        {
            values.Add(table.Number(1));
        }

        return values;
    }
}
