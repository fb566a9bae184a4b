namespace Cmfpt.Formats;

/// <summary>A table whose first rows have been looked at, to tell comments and a title from the rest.</summary>
internal sealed class TableFile
{
    private const int SampleRows = 1000,
        SampleCells = 200_000,
        FewestRows = 12,
        MostTitleRows = 30;
    private readonly Func<Rows> open;

    public TableFile(InputFile file, TableOptions options, string kind, Func<Rows> open, bool byHand = true)
    {
        (File, Options, Kind, this.open, IsByHand) = (file, options, kind, open, byHand);
        StatedHeader = byHand ? options.Header : true;
        List<Row> rows = ReadSample();

        // Hashtags are ids, not comments, if they also stand further along a row or start every row.
        MarksAreData =
            rows.Exists(row => !row.IsMarked && IsTag(row[1]))
            || rows.Exists(row => IsTag(row[0]) && IsTag(row[1]))
            || (
                rows.Count(row => !row.IsMarked) <= 1
                && rows.Count(row => row.IsMarked && IsTag(row[0]) && row.Filled > 1) > 1
            );
        Comments = [.. rows.TakeWhile(IsComment)];
        Sample = [.. rows.Where(row => !IsComment(row))];
        int title = byHand ? TitleLength() : 0;

        // A header that is said to be there is the last line of what looks like a title, if data follows at once.
        bool endsInHeader =
            StatedHeader == true
            && title > 0
            && LooksLikeData(title)
            && Sample[title - 1].Cells.Length >= Sample[title].Cells.Length;
        Title = Sample[..(endsInHeader ? title - 1 : title)];
        Sample.RemoveRange(0, Title.Count);
    }

    public InputFile File { get; }

    public TableOptions Options { get; }

    /// <summary>How the table is stored, for the summary.</summary>
    public string Kind { get; }

    /// <summary>Whether people may have typed or edited the table, as with text and workbooks.</summary>
    public bool IsByHand { get; }

    /// <summary>The separator of a text table, else NUL.</summary>
    public char Separator { get; init; }

    /// <summary>False where rows stand for nodes by their position alone.</summary>
    public bool HasIds { get; init; } = true;

    /// <summary>Whether a node may have several rows, one for each of its labels.</summary>
    public bool IsMultiLabel { get; set; }

    /// <summary>The terms by which rows were chosen, and their columns.</summary>
    public (IReadOnlyList<string> Terms, int[] Columns) ChosenBy { get; private init; } = ([], []);

    /// <summary>The first rows below the title, without comments and blank rows.</summary>
    public List<Row> Sample { get; }

    public bool SampleIsWhole { get; private set; }

    /// <summary>The comments above the first row.</summary>
    public List<Row> Comments { get; }

    public List<Row> Title { get; }

    public bool MarksAreData { get; set; }

    /// <summary>Whether the first row is a header, if the options or the format say.</summary>
    public bool? StatedHeader { get; }

    /// <summary>Whether the first row is one cell short, as R writes a header above row names.</summary>
    public bool HeaderIsShort =>
        Sample.Count > 1
        && (Sample[0].Cells.Length > 1 || Sample[0].IsQuoted)
        && Sample.Skip(1).All(row => row.Cells.Length == Sample[0].Cells.Length + 1 && row.Cells[^1].Length > 0)
        && (Sample[1].IsQuoted || !ColumnNames.AreUsual(Sample[0].Cells));

    /// <summary>A table that another parser has made, whose first row holds the names of its columns.</summary>
    public static TableFile Listed(InputFile file, string kind, IEnumerable<Row> rows, bool hasIds = true) =>
        new(file, new(), kind, () => new ListedRows(rows), byHand: false) { HasIds = hasIds };

    /// <summary>The same table with fewer rows.</summary>
    public TableFile Narrowed(Func<Rows, Rows> choose, (IReadOnlyList<string>, int[]) chosenBy) =>
        new(File, Options, Kind, () => choose(open()), IsByHand)
        {
            Separator = Separator,
            HasIds = HasIds,
            IsMultiLabel = IsMultiLabel,
            ChosenBy = chosenBy,
        };

    /// <summary>Whether the first row is a header, where options refer to these columns by name or number.</summary>
    public bool HasHeaderFor(IEnumerable<string> columns) =>
        StatedHeader
        ?? CommentedHeader() is null && (columns.Any(name => !Numbers.IsWhole(name)) || WordsAboveNumbers().Count > 0);

    public static bool IsTag(ReadOnlySpan<char> cell) =>
        cell is ['#' or '%', var next, ..] && char.IsLetterOrDigit(next);

    /// <summary>The columns where a row has a word or nothing, and the rows below have numbers.</summary>
    public List<int> WordsAboveNumbers(int row = 0) =>
        [
            .. Enumerable
                .Range(0, Sample.Count > row + 1 ? Sample[row].Cells.Length : 0)
                .Where(column => !Numbers.Is(Sample[row][column]) && IsNumeric(Sample.Skip(row + 1), column)),
        ];

    /// <summary>Whether most of the filled cells of a column are numbers.</summary>
    public static bool IsNumeric(IEnumerable<Row> rows, int column) =>
        rows.Where(row => row[column].Length > 0).Take(100).Sum(row => Numbers.Is(row[column]) ? 1 : -1) > 0;

    /// <summary>Whether a column numbers its rows, from 0 or 1.</summary>
    public static bool CountsUp(IReadOnlyList<Row> rows, int column) =>
        rows.Count > 2
        && rows[0][column] is ['0' or '1'] first
        && Numbers.CountFrom(first[0] - '0', rows.Select(row => row[column]));

    /// <summary>
    /// The last comment as a header (<c># source target</c>), if it has the usual names and the right width.
    /// </summary>
    public string[]? CommentedHeader()
    {
        if (Comments is [] || Sample is [] || StatedHeader is not null || ColumnNames.AreUsual(Sample[0].Cells))
        {
            return null;
        }

        string[] cells = [Comments[^1][0].TrimStart('#', '%').Trim(), .. Comments[^1].Cells[1..]];
        cells = cells[0].Length == 0 && cells.Length > Sample[0].Cells.Length ? cells[1..] : cells;
        return
            cells.Length == Sample[0].Cells.Length
            && (ColumnNames.AreUsual(cells) || ColumnNames.FindEnds(cells, ColumnNames.WeakEnds) is not null)
            ? cells
            : null;
    }

    /// <summary>Starts a pass over the rows below <paramref name="headerRows"/> rows of names.</summary>
    public TableCursor Read(int headerRows)
    {
        if (Sample.Count == 0)
        {
            throw File.Error("it is empty: no rows were read. Check that the export finished.");
        }

        string[]? names =
            headerRows == 0 ? CommentedHeader()
            : HeaderIsShort ? ["", .. Sample[0].Cells]
            : Sample[0].Cells;
        if (
            headerRows == 2
            && Sample[1].Cells.Index().Any(cell => cell.Item.Length > 0 && Sample[0][cell.Index].Length == 0)
        )
        {
            // The first row only groups the columns.
            names = [.. Sample[1].Cells.Select((name, column) => name.Length > 0 ? name : Sample[0][column])];
        }

        if (headerRows == 1 && StatedHeader == true && Separator == ' ' && Sample.Count > 1)
        {
            // A first line that is only to be skipped may have more words than there are columns.
            names = names![..Math.Min(names.Length, Sample.Skip(1).Max(row => row.Cells.Length))];
        }

        if (Sample[0].Cells.Length > Limits.Columns)
        {
            throw File.Error(
                $"it has more than {Wording.Count(Limits.Columns, "column")}, the limit. Use an edge list.",
                Sample[0].Line
            );
        }

        var numbers = Enumerable.Range(1, Sample.Take(2).Max(row => row.Cells.Length)).Select(at => Phrases.Digits(at));
        return new TableCursor(this, open(), names ?? [.. numbers], headerRows) { HasHeader = names is not null };
    }

    /// <summary>Every row as it is stored.</summary>
    public IEnumerable<Row> AllRows()
    {
        using Rows rows = open();
        while (rows.Read())
        {
            yield return rows.Keep();
        }
    }

    /// <summary>The number of rows, a header included.</summary>
    public long CountRows()
    {
        long count = SampleIsWhole ? Sample.Count : 0;
        using TableCursor? rows = SampleIsWhole ? null : Read(0);
        while (rows?.Read() == true)
        {
            count++;
        }

        return count;
    }

    private bool IsComment(Row row) =>
        (row.IsMarked && !(MarksAreData && IsTag(row[0])))
        || (row.Line == 1 && row[0] is "sep=" or ['s', 'e', 'p', '=', _]);

    private List<Row> ReadSample()
    {
        List<Row> sample = [];
        using Rows rows = open();
        for (int cells = 0, plain = 0; plain < FewestRows || (plain < SampleRows && cells < SampleCells);)
        {
            if (!rows.Read())
            {
                SampleIsWhole = true;
                break;
            }

            if (!rows.IsBlank && (!rows.IsMarked || IsTag(rows[0]) || sample.Count < SampleRows))
            {
                sample.Add(rows.Keep());
                cells += rows.Count;
                plain += rows.IsMarked && !IsTag(rows[0]) ? 0 : 1;
            }
        }

        return sample;
    }

    /// <summary>
    /// Leading rows are a title if they are unlike the data, and do not fit it or stand above the usual names.
    /// </summary>
    private int TitleLength()
    {
        if (Sample.Count < 2)
        {
            return 0;
        }

        int width = Sample[Sample.Count / 2].Cells.Length,
            misfits = 0;
        bool wide = 2 * Sample.Count(row => row.Filled > 1) >= Math.Min(Sample.Count, 4);
        for (int index = 0; index < Math.Min(MostTitleRows, Sample.Count - 1); index++)
        {
            Row row = Sample[index],
                next = Sample[index + 1];
            int spare = next.Cells.Length - row.Cells.Length;
            if (
                row.Filled > 1
                && (spare is 0 or 1 || Kind != "spaces")
                && ColumnNames.AreUsual(row.Cells)
                && (index == misfits || row.Cells.Count(IsUsualName) > 1)
            )
            {
                return index;
            }

            bool headerFollows =
                next.Cells.Any(IsUsualName) || WordsAboveNumbers(index + 1).Exists(at => Cells.Word(next[at]) is null);
            // pandas and R leave the corner above the ids blank.
            bool isCornered = row[0].Length == 0 && row.Filled == width - 1 && !headerFollows;
            if (
                isCornered
                || LooksLikeData(index)
                || (spare == 1 && (row.Filled > 1 || row.IsQuoted) && !headerFollows)
            )
            {
                break;
            }

            bool misfit =
                row.Filled == 1 || (row.Cells.Length != width && (Kind == "spaces" || (spare > 0 && headerFollows)));
            misfits += index == misfits && wide && misfit ? 1 : 0;
        }

        return misfits;
    }

    private static bool IsUsualName(string cell) =>
        ColumnNames.IsOneOf(cell, ColumnNames.Id)
        || ColumnNames.IsOneOf(cell, ColumnNames.Class)
        || Array.Exists(ColumnNames.Ends, ends =>
            ColumnNames.Key(cell) == ends.Source || ColumnNames.Key(cell) == ends.Target
        );

    private bool LooksLikeData(int index) =>
        Sample[index][0] is var first
        && first.Length > 0
        && (
            Sample[index].Cells.All(cell => cell.Length == 0 || Numbers.Is(cell))
            || Sample
                .Skip(index + 1)
                .Any(row => row.Cells.Length == Sample[^1].Cells.Length && (row[0] == first || row[1] == first))
        );
}
