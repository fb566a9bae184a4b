using System.Text.RegularExpressions;

namespace Cmfpt.Formats;

/// <summary>Tells which columns of a table of points hold coordinates, and which may hold ids.</summary>
internal sealed partial class PointColumns
{
    private const string Before = "((cell|point|centroid|center|centre|coords?|pos|global|local) ?)?",
        After = "( ?(coord|cent|pos|loc|global|[uµμ]m|px).*)?";

    private readonly TableCursor rows;

    public PointColumns(TableCursor rows, PointTable source, ReadOptions options)
    {
        (this.rows, X, Y) = (rows, rows.Column(source.Columns[0]), rows.Column(source.Columns[1]));
        if (X == Y)
        {
            throw rows.Table.File.Error($"{Option.Points} names {rows.Name(X)} twice. Give one column for each axis.");
        }

        Class = options is { HasOtherTable: false, ClassColumn: { } name } ? rows.Column(name) : -1;
        int[] taken = options.HasOtherTable ? [] : [Class, .. options.AmountColumns.Select(one => rows.Find(one))];
        Places = [X, Y, .. rows.Columns.Except([X, Y, .. taken]).Where(column => IsPlace(rows, column))];
        Z = Places.Skip(2).FirstOrDefault(column => Depth().IsMatch(Degrees.Words(rows.Header[column])), -1);
        Others = [.. rows.Columns.Except([.. Places, .. taken])];
        var likely = Others.Where(column => IdRank(column) < 3 || options.HasOtherTable).Where(Differs).OrderBy(IdRank);
        Ids =
            options.GraphIdColumn is { } id ? [rows.Column(id)]
            : source.HasIndex ? [.. likely.Where(_ => options.HasOtherTable).Prepend(0).Distinct()]
            : [.. likely];
    }

    public int X { get; }

    public int Y { get; }

    /// <summary>A third coordinate, or −1.</summary>
    public int Z { get; }

    /// <summary>The column of classes if that is known yet, or −1.</summary>
    public int Class { get; }

    /// <summary>X, Y and any other coordinates.</summary>
    public int[] Places { get; }

    /// <summary>Those that are no coordinates, and that no option asks for.</summary>
    public int[] Others { get; }

    /// <summary>Those that may hold the ids, the likeliest first. Another table may match any name.</summary>
    public int[] Ids { get; }

    /// <summary>Whether two columns have the names of coordinates, and fractions, which no ids have.</summary>
    public static bool AreAmong(TableCursor rows) =>
        rows.Columns.Count(at => rows.Filled(at).Any(cell => Numbers.IsFraction(cell)) && IsPlace(rows, at)) > 1;

    private static bool IsPlace(TableCursor rows, int column) =>
        rows.Header[column] is var name
        && rows.IsNumeric(column)
        && (
            Axis().IsMatch(Degrees.Words(name))
            || Depth().IsMatch(Degrees.Words(name))
            || Degrees.IsLatitude(name)
            || Degrees.IsLongitude(name)
        );

    private int IdRank(int column) =>
        !rows.HasHeader ? 3
        : ColumnNames.IsOneOf(rows.Header[column], ColumnNames.Id) && ColumnNames.Key(rows.Header[column]) != "fid" ? 0
        : Id().IsMatch(Degrees.Words(rows.Header[column])) ? 1
        : column == 0 && ColumnNames.Key(rows.Header[0]) is "" or "unnamed0" ? 2
        : 3;

    private bool Differs(int column) =>
        (rows.Header[column].Length > 0 || column == 0)
        && !rows.Sample.Any(row => Numbers.IsFraction(row[column]) || Cells.IsRefused(row[column]))
        && NodeIndex.Of(rows.Sample.Where(row => Numbers.Is(row[X])).Select(row => row[column])) is not null;

    [GeneratedRegex($"^{Before}[xy]{After}$|^(east|north)ing$")]
    private static partial Regex Axis();

    [GeneratedRegex($@"^{Before}z{After}$|(centroid|position|location) z\b")]
    private static partial Regex Depth();

    [GeneratedRegex(@"(\b|cell|object|point|tree|stem|spot|grid|grd|f)id$|^(barcode|tag)$")]
    private static partial Regex Id();
}
