using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Chooses the columns that hold the ends of an edge. A row may have several targets, if asked.</summary>
internal static class EdgeEnds
{
    private static readonly string[] EdgeNumbers = ["", "unnamed0", "id", "edge", "edgeid", "index", "objectid", "fid"];

    /// <summary>As asked, else by their names, else the first two unless the values speak for two others.</summary>
    /// <param name="rows">The table.</param>
    /// <param name="options">The flags.</param>
    /// <param name="listed">
    /// The ids in the class table; null for a contact list, whose first column is the time.
    /// </param>
    public static (int Source, int[] Targets) Choose(
        TableCursor rows,
        ReadOptions options,
        Lazy<NodeIndex>? listed
    )
    {
        InputFile file = rows.File;
        int first = listed is null ? 1 : 0;
        if (rows.Header.Count < first + 2)
        {
            throw file.Error(
                $"it has {Wording.Count(rows.Header.Count, "column")}, too few for a list of "
                    + $"{(first == 0 ? "edges" : "contacts")}. Name the separator with {Option.Separator}, or the "
                    + $"format with {Option.Format}.",
                rows.Table.Sample[0].Line
            );
        }

        if (rows.HeaderRows > 0 && rows.Table.HeaderIsShort && !rows.Sample.First().IsQuoted)
        {
            throw file.Error(
                "the header has one name fewer than the rows have fields. Name every column.",
                rows.Table.Sample[0].Line
            );
        }

        first = rows.Header.Count > 2 && ColumnNames.IsOneOf(rows.Header[0], ColumnNames.Time) ? 1 : first;
        bool isAsked = (options.SourceColumn ?? options.TargetColumn) is not null;
        var named = rows.HasHeader ? ColumnNames.FindEnds(rows.Header) : null;
        named ??= (rows.Header.Count, rows.Find("weight", "weights", "count", "flow", "value")) switch
        {
            (3, 0) => (1, 2),
            (3, 1) when !rows.IsNumeric(0) || rows.Find("weight") == 1 => (0, 2),
            _ => null,
        };
        int start = IsNumbered(rows, first) ? first + 1 : first;
        var usual = named ?? (start, start + 1);
        bool isSaid = isAsked || (options.Format == GraphFormat.Edges && rows.Header.Count == 3 && !rows.HasHeader);
        var (source, target) =
            named is not null || isSaid || listed is null || rows.Header.Count < start + 3
                ? usual
                : new EndEvidence(rows, usual, listed).Choose();
        string evidence =
            named is not null ? "their names"
            : (source, target) == usual ? "their place"
            : "the ids that they share";
        if (named is null && ColumnNames.IsSource(rows.Header[target]) && ColumnNames.IsTarget(rows.Header[source]))
        {
            (source, target, evidence) = (target, source, "their names");
        }

        if (
            options.TargetColumn is null
            && rows.HasHeader
            && ColumnNames.Key(rows.Header[target]) is "weight" or "class"
        )
        {
            throw file.Error(
                $"its columns are {List(rows.Header)}, which do not look like the two ends of an edge. Give the edge "
                    + $"list first, or name the ends with {Option.SourceColumn} and {Option.TargetColumn}."
            );
        }

        source = options.SourceColumn is { } from ? rows.Column(from) : source;
        int[] targets = options.TargetColumn is { } to
            ? Array.ConvertAll(rows.Find(to) < 0 ? to.Split(',', StringSplitOptions.TrimEntries) : [to], rows.Column)
            : [target];
        if (!isAsked && listed is not null && rows.Header.Count > 2)
        {
            ThirdEnds.Check(rows, source, target, areNamed: named is not null, listed);
        }

        file.Chose(
            "ends",
            $"{rows.Name(source)} to {List(targets.Select(rows.Name))}",
            isAsked ? Choices.Asked : evidence,
            "--source-column, --target-column"
        );
        return !targets.Contains(source)
            ? (source, targets)
            : throw file.Error(
                $"both ends of each edge would come from {rows.Name(source)}. Set both {Option.SourceColumn} and "
                    + $"{Option.TargetColumn}."
            );
    }

    /// <summary>Whether the first column has a name that tools give to row numbers, and holds such.</summary>
    private static bool IsNumbered(TableCursor rows, int first) =>
        rows.HasHeader
        && rows.Header.Count > first + 2
        && (ColumnNames.IsOneOf(rows.Header[0], EdgeNumbers) || (rows.Header[0], rows.Header[1]) is ("X", not "Y"))
        && rows.Sample.All(row => Numbers.IsWhole(row[0]))
        && (rows.Header[0].Length == 0 || NodeIndex.Of(rows.Sample.Select(row => row[0])) is not null);
}
