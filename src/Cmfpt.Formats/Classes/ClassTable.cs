namespace Cmfpt.Formats;

/// <summary>Finds the header of a table of nodes.</summary>
internal static class ClassTable
{
    /// <summary>How many rows of names stand above the data: 0, 1, or 2 in a census export.</summary>
    public static int HeaderRows(TableFile table, ReadOptions options, Func<string, bool> isNode)
    {
        if (table.Sample.Count == 0 || table.StatedHeader == false || table.CommentedHeader() is not null)
        {
            return 0;
        }

        if (table.StatedHeader is null && !HasHeader(table, options, isNode))
        {
            return 0;
        }

        // The second row of a census export describes the columns in words; spreadsheets have units or subheadings there.
        List<Row> rows = table.Sample;
        return
            rows.Count > 2
            && !rows[1].Cells.Any(cell => Numbers.Is(cell) || isNode(cell))
            && (
                ColumnNames.Key(rows[0][0]) == "geoid" && !rows[1][0].Any(char.IsDigit)
                || rows[1]
                    .Cells.Index()
                    .Count(cell =>
                        cell.Item.Any(char.IsLetter)
                        && cell.Item is not ("NA" or "NaN")
                        && TableFile.IsNumeric(rows.Skip(2), cell.Index)
                    ) > 1
            )
            ? 2
            : 1;
    }

    /// <summary>The ids in the likeliest column of a table, as evidence on how to read the graph.</summary>
    public static NodeIndex ListedIds(TableFile? table, ReadOptions options)
    {
        var ids = new NodeIndex();
        if (table is { HasIds: true, Sample.Count: > 0 })
        {
            using TableCursor rows = table.Read(HeaderRows(table, options, _ => false));
            int column = options.IdColumn is { } asked ? rows.Column(asked) : DefaultIdColumn(rows);

            // With no graph to match, the index of a data frame is likelier to hold the ids than its first counts are.
            bool hasIndex = !table.IsByHand && rows.Header[0].Length == 0;
            column = hasIndex && options.IdColumn is null && MayBeCounts(rows, column, options) ? 0 : column;
            while (rows.Read())
            {
                ids.Expect(rows, column);
                KeyedText id = rows.Keyed(column);
                ids.Add(options.IdPrefix is null ? id : CensusIds.Prefix(id.Text, options.IdPrefix));
            }
        }

        return ids;
    }

    public static int DefaultIdColumn(TableCursor rows) =>
        rows.Find(ColumnNames.Id.AsSpan(..^1)) is >= 0 and int named ? named
        : rows.Header is ["", _, _, ..] && rows.Sample.All(row => row[0].Length < 8 && Numbers.IsWhole(row[0])) ? 1
        : 0;

    /// <summary>Whether counts are wanted, and a column has numbers that are no long codes of one length.</summary>
    public static bool MayBeCounts(TableCursor rows, int column, ReadOptions options) =>
        options.CountsPath is not null
        && !ColumnNames.IsOneOf(rows.Header[column], ColumnNames.Id)
        && rows.IsNumeric(column)
        && rows.Sample.Select(row => Numbers.IsWhole(row[column]) ? row[column].Length : 0).Distinct().ToArray()
            is not [> 4];

    private static bool HasHeader(TableFile table, ReadOptions options, Func<string, bool> isNode)
    {
        Row first = table.Sample[0];
        string?[] asked =
        [
            options.IdColumn,
            options.ClassColumn,
            options.ValueColumn,
            options.GroupColumn,
            .. options.CountColumns,
            .. options.LargestOf,
        ];
        if (
            asked.Any(name => name is not null && !Numbers.IsWhole(name) && ColumnNames.Find(first.Cells, name) >= 0)
            || (first[0].Length == 0 && first.Filled > 0)
        )
        {
            return true;
        }

        if (
            isNode(first[0])
            && !(
                first.Cells is ["0", "1", ..]
                && table.Sample.Count > 1
                && table.Sample[1][0] == "0"
                && options.CountsPath is null
            )
        )
        {
            return ColumnNames.IsOneOf(first[0], ColumnNames.Id)
                && (
                    ColumnNames.IsOneOf(first[1], ColumnNames.Class)
                    || table.WordsAboveNumbers().Count > 0
                    || table.Sample.Skip(1).Any(row => row[0] == first[0])
                );
        }

        if (
            ColumnNames.AreUsual(first.Cells)
            || table.WordsAboveNumbers().Exists(column => first[column].Length > 0)
            || isNode(first[0])
        )
        {
            return true;
        }

        // The row is a header or a node outside the graph, so a wrong guess here changes no node's class.
        return !first.Cells.Any(cell => Numbers.Is(cell) || isNode(cell))
            && !table.Sample.Skip(1).Any(row => row[1] == first[1] && first[1].Length > 0)
            && !(first.Cells.Length == 1 && table.Sample.Skip(1).Any(row => row[0] == first[0]));
    }
}
