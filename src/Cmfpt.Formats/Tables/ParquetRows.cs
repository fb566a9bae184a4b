using ParquetSharp;

namespace Cmfpt.Formats;

/// <summary>A pass over a Parquet file. A column is decoded only as far as its cells are asked for.</summary>
/// <param name="parquet">The file.</param>
/// <param name="columns">The name of each column, and the values in each of its rows.</param>
/// <param name="spreads">Whether a row is repeated for each of the values in its second column.</param>
internal sealed class ParquetRows(
    ParquetFile parquet,
    List<(string Name, IEnumerable<string[]> Rows)> columns,
    bool spreads
) : Rows
{
    private readonly IEnumerator<string[]>[] cursors = [.. columns.Select(column => column.Rows.GetEnumerator())];
    private readonly long[] lines = new long[columns.Count];
    private readonly long last = parquet.Reader.FileMetaData.NumRows;
    private int label = -1;

    public override bool Read()
    {
        Count = columns.Count;
        bool stays = label < 0 || (spreads && Line > 0 && label + 1 < Values(1).Length);
        (Line, label) = stays ? (Line, label + 1) : (Line + 1, 0);
        return Line <= last;
    }

    public override void Dispose() => Array.ForEach(cursors, cursor => cursor.Dispose());

    protected override ReadOnlySpan<char> Cell(int column) =>
        Line == 0 ? columns[column].Name
        : spreads && column == 1 ? Values(1)[label]
        : Values(column) is [var only] ? only
        : Cells.Refused("lists of several values");

    private string[] Values(int column)
    {
        try
        {
            for (; lines[column] < Line; lines[column]++)
            {
                _ = cursors[column].MoveNext() ? 0 : throw new InvalidDataException("Rows are missing");
            }
        }
        catch (Exception error) when (error is ParquetException or InvalidDataException)
        {
            const string Cause = "values that are damaged, encrypted or packed in an unknown way";
            string name = Phrases.Quote(columns[column].Name);
            parquet.File.PassOver($"column {name}", $"which holds {Cause}", "If it is needed, export it again.");
            cursors[column].Dispose();
            cursors[column] = Enumerable.Repeat(new[] { Cells.Refused(Cause) }, int.MaxValue).GetEnumerator();
            return Values(column);
        }

        return cursors[column].Current;
    }
}
