using System.Buffers;
using System.Text;
using Cmfpt.Formats;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>
/// The columns of a CSV file, each a name and its value in a row. The fields are those of RFC 4180, which pandas and R
/// read as they are, and which a spreadsheet will not run.
/// </summary>
internal sealed class CsvColumns<TRow>
{
    private readonly List<Column> columns = [];

    /// <summary>Text that a spreadsheet would take for a formula gets an apostrophe before it.</summary>
    public CsvColumns<TRow> Text(string name, Func<TRow, string?> of)
    {
        columns.Add(new(name, of, null));
        return this;
    }

    public CsvColumns<TRow> Texts(IEnumerable<(string Name, Func<TRow, string?> Of)> texts) =>
        texts.Aggregate(this, (csv, text) => csv.Text(text.Name, text.Of));

    public CsvColumns<TRow> Number(string name, Func<TRow, double> of)
    {
        columns.Add(new(name, null, of));
        return this;
    }

    /// <summary>A column for each of the items.</summary>
    public CsvColumns<TRow> Numbers<T>(IEnumerable<T> items, Func<T, string> name, Func<TRow, T, double> of) =>
        items.Aggregate(this, (csv, item) => csv.Number(name(item), row => of(row, item)));

    /// <summary>Two columns: the value, and its standard error under the name with _se.</summary>
    public CsvColumns<TRow> Estimate(string name, Func<TRow, Estimate> of) =>
        Number(name, row => of(row).Value).Number(name + "_se", row => of(row).StandardError);

    /// <summary>Writes UTF-8. The columns of a long table are evaluated on several threads.</summary>
    public void Write(Stream stream, IEnumerable<TRow> rows, Func<int> threads, CancellationToken cancellation)
    {
        string header = string.Join(',', columns.Select(column => TidyWriter.Field(column.Name)));
        stream.Write(Encoding.UTF8.GetBytes(header + "\n"));
        RowWriter.Write(stream, rows, columns.Count, Format, threads, cancellation);
    }

    /// <summary>The shortest digits that give the same double back. Undefined is empty, and infinity is Inf.</summary>
    private static int WriteNumber(double value, Span<byte> text) =>
        double.IsFinite(value) ? ShortestDouble.Write(value, text)
        : double.IsNaN(value) ? 0
        : Encoding.UTF8.GetBytes(value > 0 ? "Inf" : "-Inf", text);

    private void Format(TRow[] rows, IBufferWriter<byte> output)
    {
        Span<byte> room = [];
        int used = 0;
        foreach (TRow row in rows)
        {
            foreach (Column column in columns)
            {
                string? field = column.Text is null ? null : TidyWriter.Field(column.Text(row) ?? "");

                // A char takes up to three bytes.
                int most = field is null ? ShortestDouble.Room : (3 * field.Length) + 1;
                if (room.Length - used < most)
                {
                    output.Advance(used);
                    room = output.GetSpan(most);
                    used = 0;
                }

                used += field is null
                    ? WriteNumber(column.Number!(row), room[used..])
                    : Encoding.UTF8.GetBytes(field, room[used..]);
                room[used++] = (byte)',';
            }

            room[used - 1] = (byte)'\n';
        }

        output.Advance(used);
    }

    private sealed record Column(string Name, Func<TRow, string?>? Text, Func<TRow, double>? Number);
}
