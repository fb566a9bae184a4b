using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Finds further columns of nodes beside the two ends, as where each pupil names several friends.</summary>
internal static class ThirdEnds
{
    /// <exception cref="InvalidInputException">The table may well have several edges in a row.</exception>
    public static void Check(TableCursor rows, int source, int target, bool areNamed, Lazy<NodeIndex> listed)
    {
        HashSet<string> ends = [.. rows.Filled(source), .. rows.Filled(target).Select(Cells.Whole)];
        int[] rest = [.. rows.Columns.Except([source, target])];

        // Numbers may be weights, times or the edges' own ids, so they are nodes only in a table with a row a node.
        int roster = areNamed ? -1 : rest.Take(1).Append(source).Order().FirstOrDefault(IsRoster, -1);
        int[] others = Array.FindAll(rest, column =>
            IsInSeries(column)
                ? rows.Sample.Any(row => IsOtherNode(row, column))
                : (rows.Filled(column).Any(cell => !Numbers.IsMeant(cell)) || (roster >= 0 && IsVaried(column)))
                    && 5 * rows.Sample.Count(row => IsOtherNode(row, column)) > 4 * rows.Filled(column).Count()
        );
        if (others.Length == 0 || ColumnNames.AreNumbered(rows.Header))
        {
            return;
        }

        int from = others.Contains(roster) ? roster : source;
        Remedy[] wide = Reading(from, [.. others.Union([source, target]).Except([from]).Order()]);
        string names = List(others.Select(rows.Name));
        if (!areNamed)
        {
            throw rows.File.Ambiguous(
                $"it has nodes in {names} too",
                [("an edge to each node that a row names", wide), ("one edge a row", Reading(source, target))]
            );
        }

        rows.File.PassOver(names, "with more nodes", $"For an edge to each of those too, use {wide[1]}.");

        string Stem(int column) => ColumnNames.Key(rows.Header[column]).TrimEnd("0123456789".ToCharArray());

        bool IsOtherNode(Row row, int column) =>
            Cells.Whole(row[column]) is var cell
            && cell != row[source]
            && cell != row[target]
            && (ends.Contains(cell) || listed.Value.Contains(cell));

        bool IsVaried(int column) =>
            Stem(column) is not ("" or "unnamed")
            && column != ColumnNames.FindWeight(rows.Header)
            && 2 * rows.Filled(column).Distinct().Count() > rows.Filled(target).Distinct().Count();

        // Unlike the numbers of a tree's edges, a roster has every node or, with some absent, is followed by a series.
        bool IsRoster(int column) =>
            column <= source
            && NodeIndex.Of(rows.Filled(column)) is { } ids
            && (rest.Any(IsInSeries) || (rows.Table.SampleIsWhole ? ends.All(id => ids.Find(id) >= 0) : IsShort()));

        bool IsInSeries(int column) => Stem(target) is not "" && Stem(column) == Stem(target);

        bool IsShort() => rows.Table.CountRows() - 1 == listed.Value.Count;

        Remedy[] Reading(int start, params int[] targets) =>
            [Option.SourceColumn.Set(rows.Key(start)), Option.TargetColumn.Set([.. targets.Select(rows.Key)])];
    }
}
