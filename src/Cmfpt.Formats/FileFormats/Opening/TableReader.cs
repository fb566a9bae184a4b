using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// Streams the rows of a table: delimited or spaced text, a workbook, a dBase file or JSON records, gzipped or not.
/// Comments, blank rows, a title and repeats of the header are left out, and cells are trimmed.
/// </summary>
public sealed class TableReader : IDisposable
{
    private readonly TableCursor rows;

    private TableReader(TableCursor rows) => this.rows = rows;

    /// <summary>The names of the columns; their numbers from 1 if there is no header.</summary>
    public IReadOnlyList<string> Header => rows.Header;

    /// <summary>The line on which the current row starts, from 1; the row number in a file that is not text.</summary>
    public long Line => rows.Line;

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
    ) => new(TableFiles.Read(InputFile.At(path, cancellationToken), options));

    /// <summary>Moves to the next row.</summary>
    /// <exception cref="InvalidInputException">
    /// The file is damaged, or the row has more cells than the table has columns.
    /// </exception>
    public bool Read() => rows.Read();

    /// <summary>
    /// The column with the first of these names that the table has, or −1. Case and punctuation do not count.
    /// </summary>
    public int Find(params ReadOnlySpan<string> names) => rows.Find(names);

    /// <summary>The column with this name, or with this number from 1.</summary>
    /// <exception cref="InvalidInputException">There is no such column, or there are two.</exception>
    public int Column(string name) => rows.Column(name);

    /// <summary>
    /// A cell as a finite number. It may have a decimal comma, grouped digits or a percent sign (75% is 0.75).
    /// </summary>
    /// <exception cref="InvalidInputException">The cell is no number, or could be read as two different ones.</exception>
    public double Number(int column) => rows.Number(column);

    /// <summary>An error that names the file and the current line before <paramref name="message"/>.</summary>
    public InvalidInputException Error(string message) => rows.Error(message);

    /// <inheritdoc/>
    public void Dispose() => rows.Dispose();
}
