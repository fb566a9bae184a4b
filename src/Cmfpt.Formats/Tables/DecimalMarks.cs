using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Settles the decimal mark of each column from its values, so that <c>1,234</c> is never guessed at.
/// </summary>
internal sealed class DecimalMarks(TableCursor reader)
{
    private const int RowsSearched = 200_000;
    private readonly DecimalMark[] marks = new DecimalMark[reader.Header.Count];
    private DecimalMark[]? proved;
    private bool[] hasSmallWhole = [],
        hasLargeWhole = [];

    public bool TryParse(int column, ReadOnlySpan<char> cell, out double value)
    {
        if (!cell.ContainsAny('.', ','))
        {
            return Numbers.TryParse(cell, DecimalMark.Point, out value);
        }

        if (marks[column] == DecimalMark.Auto && Numbers.Is(cell))
        {
            marks[column] = Numbers.Evidence(cell) is var mark and not DecimalMark.Auto ? mark : Settle(column, cell);
        }

        return Numbers.TryParse(cell, marks[column], out value)
            || (
                Numbers.Is(cell)
                    ? throw reader.Error(
                        $"{reader.Name(column)} holds {Quote(cell)}, but its decimal mark is a "
                            + $"{(marks[column] == DecimalMark.Comma ? "comma" : "point")}. Use one mark throughout."
                    )
                    : false
            );
    }

    /// <summary>
    /// The mark for a value such as <c>1.234</c> or <c>1,234</c>: that of its column, the options or the table.
    /// </summary>
    private DecimalMark Settle(int column, ReadOnlySpan<char> cell)
    {
        proved ??= Search();
        if (proved[column] != DecimalMark.Auto)
        {
            return proved[column];
        }

        // Formats that only programs write have a decimal point in every locale.
        if (!reader.Table.IsByHand && cell.Contains('.'))
        {
            return DecimalMark.Point;
        }

        if (reader.Table.Options.DecimalMark != DecimalMark.Auto)
        {
            return reader.Table.Options.DecimalMark;
        }

        if (
            proved.Where(mark => mark != DecimalMark.Auto).Distinct().ToArray() is [var only]
            && (only == DecimalMark.Point || reader.Table.Separator != ',')
        )
        {
            return only;
        }

        // Semicolons suggest a locale that groups with points, if the column also has whole numbers and none is ungrouped.
        bool doubtful =
            cell.Contains(',') || (reader.Table.Separator == ';' && hasSmallWhole[column] && !hasLargeWhole[column]);
        return doubtful
            ? throw reader.Error(
                $"{Quote(cell)} in {reader.Name(column)} could be a decimal or a number of thousands. Say which mark "
                    + $"is the decimal one with {Option.DecimalMark.Set(DecimalMark.Point)} or "
                    + $"{Option.DecimalMark.Set(DecimalMark.Comma)}."
            )
            : DecimalMark.Point;
    }

    private DecimalMark[] Search()
    {
        var found = new DecimalMark[marks.Length];
        (hasSmallWhole, hasLargeWhole) = (new bool[marks.Length], new bool[marks.Length]);
        using TableCursor rows = reader.Again();
        for (int count = 0; count < RowsSearched && rows.Read(); count++)
        {
            for (int column = 0; column < found.Length; column++)
            {
                if (found[column] == DecimalMark.Auto)
                {
                    found[column] = Numbers.Evidence(rows[column]);
                    (rows[column].Length > 3 ? hasLargeWhole : hasSmallWhole)[column] |= Numbers.IsWhole(rows[column]);
                }
            }
        }

        return found;
    }
}
