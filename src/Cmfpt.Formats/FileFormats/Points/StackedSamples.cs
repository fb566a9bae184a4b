using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Warns of a table that holds several samples on top of each other. Their column has a telling name, or its values
/// come in blocks of rows, as when files are put end to end. They overlap if neighbours often differ in it.
/// </summary>
internal sealed partial class StackedSamples(TableCursor rows, IEnumerable<int> columns, int classColumn)
{
    private const int LeastMeanSize = 5;

    private readonly List<Column> open = [.. columns.Select(column => new Column(column, Rank(rows.Header[column])))];
    private string lastClass = "";
    private int points,
        classBlocks;

    public static Notice OnDepth =>
        $"Points above each other become neighbours. For one slice, use {Option.GraphWhere}.";

    /// <summary>Takes the current row as the next point.</summary>
    public void See()
    {
        points++;
        for (int index = open.Count - 1; index >= 0; index--)
        {
            Column column = open[index];
            int level = column.Levels.Add(rows.Peek(column.Index));
            column.LevelOf.Add(level);
            bool isScattered = level < column.Levels.Count - 1;
            if ((isScattered && column.Rank == 0) || column.Levels.Count > (column.Rank * 500) + 20 + (points / 5))
            {
                open.RemoveAt(index);
            }
        }

        if (classColumn >= 0 && !rows.Peek(classColumn).SequenceEqual(lastClass))
        {
            (lastClass, classBlocks) = (rows.Peek(classColumn).ToString(), classBlocks + 1);
        }
    }

    public void Warn(EdgeBuffer edges)
    {
        // Blocks that follow the classes are only another name for them, and may be them if those are not named.
        Column? found = open.Where(column => column.Levels.Count > 1 && LeastMeanSize * column.Levels.Count <= points)
            .Where(column => column.Rank > 0 || classBlocks > 2 * column.Levels.Count)
            .OrderByDescending(column => (column.Rank, column.Levels.Count))
            .FirstOrDefault(column => Overlap(column, edges));
        if (found is not null)
        {
            string[] terms = [.. rows.Table.ChosenBy.Terms];
            string key = rows.Key(found.Index);
            rows.Table.File.Warn(
                $"the {found.Levels.Count:N0} values of {rows.Name(found.Index)} ({List(found.Levels.Ids, 4)}) "
                    + $"overlap in space, and their points were joined. If each is a sample, take one as with "
                    + $"{Option.GraphWhere.Set([.. terms, $"{key}={found.Levels.Ids[0]}"])}. If joining them is meant, "
                    + $"say {Option.GraphWhere.Set([.. terms, $"{key}={ChosenRows.Any}"])}."
            );
        }
    }

    private static int Rank(string name) =>
        Sample().IsMatch(Degrees.Words(name)) ? 2
        : Occasion().IsMatch(Degrees.Words(name)) ? 1
        : 0;

    /// <summary>Samples side by side differ only along their borders, and far less often than by chance.</summary>
    private bool Overlap(Column column, EdgeBuffer edges)
    {
        int differing = 0;
        for (int edge = 0; edge < edges.Count; edge++)
        {
            differing += column.LevelOf[edges.Sources[edge]] == column.LevelOf[edges.Targets[edge]] ? 0 : 1;
        }

        double chance = 1 - column.LevelOf.CountBy(one => one).Sum(size => Math.Pow((double)size.Value / points, 2)),
            borders = Math.Sqrt((double)column.Levels.Count / points);
        return differing > edges.Count * chance * Math.Min(0.7, 0.2 + (2 * borders));
    }

    [GeneratedRegex(
        @"\b(image|img|sample|person|patient|donor|subject|specimen|slide|slice|section|core|roi|fov|field of view|well"
            + @"|plot|quadrat|replicate|library|batch|animal|mouse|case|file)( ?(id|name|number|num|no|nb))?$"
    )]
    private static partial Regex Sample();

    [GeneratedRegex(@"^(census |survey )?(year|census|survey|(time )?period|wave|frame|time ?point|t|run)( id)?$")]
    private static partial Regex Occasion();

    private sealed record Column(int Index, int Rank)
    {
        public NodeIndex Levels { get; } = new();

        public List<int> LevelOf { get; } = [];
    }
}
