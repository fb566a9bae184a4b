using System.Text;
using Cmfpt.Solvers;
using Sylvan.Data.Csv;

namespace Cmfpt.Formats.Tests;

public class TextRowsTests
{
    private static readonly string[] Pieces =
    [
        ",", ",", ",", "\n", "\n", "\r\n", "\r", "\"", "\"\"", "\"a,b\"", ",\"c\r\nd\",", ",\"e\"\"f\",", " ", "\t",
        "0", "7", "007", "123456789", "x", "é", "東", "😀", "\uFEFF", "#", "{", "}",
    ];

    [Fact]
    public void Cells_are_those_that_another_parser_finds()
    {
        // Quotes after a space are taken off too, which is a rule of our own.
        int compared = 0;
        foreach (string text in Texts(seed: 1, count: 3000).Select(text => text.Replace(' ', '\t')))
        {
            List<string> rows = RowsOf(text, ',', 1 << 10, threads: 1);
            if (!rows[^1].Contains("a quote opens here"))
            {
                Assert.Equal(BySylvan(text), rows.Select(row => row[(row.IndexOf('|') + 1)..]));
                compared++;
            }
        }

        Assert.InRange(compared, 1000, 3000);
    }

    [Theory]
    [InlineData(',')]
    [InlineData('\t')]
    [InlineData(' ')]
    public void Rows_lines_and_the_first_error_do_not_depend_on_blocks_or_threads(char separator) =>
        Assert.All(Texts(seed: 2, count: 150), text =>
        {
            List<string> whole = RowsOf(text, separator, 1 << 10, threads: 1);
            for (int readLength = 1; readLength < 8; readLength++)
            {
                Assert.Equal(whole, RowsOf(text, separator, readLength, threads: 1 + (readLength % 2)));
            }
        });

    [Fact]
    public void A_row_starts_on_the_line_after_those_in_quotes() =>
        Assert.Equal(
            ["1 a|a|b\nc", "3 \"|d\"|007", "4 e|e|=f", "5 \n|"],
            RowsOf("a,\"b\r\nc\"\r\n\"d\"\"\",=\"007\"\ne,'=f\n", ',', 2, threads: 2)
        );

    [Fact]
    public void The_rows_above_damage_come_before_its_error()
    {
        List<string> rows = RowsOf(string.Concat(Enumerable.Repeat("1,2\n", 99)) + "\0", ',', 4, threads: 2);
        Assert.Equal(100, rows.Count);
        Assert.Contains("neither text nor", rows[^1], StringComparison.Ordinal);
    }

    private static IEnumerable<string> Texts(int seed, int count)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(_ => "a" + string.Concat(random.GetItems(Pieces, random.Next(50))));
    }

    private static InputFile FileOf(string text, int threads) =>
        new("text", () => new Trickle(Encoding.UTF8.GetBytes(text)), _ => null, default) { Threads = threads };

    /// <summary>Each row as its line, first character and cells, and then any error.</summary>
    private static List<string> RowsOf(string text, char separator, int readLength, int threads)
    {
        List<string> found = [];
        using var rows = new TextRows(FileOf(text, threads), null, separator) { ReadLength = readLength };
        try
        {
            while (rows.Read())
            {
                string[] cells = rows.Keep().Cells;
                found.Add($"{rows.Line} {rows.Start}|{string.Join('|', cells)}");
                Assert.All(cells.Index(), cell => Assert.Equal(KeyedText.KeyOf(cell.Item), rows.Keyed(cell.Index).Key));
            }
        }
        catch (InvalidInputException error)
        {
            found.Add(error.Message);
        }

        return found;
    }

    private static IEnumerable<string> BySylvan(string text)
    {
        using TextReader clean = FileOf(text, threads: 1).OpenText(null);
        using var csv = CsvDataReader.Create(
            new StringReader($"header\n{clean.ReadToEnd()}\n"),
            new CsvDataReaderOptions { Delimiter = ',', CsvStyle = CsvStyle.Lax, Comment = '\0' }
        );
        while (csv.Read())
        {
            yield return string.Join(
                '|',
                Enumerable.Range(0, csv.RowFieldCount).Select(column => csv.GetFieldSpan(column).Trim().ToString())
            );
        }
    }

    /// <summary>Gives three bytes at a time, so that reads end inside characters.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(3, buffer.Length)]);
    }
}
