using System.Text.Json;
using Cmfpt.Formats;

namespace Cmfpt.Runner.Tests;

/// <summary>Files that pandas, DuckDB and Arrow wrote. The graphs in Fixtures/parquet are paths.</summary>
public sealed class ParquetTests
{
    private static readonly string Folder = Path.Combine(ReadingCases.Fixtures, "parquet");

    [Theory]
    [InlineData("parquet-list-column", 7.3333, 7.3333)]
    [InlineData("parquet-range-index", 7.3333, 19)]
    [InlineData("parquet-unused-column", 7.3333, 7.3333)]
    [InlineData("parquet-v2-booleans", 101.8333, 101.8333)]
    public void The_times_are_right(string name, double there, double back) =>
        HasTimes(ReadingCases.Run(name), there, back);

    [Fact]
    public void A_shared_prefix_is_counted_in_bytes() =>
        Assert.Equal(
            ["Autre", "Région nord", "Région sud"],
            ReadingCases.Run("parquet-delta-accents").Json.Strings("classes")
        );

    [Theory]
    [InlineData("bool", "True|False|False")]
    [InlineData("u32", "4294967295|2147483648|7")]
    [InlineData("i64", "-9223372036854775808|9223372036854775807|9007199254740993")]
    [InlineData("u64", "18446744073709551615|9223372036854775808|7")]
    [InlineData("f16", "0.7||65504")]
    [InlineData("f32", "0.7||16777216")]
    [InlineData("f64", "0.30000000000000004||-3")]
    [InlineData("d32", "-0.05|1.50|3")]
    [InlineData("dfix", "-0.000000000000000000000000000001|0.700000000000000000000000000000|0")]
    [InlineData("dbytes", "-0.1|25.5|1")]
    [InlineData("date", "1969-12-31|2020-01-01|9999-12-31")]
    [InlineData("tms", "00:00:00|01:00:00.5|23:59:59.999")]
    [InlineData("sms", "1969-12-31T23:59:59.999|2020-01-01|2020-01-01T00:00:10")]
    [InlineData("sns", "2020-01-01T00:00:00.000000001|1970-01-01|1969-12-31T23:59:59")]
    [InlineData("i96", "2020-01-01|1970-01-01T00:00:04.294967295|1970-01-01T00:00:04.294967296")]
    [InlineData("text", "Région nord|Région sud|")]
    [InlineData("bin", "ff01|fe01|a")]
    public void Values_do_not_change_in_any_encoding(string column, string values)
    {
        foreach (string name in (string[])["types-delta.parquet", "types-dictionary.parquet"])
        {
            using var table = TableReader.Open(Path.Combine(Folder, name));
            List<string> cells = [];
            while (table.Read())
            {
                cells.Add(table[table.Column(column)].ToString());
            }

            Assert.Equal(values, string.Join('|', cells));
        }
    }

    [Theory]
    [InlineData("e.csv --classes odd.parquet --class-column side", 7.3333, 7.3333)]
    [InlineData("e.csv --classes damaged.parquet --class-column side", 7.3333, 7.3333)]
    [InlineData("e.csv --classes default-index.parquet", 7.3333, 7.3333)]
    [InlineData("e.csv --classes falling-index.parquet", 12.5, 3.5)]
    [InlineData("edges.parquet --source-column 1 --target-column 2 --classes one.parquet", 7.3333, 7.3333)]
    [InlineData("map-default-index.parquet --classes odd.parquet --class-column side", 7.3333, 7.3333)]
    [InlineData("interleaved.parquet", 7.3333, 3.5)]
    public void Odd_columns_and_indexes_leave_the_times_right(string inputs, double there, double back) =>
        HasTimes(Run(inputs), there, back);

    [Fact]
    public void Lists_beside_ids_are_labels_as_in_json()
    {
        using var scratch = new ScratchFolder();
        string json = scratch.Write("c.json", """{"0":["A"],"1":["A"],"2":["A","B"],"3":["B"],"4":["B"],"5":["B"]}""");

        Assert.Equal(
            Run("e.csv", "--classes", json).Json.GetProperty("tau").GetRawText(),
            Run("e.csv --classes lists.parquet").Json.GetProperty("tau").GetRawText()
        );
    }

    [Fact]
    public void A_guess_beside_a_column_that_cannot_be_read_is_warned_of() =>
        Assert.Contains(
            "left out column \"tags\", which holds lists",
            Run("e.csv --classes odd.parquet").Succeeded().Error,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("e.csv --classes odd.parquet --class-column tags", "line 3: column \"tags\" holds lists")]
    [InlineData("e.csv --classes odd.parquet --class-column info", "column \"info\" holds nested values")]
    [InlineData("e.csv --classes damaged.parquet --class-column region", "\"region\" holds values that are damaged")]
    [InlineData("wkt.parquet", "the encoding \"WKT\"")]
    [InlineData("long-text.parquet", "1,024 MiB, the limit")]
    [InlineData("many-rows.parquet", "1,024 MiB, the limit")]
    public void A_refusal_names_its_cause(string inputs, string phrase) => Run(inputs).Refused(phrase);

    internal static void HasTimes(Outcome outcome, double there, double back)
    {
        JsonElement tau = outcome.Json.GetProperty("tau");

        Assert.Equal(2, tau.GetArrayLength());
        Assert.Equal(there, tau[0][1].GetDouble(), 1e-4);
        Assert.Equal(back, tau[1][0].GetDouble(), 1e-4);
    }

    private static Outcome Run(string inputs, params string[] more) =>
        Cli.Run([.. ShellWords.Of($"run {inputs} --permutations 0 --json", Folder), .. more]);
}
