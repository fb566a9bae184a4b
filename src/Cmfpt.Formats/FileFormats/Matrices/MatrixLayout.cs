namespace Cmfpt.Formats;

/// <summary>Whether a matrix in a table has names above its columns and before its rows.</summary>
internal readonly record struct MatrixLayout(bool HasHeader, bool HasLabels, int Size)
{
    // No edge list has this many columns of bare numbers.
    private const int SurelyMatrix = 8;

    public static MatrixLayout Of(TableFile table)
    {
        List<Row> rows = table.Sample;
        Row first = rows[0];
        int width = rows[Math.Min(1, rows.Count - 1)].Cells.Length;
        width -= rows.TrueForAll(row => row[width - 1].Length == 0) ? 1 : 0;
        bool wordsBefore = rows.Skip(1).Any(row => !IsEntry(row[0])),
            wordsAbove = !first.Cells.Skip(1).All(IsEntry);

        // A blank corner may also start a blank diagonal. The cells beside it are then seldom all different.
        bool corner = first[0].Length == 0
            ? wordsBefore || rows is [_, { Cells: [_, not "", ..] }, ..]
                || NodeIndex.Of(first.Cells.Take(width).Skip(1)) is not null
            : !IsEntry(first[0]) && first.Filled >= width - 1 && !wordsBefore;
        if (table.StatedHeader ?? (wordsAbove || corner || table.HeaderIsShort))
        {
            bool labels = wordsBefore || table.HeaderIsShort || first[0].Length == 0
                || NamesRecurAsRows(table) || table.CountRows() == width;
            return new(true, labels, width - (labels ? 1 : 0));
        }

        // Numbers are ids if they all differ and the matrix is square only without them. pandas counts from 0.
        bool counts = Numbers.CountFrom(0, first.Cells.Take(width));
        bool above =
                table.StatedHeader is null
                && (counts || (width > 4 && AreIds(first.Cells.Take(width))))
                && table.CountRows() == width + 1,
            before = wordsBefore || (width > 5 && AreIds(rows.Select(row => row[0])) && table.CountRows() == width - 1);
        return new(above, before, width - (before ? 1 : 0));

        static bool AreIds(IEnumerable<string> cells) =>
            cells.All(cell => Numbers.IsWhole(cell)) && NodeIndex.Of(cells) is not null;
    }

    /// <summary>
    /// Whether a table is a matrix and not a list of edges. A small one that could be either is refused.
    /// </summary>
    public static bool IsMatrix(TableFile table)
    {
        List<Row> rows = table.Sample;
        if (NamesRecurAsRows(table))
        {
            return true;
        }

        if (
            rows.Count > 2
            && rows.Skip(1).All(row => row.Cells.SkipLast(1).All(IsEntry) && !IsEntry(row.Cells[^1]))
            && rows[0].Cells.Intersect(rows.Skip(1).Select(row => row.Cells[^1])).Count() > 1
        )
        {
            throw table.File.Error("it is a matrix whose ids stand in the last column. Make that the first column.");
        }

        if (
            rows.Count < 2
            || rows[1].Cells.Length < 3
            || ColumnNames.FindEnds(rows[0].Cells, ColumnNames.Ends) is not null
            || table.CommentedHeader() is not null
            || EdgeListReader.KonectKind(table) is not null
            || (rows[1].Cells.Length < SurelyMatrix && rows.Count > SurelyMatrix)
            || Math.Min(Lead(1), Lead(2)) < 0
        )
        {
            return false;
        }

        var (header, labels, size) = Of(table);
        string[][] body =
        [
            .. rows.Skip(header ? 1 : 0)
                .Select(row => Enumerable.Range(labels ? 1 : 0, size).Select(column => row[column]).ToArray()),
        ];
        bool numeric = body.Take(20).All(row => row.All(IsEntry));
        bool square = table.SampleIsWhole ? body.Length == size : body.Length <= size;
        if (size >= SurelyMatrix)
        {
            return square || (numeric && !header && Math.Min(Lead(1), Lead(2)) > 0);
        }

        if (
            !square
            || !numeric
            || size < 3
            || (size == 3 && header && ColumnNames.FindEnds(rows[0].Cells, ColumnNames.WeakEnds) is not null && !labels)
        )
        {
            return false;
        }

        IEnumerable<int> all = Enumerable.Range(0, size);
        bool hollow = all.All(row => IsZero(body[row][row]));
        bool symmetric = all.All(row => all.All(column => body[row][column] == body[column][row]));
        bool telling = hollow || symmetric;
        bool fractions = body.Any(row => Numbers.IsFraction(row[0]) || Numbers.IsFraction(row[1]));
        if (fractions || (hollow && symmetric) || (telling && (size > 3 || labels)))
        {
            return true;
        }

        bool oddAsEdges = body.Any(row => IsZero(row[2])) || body.DistinctBy(row => (row[0], row[1])).Count() < size;
        return telling || (size > 3 && !header) || (oddAsEdges && body.Any(row => row[0] == row[1]))
            ? throw table.File.Ambiguous(
                "it could be a square matrix or a list of edges",
                [
                    ("a matrix", [Option.Format.Set(GraphFormat.Matrix)]),
                    ("a list of edges", [Option.Format.Set(GraphFormat.Edges)]),
                ]
            )
            : false;

        // By how many the numbers of a column outnumber its words.
        int Lead(int column) =>
            rows.Skip(1).Sum(row => Cells.Word(row[column]) is double.NaN ? 0 : IsEntry(row[column]) ? 1 : -1);
    }

    /// <summary>An id as R or pandas may respell it above a column: New York as New.York, or 12 as 12.0.</summary>
    public static string Spelt(string id) => Numbers.Is(id) ? Cells.Whole(id) : ColumnNames.Key(id);

    /// <summary>
    /// Whether rows start with names from the first row and go on with numbers. Most do so, or else all differ.
    /// </summary>
    private static bool NamesRecurAsRows(TableFile table)
    {
        List<Row> rows = table.Sample;
        string[] above = rows[0].Cells[(table.HeaderIsShort ? 0 : 1)..],
            before = [.. rows.Skip(1).Select(row => row[0])];
        int shared = above.Select(Spelt).Intersect(before.Select(Spelt)).Count(name => name.Length > 0);

        // pandas numbers the rows and the few columns of a bare list of edges alike.
        bool areNumbered = Numbers.CountFrom(0, above);
        return shared > 1
            && rows[1].Cells.Length > 2
            && (table.HeaderIsShort || !IsEntry(rows[0][0]) || rows[0][0].Length == 0)
            && rows.Skip(1).All(row => IsEntry(row[1]))
            && !(areNumbered && above.Length < Math.Min(4, before.Length) && rows[0][0].Length == 0)
            && (3 * shared >= 2 * before.Length || (!areNumbered && NodeIndex.Of(before) is not null));
    }

    private static bool IsEntry(string cell) => Numbers.Is(cell) || Cells.Word(cell) is not null;

    private static bool IsZero(string cell) => Cells.Word(cell) is 0 or double.NaN || Numbers.Value(cell) == 0;
}
