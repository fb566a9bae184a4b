using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Decides from the evidence whether the first row of an edge list is a header or an edge.</summary>
internal static class EdgeHeader
{
    public static (bool IsPresent, string Evidence) Find(
        TableFile table,
        ReadOptions options,
        Lazy<NodeIndex> listed
    )
    {
        if (table.StatedHeader is not null || table.CommentedHeader() is not null)
        {
            return (
                table.StatedHeader ?? false,
                !table.IsByHand ? "the format"
                : table.StatedHeader is null ? "a comment names the columns"
                : Choices.Asked
            );
        }

        Row first = table.Sample[0];
        string?[] asked = [options.SourceColumn, options.TargetColumn, options.WeightColumn];
        if (
            ColumnNames.FindEnds(first.Cells, ColumnNames.Ends) is not null
            || (table.HeaderIsShort && table.Sample[1].IsQuoted && !Numbers.Is(first[0]))
            || (ColumnNames.IsOneOf(first[0], ColumnNames.Id) && ColumnNames.Key(first[1]) == "class")
            || (first[0].Length == 0 && first.Filled > 1 && (first[1] == "0" || !Numbers.Is(first[1])))
            || asked.Any(name => name is not null && !Numbers.IsWhole(name) && ColumnNames.Find(first.Cells, name) >= 0)
        )
        {
            return (true, "usual names");
        }

        List<int> words = table.WordsAboveNumbers();
        if (
            first.Cells.Any(cell => ColumnNames.IsOneOf(cell, ColumnNames.Weight)) && words.Exists(column => column > 1)
        )
        {
            return (true, "a usual name above numbers");
        }

        // pandas names columns 0, 1, 2 when they have no names.
        bool counting = Numbers.CountFrom(0, first.Cells);
        if (
            (Numbers.Is(first[0]) || Numbers.Is(first[1]))
            && !(counting && table.Sample.Count > 1 && !Numbers.Is(table.Sample[1][0]))
        )
        {
            if (
                counting
                && table.Separator == ','
                && table.Sample.Skip(1).All(row => row[0] != "0" && row[1] != "0")
                && listed.Value.Count > 0
                && !listed.Value.Contains("0")
            )
            {
                table.File.Warn(
                    $"took {Quote(string.Join(',', first.Cells))} for an edge, though node 0 has no "
                        + $"class. If these are the column numbers of pandas, use {Option.Header.Set(true)}."
                );
            }

            return (false, "it holds numbers");
        }

        // Words above numbers in both columns need no search, unless the words could be stray ids.
        bool named = ColumnNames.FindEnds(first.Cells, ColumnNames.WeakEnds) is not null;
        if (named && words.Contains(0) && words.Contains(1))
        {
            return (true, "words above numbers");
        }

        if (Recurs(table, first) || listed.Value.Contains(first[0]) || listed.Value.Contains(first[1]))
        {
            return (false, "its ids are nodes elsewhere");
        }

        bool alike =
            table.Sample.Count == 1
            || table.Sample.Skip(1).Any(row => Shape(row[0]) == Shape(first[0]) && Shape(row[1]) == Shape(first[1]));
        if (words.Count > 0 || counting || (named && !alike))
        {
            return (true, "it is unlike the other rows");
        }

        string row = Quote(string.Join(' ', first.Cells));
        if (alike && !named && (table.Sample.Count == 1 || !Shape(first[0]).All(char.IsLetter) || first[0].Length == 1))
        {
            return (false, "it is like the other rows");
        }

        if (listed.Value.Count == 0)
        {
            throw table.File.Ambiguous(
                $"{row} could be a header or an edge",
                [("a header", [Option.Header.Set(true)]), ("an edge", [Option.Header.Set(false)])],
                first.Line
            );
        }

        table.File.Warn(
            $"took {row} for a header, as neither is a node elsewhere. If it is an edge, use "
                + $"{Option.Header.Set(false)}."
        );
        return (true, "neither name is a node elsewhere");
    }

    /// <summary>An id with each letter as A or a, and each run of digits as one 9.</summary>
    private static string Shape(string id) =>
        string.Concat(
            id.Where((c, at) => at == 0 || !char.IsDigit(c) || !char.IsDigit(id[at - 1]))
                .Select(c =>
                    char.IsDigit(c) ? '9'
                    : char.IsUpper(c) ? 'A'
                    : char.IsLetter(c) ? 'a'
                    : c
                )
        );

    private static bool Recurs(TableFile table, Row first)
    {
        using TableCursor rows = table.Read(headerRows: 1);
        while (rows.Read())
        {
            if (IsEnd(rows[0]) || IsEnd(rows[1]))
            {
                return true;
            }
        }

        return false;

        bool IsEnd(ReadOnlySpan<char> id) => id.SequenceEqual(first[0]) || id.SequenceEqual(first[1]);
    }
}
