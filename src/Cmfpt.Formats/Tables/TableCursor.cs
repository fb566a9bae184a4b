using System.Runtime.CompilerServices;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>One pass over the rows of data in a table.</summary>
internal sealed class TableCursor(TableFile table, Rows rows, string[] names, int headerRows) : IDisposable
{
    private readonly long firstLine = table.Sample[0].Line;
    private readonly char firstStart = table.Sample[0].Start;
    private readonly bool[] isRead = new bool[names.Length];

    // A row of data could well equal a header that is made of numbers, or of one word.
    private readonly bool headerIsDistinct =
        headerRows > 0 && table.IsByHand && names.Length > 1 && !names.All(name => Numbers.Is(name));
    private int headersSkipped,
        repeatedHeaders;

    // The lines that were left out as comments although they have the shape of a row.
    private (long First, int Count) doubtful;

    public IReadOnlyList<string> Header => names;

    public long Line => rows.Line;

    public TableFile Table { get; } = table;

    public InputFile File => Table.File;

    public IEnumerable<int> Columns => Enumerable.Range(0, names.Length);

    public bool HasHeader { get; init; }

    public int HeaderRows { get; } = headerRows;

    /// <summary>The number of cells in the current row.</summary>
    public int Width => rows.Count;

    /// <summary>The first rows of data.</summary>
    public IEnumerable<Row> Sample => Table.Sample.Skip(HeaderRows);

    /// <summary>What watches this pass, if it is the one that takes the data.</summary>
    public UnusedColumns? Unused { get; private set; }

    /// <summary>The columns with a name or any text, of which no cell was asked for.</summary>
    public IEnumerable<int> Unread =>
        Columns
            .Except(Table.ChosenBy.Columns)
            .Where(column => !isRead[column] && (HasHeader ? names[column].Length > 0 : Filled(column).Any()));

    private DecimalMarks Marks => field ??= new(this);

    public ReadOnlySpan<char> this[int column] => Taken(column, rows[column]);

    /// <summary>A cell with its key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KeyedText Keyed(int column)
    {
        KeyedText cell = rows.Keyed(column);
        _ = Taken(column, cell.Text);
        return cell;
    }

    /// <inheritdoc cref="Rows.Stored"/>
    public double? Stored(int column)
    {
        _ = Taken(column, []);
        return rows.Stored(column);
    }

    /// <inheritdoc cref="Rows.KeysAhead"/>
    public int KeysAhead(int column, Span<long> keys) => rows.KeysAhead(column, keys);

    /// <summary>The cells of a column that are not empty, in the first rows.</summary>
    public IEnumerable<string> Filled(int column) => Sample.Select(row => row[column]).Where(cell => cell.Length > 0);

    public bool IsNumeric(int column) => TableFile.IsNumeric(Sample, column);

    public bool CountsUp(int column) => TableFile.CountsUp([.. Sample], column);

    /// <summary>A cell of a column that is only looked at, and so is never refused.</summary>
    public ReadOnlySpan<char> Peek(int column) => rows[column];

    /// <inheritdoc cref="Peek"/>
    public KeyedText PeekKeyed(int column) => rows.Keyed(column);

    /// <summary>Has the columns that go unread accounted for, at the end of this pass.</summary>
    public void Watch(int[] key, Remedy where, bool areSummed) =>
        Unused = new(this, rows, [.. key, .. Table.ChosenBy.Columns], where) { AreSummed = areSummed };

    public bool Read()
    {
        while (rows.Read())
        {
            File.Cancellation.ThrowIfCancellationRequested();
            if (rows.IsMarked && !(Table.MarksAreData && TableFile.IsTag(rows[0])))
            {
                if (rows.Count == names.Length && TableFile.IsTag(rows[0]) && (Line > firstLine || !HasHeader))
                {
                    doubtful = (doubtful.Count == 0 ? Line : doubtful.First, doubtful.Count + 1);
                }
            }
            else if (Line < firstLine || rows.IsBlank)
            {
                continue;
            }
            else if (headersSkipped < HeaderRows)
            {
                headersSkipped++;
            }
            else if (rows.Start == firstStart && RepeatsHeader())
            {
                repeatedHeaders++;
            }
            else
            {
                if (rows.Count != names.Length)
                {
                    CheckWidth();
                }

                Unused?.See();
                return true;
            }
        }

        Unused?.Account();
        return false;
    }

    public int Find(params ReadOnlySpan<string> wanted) => HasHeader ? ColumnNames.Find(names, wanted) : -1;

    public int Column(string name)
    {
        int column = Find(name);
        if (column >= 0 && Array.LastIndexOf(names, names[column]) != column)
        {
            throw File.Error($"two columns are called {Quote(names[column])}. Give the number of the one you mean.");
        }

        return column >= 0 ? column
            : Numbers.TryWhole(name, out long number) && number >= 1 && number <= names.Length ? (int)number - 1
            : throw File.Error(
                $"there is no column {Quote(name)}. "
                    + (
                        HasHeader
                            ? $"The columns are {List(names.Where(other => other.Length > 0), 40)}."
                            : $"The file has no header, so give a number from 1 to {Digits(names.Length)}."
                    )
            );
    }

    public double Number(int column) =>
        TryNumber(column, out double value)
            ? value
            : throw Error(
                $"{Name(column)} {(this[column].IsEmpty ? "is empty" : $"holds {Quote(this[column])}")}, "
                    + "where a number is needed. Correct it or remove the row."
            );

    public InvalidInputException Error(Notice message) => File.Error(message, Line);

    /// <summary>The error for a row that disagrees with an earlier one.</summary>
    public InvalidInputException Clash(Notice message) => Error($"{message}{After(Unused?.Advice)}");

    public void Dispose() => rows.Dispose();

    public bool TryNumber(int column, out double value) => TryNumber(column, Keyed(column), out value);

    /// <summary>Parses a part of a cell, by the decimal mark of its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNumber(int column, KeyedText cell, out double value)
    {
        value = cell.Whole;
        return cell.Whole >= 0 || Marks.TryParse(column, cell.Text, out value);
    }

    /// <summary>A column as messages call it.</summary>
    public string Name(int column) =>
        HasHeader && column < names.Length && names[column].Length > 0
            ? $"column {Quote(names[column])}"
            : $"column {Digits(column + 1)}";

    /// <summary>A column as an option takes it: by its name if that finds it, and else by its number.</summary>
    public string Key(int column) =>
        HasHeader
        && Find(names[column]) == column
        && names[column] is [_, ..] name
        && !name.Contains(',')
        && names.Count(name.Equals) == 1
            ? name
            : Digits(column + 1);

    /// <summary>Another pass over the same rows.</summary>
    public TableCursor Again() => Table.Read(HeaderRows);

    /// <summary>Warns of the lines that were left out and may have been data.</summary>
    public void WarnOfSkippedLines()
    {
        if (Table.Title.Count > 0 && !HasHeader)
        {
            File.Warn(
                $"skipped {Wording.Count(Table.Title.Count, "line")} at the top as a title, "
                    + $"starting {Quote(string.Join(' ', Table.Title[0].Cells).Trim())}."
            );
        }

        if (repeatedHeaders > 0)
        {
            File.Warn($"skipped {Wording.Count(repeatedHeaders, "repeat")} of the header.");
        }

        if (doubtful.Count > 0)
        {
            File.Warn(
                $"skipped {Wording.Count(doubtful.Count, "line")} starting with # or % as comments, "
                    + $"the first being line {Digits(doubtful.First)}. If those are ids, put them in double quotes."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Taken(int column, ReadOnlySpan<char> cell)
    {
        if ((uint)column < isRead.Length)
        {
            isRead[column] = true;
        }

        return Cells.IsRefused(cell) ? throw Refusal(column, cell) : cell;
    }

    private InvalidInputException Refusal(int column, ReadOnlySpan<char> cell) =>
        Error($"{Name(column)} holds {cell[1..].ToString()}. Save it with one plain value a row.");

    private bool RepeatsHeader()
    {
        int same = 0;
        while (same < names.Length && headerIsDistinct && rows[same].SequenceEqual(names[same]))
        {
            same++;
        }

        return same == names.Length;
    }

    // Without a mark for an empty cell, a short row of spaced text could not say which cell it lacks.
    private void CheckWidth()
    {
        if (rows.HasTextFrom(names.Length) || (Table.Separator == ' ' && rows.Count > 1 && rows.Count < names.Length))
        {
            throw Error(
                $"the row has {Wording.Count(rows.Count, "field")}, where the table has {Digits(names.Length)}. Put "
                    + $"double quotes around a value that holds {Table.Kind}, and start a line that is not data with #."
            );
        }
    }
}
