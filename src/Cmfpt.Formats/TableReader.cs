using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Streams the rows of a table: delimited or spaced text, a workbook, a dBase file or JSON records, gzipped or not.
/// Comments, blank rows, a title and repeats of the header are left out, and cells are trimmed.
/// </summary>
public sealed class TableReader : IDisposable
{
    private readonly Rows rows;
    private readonly long firstLine;
    private readonly DecimalMarks marks;
    private readonly string[] names;
    private readonly bool headerIsDistinct;
    private int rowsToSkip,
        repeatedHeaders;

    internal TableReader(TableFile table, Rows rows, string[]? header, int headerRows, long firstLine)
    {
        (Table, this.rows, this.firstLine, HeaderRows, rowsToSkip) = (table, rows, firstLine, headerRows, headerRows);
        HasHeader = header is not null;
        int width = table.Sample.Take(2).Max(row => row.Cells.Length);
        names = header ?? [.. Enumerable.Range(1, width).Select(number => Digits(number))];

        // A row of data could well equal a header that is made of numbers, or of one word.
        headerIsDistinct = headerRows > 0 && table.IsByHand && names.Length > 1 && !names.All(name => Numbers.Is(name));
        marks = new DecimalMarks(this);
    }

    /// <summary>The names of the columns; their numbers from 1 if there is no header.</summary>
    public IReadOnlyList<string> Header => names;

    /// <summary>The line on which the current row starts, from 1; the row number in a file that is not text.</summary>
    public long Line => rows.Line;

    internal TableFile Table { get; }

    internal bool HasHeader { get; }

    internal int HeaderRows { get; }

    /// <summary>The number of cells in the current row.</summary>
    internal int Width => rows.Count;

    /// <summary>The first rows of data.</summary>
    internal IEnumerable<Row> Sample => Table.Sample.Skip(HeaderRows);

    /// <summary>The lines that were left out as comments although they have the shape of a row.</summary>
    internal (long First, int Count) Doubtful { get; private set; }

    /// <summary>
    /// A cell of the current row, valid until the next is read. It is empty past the end of a short row.
    /// </summary>
    public ReadOnlySpan<char> this[int column] => rows[column];

    /// <summary>
    /// Opens the table at <paramref name="path"/>, or standard input for <c>-</c>. It has a header unless the options
    /// say not.
    /// </summary>
    /// <exception cref="InvalidInputException">The file is missing, empty or no table.</exception>
    public static TableReader Open(
        string path,
        TableOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Open(InputFile.At(path, cancellationToken), options);

    /// <summary>Moves to the next row.</summary>
    /// <exception cref="InvalidInputException">
    /// The file is damaged, or the row has more cells than the table has columns.
    /// </exception>
    public bool Read()
    {
        while (rows.Read())
        {
            Table.File.Cancellation.ThrowIfCancellationRequested();
            if (rows.IsMarked && !(Table.MarksAreData && TableFile.IsTag(rows[0])))
            {
                if (rows.Count == names.Length && TableFile.IsTag(rows[0]) && (Line > firstLine || !HasHeader))
                {
                    Doubtful = (Doubtful.Count == 0 ? Line : Doubtful.First, Doubtful.Count + 1);
                }
            }
            else if (Line < firstLine || rows.IsBlank)
            {
                continue;
            }
            else if (rowsToSkip > 0)
            {
                rowsToSkip--;
            }
            else if (RepeatsHeader())
            {
                repeatedHeaders++;
            }
            else
            {
                CheckWidth();
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The column with the first of these names that the table has, or −1. Case and punctuation do not count.
    /// </summary>
    public int Find(params ReadOnlySpan<string> names) => HasHeader ? ColumnNames.Find(this.names, names) : -1;

    /// <summary>The column with this name, or with this number from 1.</summary>
    /// <exception cref="InvalidInputException">There is no such column, or there are two.</exception>
    public int Column(string name)
    {
        int column = Find(name);
        if (column >= 0 && Array.LastIndexOf(names, names[column]) != column)
        {
            throw Table.File.Error(
                $"two columns are called {Quote(names[column])}. Give the number of the one you mean."
            );
        }

        return column >= 0 ? column
            : Numbers.TryWhole(name, out long number) && number >= 1 && number <= names.Length ? (int)number - 1
            : throw Table.File.Error(
                $"there is no column {Quote(name)}. "
                    + (
                        HasHeader
                            ? $"The columns are {List(names.Where(other => other.Length > 0), 40)}."
                            : $"The file has no header, so give a number from 1 to {Digits(names.Length)}."
                    )
            );
    }

    /// <summary>
    /// A cell as a finite number. It may have a decimal comma, grouped digits or a percent sign (75% is 0.75).
    /// </summary>
    /// <exception cref="InvalidInputException">The cell is no number, or could be read as two different ones.</exception>
    public double Number(int column) =>
        TryNumber(column, out double value)
            ? value
            : throw Error(
                $"{Name(column)} {(this[column].IsEmpty ? "is empty" : $"holds {Quote(this[column])}")}, "
                    + "where a number is needed. Correct it or remove the row."
            );

    /// <summary>An error that names the file and the current line before <paramref name="message"/>.</summary>
    public InvalidInputException Error(string message) => Table.File.Error(message, Line);

    /// <inheritdoc/>
    public void Dispose() => rows.Dispose();

    internal static TableReader Open(InputFile file, TableOptions? options = null)
    {
        TableFile table = TableFiles.Open(file, options ?? new());
        return table.Read(table.StatedHeader == false || table.CommentedHeader() is not null ? 0 : 1);
    }

    internal bool TryNumber(int column, out double value)
    {
        ReadOnlySpan<char> cell = this[column];
        if (cell.Length <= 15 && Numbers.TryWhole(cell, out long whole))
        {
            value = whole;
            return true;
        }

        return marks.TryParse(column, cell, out value);
    }

    /// <summary>A column as messages call it.</summary>
    internal string Name(int column) =>
        HasHeader && column < names.Length && names[column].Length > 0
            ? $"column {Quote(names[column])}"
            : $"column {Digits(column + 1)}";

    /// <summary>Another pass over the same rows.</summary>
    internal TableReader Again() => Table.Read(HeaderRows);

    /// <summary>Warns of the lines that were left out and may have been data.</summary>
    internal void WarnOfSkippedLines(List<string> warnings)
    {
        if (Table.Title.Count > 0 && !HasHeader)
        {
            warnings.Add(
                $"{Table.File.Name}: skipped {Counted(Table.Title.Count, "line")} at the top as a title, "
                    + $"starting {Quote(string.Join(' ', Table.Title[0].Cells).Trim())}."
            );
        }

        if (repeatedHeaders > 0)
        {
            warnings.Add($"{Table.File.Name}: skipped {Counted(repeatedHeaders, "repeat")} of the header.");
        }

        if (Doubtful.Count > 0)
        {
            warnings.Add(
                $"{Table.File.Name}: skipped {Counted(Doubtful.Count, "line")} starting with # or % as comments, the "
                    + $"first being line {Digits(Doubtful.First)}. If those are ids, put them in double quotes."
            );
        }
    }

    private bool RepeatsHeader()
    {
        int same = 0;
        while (same < names.Length && headerIsDistinct && rows[same].SequenceEqual(names[same]))
        {
            same++;
        }

        return same == names.Length && rows.Start == Table.Sample[0].Start;
    }

    // Without a mark for an empty cell, a short row of spaced text could not say which cell it lacks.
    private void CheckWidth()
    {
        if (rows.HasTextFrom(names.Length) || (Table.Separator == ' ' && rows.Count > 1 && rows.Count < names.Length))
        {
            throw Error(
                $"the row has {Counted(rows.Count, "field")}, where the table has {Digits(names.Length)}. "
                    + $"Put double quotes around a value that holds {Table.Kind}, and start a line that is not data with #."
            );
        }
    }
}
