using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Accounts for the columns that a reader never looked at. One could have changed the answer if it tells apart rows
/// that were taken together, as a year or a unit does. The rows that repeat any of the first keys show that.
/// </summary>
/// <param name="table">The pass that is watched.</param>
/// <param name="rows">Its cells.</param>
/// <param name="key">The columns that say what a row is about, such as a node and a class.</param>
/// <param name="where">The option that chooses rows.</param>
internal sealed class UnusedColumns(TableCursor table, Rows rows, int[] key, Remedy where)
{
    private const int KeysKept = 1000,
        MostLevels = 200;

    private readonly Dictionary<long, Row> firstRows = [];
    private readonly List<(Row First, Row Again)> repeats = [];
    private readonly Dictionary<int, HashSet<string>> levelsByName = table
        .Columns.Where(column =>
            ColumnNames.IsOneOf(table.Header[column], ColumnNames.Dimension) || IsTruth(table, column)
        )
        .Except(key)
        .ToDictionary(column => column, _ => new HashSet<string>());

    /// <summary>Whether the reader adds rows up. If not, it refuses those that disagree.</summary>
    public bool AreSummed { get; init; }

    /// <summary>Whether some rows came again, and no column shows why.</summary>
    public bool HasBareRepeats => repeats.Count > 0 && Dimensions().Count == 0;

    /// <summary>How to take one of the rows that repeat, if a column tells them apart.</summary>
    public Notice? Advice =>
        Dimensions() is [var (column, levels), ..]
            ? $"Its {table.Name(column)} has {List(levels, 6)}: take one as with {Choice(column, levels.First())}."
            : (Notice?)null;

    public void See()
    {
        long hash = 0;
        foreach (int column in key)
        {
            hash = (hash + rows.Keyed(column).Key) * 0x5851F42D4C957F2D;
            hash ^= hash >>> 32;
        }

        foreach (var (column, levels) in levelsByName)
        {
            _ = levels.Count > MostLevels || levels.GetAlternateLookup<ReadOnlySpan<char>>().Add(rows[column]);
        }

        if (!firstRows.TryGetValue(hash, out Row? first))
        {
            _ = firstRows.Count < KeysKept && firstRows.TryAdd(hash, rows.Keep());
        }
        else if (repeats.Count < 10 * KeysKept)
        {
            AddRepeat(first, rows.Keep());
        }
    }

    public void Account()
    {
        InputFile file = table.File;
        string[] unused = [.. table.Unread.Select(column => table.Header[column])];
        if (unused.Length > 0)
        {
            file.PassOver($"{(unused.Length > 1 ? "columns" : "column")} {List(unused, 40)}", "nothing asks for them");
        }

        if (AreSummed && Dimensions() is [var (best, _), ..] all)
        {
            file.Warn(
                $"rows that differ in {List(all.Select(one => table.Name(one.Column)))} were taken together. {Advice} "
                    + $"If adding them up is meant, say {Choice(best, ChosenRows.Any)}."
            );
        }
    }

    private void AddRepeat(Row first, Row row)
    {
        if (key.All(column => row[column] == first[column]))
        {
            repeats.Add((first, row));
        }
    }

    /// <summary>
    /// The unread columns with a few values that recur, unlike a measure, and that are never empty, unlike a flag.
    /// Those with a telling name come first, and then those that tell most rows apart.
    /// </summary>
    private List<(int Column, IReadOnlyCollection<string> Levels)> Dimensions()
    {
        Row[] seen = [.. firstRows.Values, .. repeats.Select(pair => pair.Again)];
        return
        [
            // networkx numbers parallel edges in a column "key".
            .. from column in table.Unread.Where(column => table.Header[column] != "key")
            let isNamed = levelsByName.ContainsKey(column)
            let apart = repeats.Count(pair => pair.First[column] != pair.Again[column])
            where apart > 0 || (isNamed && AreSummed)
            let levels = isNamed ? levelsByName[column] : [.. seen.Select(row => row[column])]
            where levels.Count is > 1 and <= MostLevels
            where isNamed || (!levels.Contains("") && levels.Count <= Math.Max(2, seen.Length / 2))
            orderby isNamed descending, apart descending, levels.Count
            select (column, (IReadOnlyCollection<string>)levels),
        ];
    }

    // In a table of all pairs, true and false may say which are edges.
    private static bool IsTruth(TableCursor table, int column) =>
        table.Filled(column).Any()
        && table.Filled(column).All(cell => cell.ToLowerInvariant() is "true" or "false" or "yes" or "no");

    private Remedy Choice(int column, string value) =>
        where.Set([.. table.Table.ChosenBy.Terms, $"{table.Key(column)}={value}"]);
}
