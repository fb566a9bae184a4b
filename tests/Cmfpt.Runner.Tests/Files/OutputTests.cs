using System.Text;

namespace Cmfpt.Runner.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData("=A1", "'=A1")]
    [InlineData("\t@A1", "\"'\t@A1\"")]
    [InlineData("x;=A1", "\"x;=A1\"")]
    [InlineData("-1+2", "'-1+2")]
    [InlineData("-1.5", "-1.5")]
    public void Csv_text_is_quoted_and_is_never_a_formula(string text, string field)
    {
        using var stream = new MemoryStream();

        new CsvColumns<string>()
            .Text("a", row => row)
            .Number("b", _ => double.NaN)
            .Number("c", _ => double.PositiveInfinity)
            .Number("d", _ => 0.1)
            .Write(stream, [text], () => 1, default);

        Assert.Equal($"a,b,c,d\n{field},,Inf,0.1\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_long_table_keeps_its_order_on_any_threads(int threads)
    {
        using var stream = new MemoryStream();
        var rows = Enumerable.Range(0, 900_000);
        static string Label(int row) => row % 100_000 == 7 ? new string('é', 400_000) : "";

        new CsvColumns<int>().Text("a", Label).Number("b", row => row).Write(stream, rows, () => threads, default);

        string expected = "a,b\n" + string.Concat(rows.Select(row => $"{Label(row)},{row}\n"));
        Assert.True(Encoding.UTF8.GetBytes(expected).AsSpan().SequenceEqual(stream.ToArray()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Files_written_at_once_keep_their_order_and_go_if_either_fails(int threads)
    {
        var context = new CommandContext([], TextWriter.Null, TextWriter.Null, Screen.None, default);
        context.Threads = threads;
        using (var folder = new OutputFolder(work.PathOf("."), context))
        {
            folder.WriteBoth(one => one.Write("b", _ => { }), other => other.Write("a", _ => { }), isLarge: true);
            Assert.Equal(["b", "a"], folder.Names);
            Assert.Throws<IOException>(() =>
                folder.WriteBoth(_ => { }, other => other.Write("c", _ => throw new IOException()), isLarge: true)
            );
        }

        Assert.Empty(work.Names("."));
    }

    [Fact]
    public void A_full_disk_at_the_second_file_leaves_the_first_as_it_was()
    {
        work.Write("first.txt", "old");
        var output = new CommandOutput(
            "test",
            _ => { },
            _ => { },
            folder =>
            {
                folder.WriteText("first.txt", writer => writer.Write("new"));
                folder.Write("second.txt", _ => throw new IOException("No space left on device"));
            }
        );
        var context = new CommandContext([], TextWriter.Null, TextWriter.Null, Screen.None, default);

        var failure = Assert.Throws<IOException>(() => output.Publish(context, work.PathOf("."), printJson: false));

        Assert.Contains("second.txt: No space left", failure.Message, StringComparison.Ordinal);
        Assert.Equal(["first.txt"], work.Names("."));
        Assert.Equal("old", File.ReadAllText(work.PathOf("first.txt")));
    }

    [Fact]
    public void What_a_killed_run_staged_is_cleared_by_the_next()
    {
        string leftover = work.Write($".nodes.csv.{Guid.NewGuid():N}.part", "half");
        File.SetLastWriteTimeUtc(leftover, DateTime.UtcNow.AddDays(-1));

        Cli.Run(["run", .. Workspace.Karate, "--out", work.PathOf(".")]).Succeeded();

        Assert.False(File.Exists(leftover));
    }

    [Fact]
    public void Columns_line_up_whatever_the_script()
    {
        using var writer = new StringWriter { NewLine = "\n" };

        new TextPage(writer, 80).Table(
            null,
            ["name", "n"],
            [
                ["東京", "1"],
                ["e\u0301", "22"],
                ["a\nb", "3"],
            ]
        );

        Assert.Equal("  name       n\n  東京       1\n  e\u0301         22\n  a\\u000Ab   3\n", writer.ToString());
    }
}
