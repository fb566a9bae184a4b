using System.Globalization;
using Cmfpt.Formats;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>
/// The columns of a CSV file, each a name and its value in a row. The fields are those of RFC 4180, which pandas and R
/// read as they are, and which a spreadsheet will not run.
/// </summary>
internal sealed class CsvColumns<TRow>
{
    private readonly List<(string Name, Action<TextWriter, TRow> Write)> columns = [];

    /// <summary>Text that a spreadsheet would take for a formula gets an apostrophe before it.</summary>
    public CsvColumns<TRow> Text(string name, Func<TRow, string?> of)
    {
        columns.Add((name, (writer, row) => writer.Write(TidyWriter.Field(of(row) ?? ""))));
        return this;
    }

    public CsvColumns<TRow> Texts(IEnumerable<(string Name, Func<TRow, string?> Of)> texts) =>
        texts.Aggregate(this, (csv, text) => csv.Text(text.Name, text.Of));

    public CsvColumns<TRow> Number(string name, Func<TRow, double> of)
    {
        columns.Add((name, (writer, row) => WriteNumber(writer, of(row))));
        return this;
    }

    /// <summary>A column for each of the items.</summary>
    public CsvColumns<TRow> Numbers<T>(IEnumerable<T> items, Func<T, string> name, Func<TRow, T, double> of) =>
        items.Aggregate(this, (csv, item) => csv.Number(name(item), row => of(row, item)));

    /// <summary>Two columns: the value, and its standard error under the name with _se.</summary>
    public CsvColumns<TRow> Estimate(string name, Func<TRow, Estimate> of) =>
        Number(name, row => of(row).Value).Number(name + "_se", row => of(row).StandardError);

    public void Write(TextWriter writer, IEnumerable<TRow> rows, CancellationToken cancellation)
    {
        writer.Write(string.Join(',', columns.Select(column => TidyWriter.Field(column.Name))) + "\n");
        foreach (TRow row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < columns.Count; column++)
            {
                columns[column].Write(writer, row);
                writer.Write(column < columns.Count - 1 ? ',' : '\n');
            }
        }
    }

    /// <summary>The shortest digits that give the same double back. Undefined is empty, and infinity is Inf.</summary>
    private static void WriteNumber(TextWriter writer, double value)
    {
        if (double.IsInfinity(value))
        {
            writer.Write(value > 0 ? "Inf" : "-Inf");
        }
        else if (!double.IsNaN(value))
        {
            Span<char> digits = stackalloc char[32];
            value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            writer.Write(digits[..length]);
        }
    }
}
