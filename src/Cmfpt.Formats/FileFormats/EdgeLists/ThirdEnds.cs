using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Finds further columns of nodes beside the two ends, as where each pupil names several friends.</summary>
internal static class ThirdEnds
{
    /// <exception cref="InvalidInputException">The table may well have several edges in a row.</exception>
    public static void Check(TableCursor rows, int source, int target, bool areNamed, Lazy<HashSet<string>> listed)
    {
        Row[] sample = [.. rows.Sample];
        HashSet<string> ends = [.. sample.SelectMany(row => (string[])[row[source], row[target]])];
        bool isSeries = Stem(source) == Stem(target);

        // Small numbers may be weights or times, so they count as nodes only where the names suggest it.
        int[] others =
        [
            .. from column in Enumerable.Range(0, rows.Header.Count).Except([source, target])
            let cells = sample.Where(row => row[column] is not ("" or "NA")).ToArray()
            where Stem(column) == Stem(target)
                || (isSeries && !areNamed && column < source && Stem(column) is not ("" or "unnamed"))
                || cells.Any(row => !Numbers.Is(row[column]))
            where 5 * cells.Count(row => IsOtherNode(row, row[column])) > 4 * cells.Length
            select column,
        ];
        if (others.Length == 0 || ColumnNames.AreNumbered(rows.Header))
        {
            return;
        }

        string names = List(others.Select(rows.Name));
        int[] all = [.. others.Append(source).Append(target).Order()];
        int from = isSeries && !areNamed ? all[0] : source;
        Remedy[] wide = Reading(from, [.. all.Except([from])]);
        if (!areNamed)
        {
            throw rows.Table.File.Ambiguous(
                $"it has nodes in {names} too",
                [("an edge to each node that a row names", wide), ("one edge a row", Reading(source, target))]
            );
        }

        rows.Table.File.PassOver(names, "with more nodes", $"For an edge to each of those too, use {wide[1]}.");

        Remedy[] Reading(int start, params int[] targets) =>
            [Option.SourceColumn.Set(rows.Key(start)), Option.TargetColumn.Set([.. targets.Select(rows.Key)])];

        string Stem(int column) => ColumnNames.Key(rows.Header[column]).TrimEnd("0123456789".ToCharArray());

        bool IsOtherNode(Row row, string cell) =>
            cell != row[source] && cell != row[target] && (ends.Contains(cell) || listed.Value.Contains(cell));
    }
}
