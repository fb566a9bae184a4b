using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// A row of counts for each node, each class's name and its code in the file, and where they came from.
/// </summary>
internal sealed record Counts(double[] Values, IReadOnlyList<string> Names, IReadOnlyList<string> Codes, string Source)
{
    /// <summary>Adds each class to its target among the new names. One whose target is not there is left out.</summary>
    public Counts Regrouped(IEnumerable<string> targets, string[] names)
    {
        int[] places = [.. targets.Select(name => Array.IndexOf(names, name))];
        double[] values = new double[Values.Length / places.Length * names.Length];
        for (int at = 0; at < Values.Length; at++)
        {
            if (Math.DivRem(at, places.Length) is var (node, index) && places[index] >= 0)
            {
                values[(node * names.Length) + places[index]] += Values[at];
            }
        }

        return new(values, names, names, Source);
    }
}

/// <summary>Reads the counts of each class on each node, from a table with a column for each class.</summary>
internal static class CountReader
{
    public static IReadOnlyList<string> Names(List<CountColumn> columns, ReadOptions options) =>
        options.ClassNames.Count == 0 ? columns.ConvertAll(column => column.Name)
        : options.ClassNames.Count == columns.Count ? options.ClassNames
        : throw Refusal(
            $"There are {Wording.Count(columns.Count, "count column")}, but {Option.ClassNames} gives "
                + $"{Wording.Count(options.ClassNames.Count, "name")}. Give one for each column, or for each item of "
                + $"{Option.CountColumns}."
        );

    public static string LeftOut(Partition partition) =>
        partition.LeftOut.Count > 0
            ? $" (left out {List(partition.LeftOut.Keys.OrderBy(one => one.Index).Select(one => one.Name), 12)})"
            : "";

    public static Counts Read(Join join, ReadOptions options, IReadOnlyList<string> asked)
    {
        TableCursor rows = join.Rows;
        List<CountVariable> all = WideColumns.Of(join, options.ValueColumn is { } weights ? rows.Column(weights) : -1);
        var chooser = new CountChoice(rows.File, all, Find);
        List<CountColumn> columns = chooser.Choose(asked, options.ClassNames.Count);
        join.KnowsSigns = columns.Exists(column => column.Parts[0].Table is not null);
        if (asked.Count == 0 && MayMixKinds(columns))
        {
            rows.File.Warn(
                $"every one of {List(columns.Select(column => column.Name), 40)} was taken for "
                    + $"a class, but some hold whole numbers and some fractions. If they are not all counts of one "
                    + $"population, choose with {Option.CountColumns}."
            );
        }

        foreach (CountVariable text in all.Where(one => asked.Count == 0 && WideColumns.IsMarredNumbers(rows, one)))
        {
            join.File.PassOver(rows.Name(text.Index), "whose numbers are not plain", "If they are counts, clean them.");
        }

        bool withRest = columns.Count == 1 && options.ClassNames.Count == 2;
        IReadOnlyList<string> names = withRest ? options.ClassNames : Names(columns, options);
        CheckSize(join, columns.Count, Option.CountColumns);
        if (NodeIndex.Of(names) is null)
        {
            throw rows.File.Error(
                $"its count columns ({List(names)}) need different names. Rename them, or give {Option.ClassNames}."
            );
        }

        int totalColumn = chooser.Partition.Total?.Index ?? -1;
        double[] values = LargeArrays.Filled<double>(join.Nodes.Count * names.Count),
            row = new double[names.Count];
        bool[] seen = new bool[join.Nodes.Count];
        int blanks = 0,
            unequal = 0;
        while (join.Read())
        {
            for (int index = 0; index < columns.Count; index++)
            {
                row[index] = Amount(join, columns[index], ref blanks);
            }

            if (withRest && (row[1] = 1 - row[0]) < 0 && columns[0].Parts[0].Index is var share)
            {
                throw join.Unfit(share, "but a share runs from 0 to 1, or to 100%.");
            }

            Span<double> target = values.AsSpan(join.Node * row.Length, row.Length);
            if (seen[join.Node] && !join.Sums)
            {
                throw join.Rows.Clash(
                    $"node {Quote(join.Nodes.Ids[join.Node])} has a second row of counts. Give each node one row; to "
                        + $"sum rows use {Option.IdPrefix}, and for a table of node, class and share use "
                        + $"{Option.ClassColumn}."
                );
            }

            seen[join.Node] = true;
            double sum = 0;
            for (int index = 0; index < row.Length; index++)
            {
                target[index] += double.IsNaN(row[index]) ? 0 : row[index];
                sum += double.IsNaN(row[index]) ? 0 : row[index];
            }

            unequal += totalColumn >= 0 && rows.TryNumber(totalColumn, out double total) && sum > 1.02 * total ? 1 : 0;
        }

        if (blanks > 0)
        {
            rows.File.Warn($"read {Wording.Count(blanks, "empty count")} as 0.");
        }

        if (unequal > 0)
        {
            rows.File.Warn(
                $"in {Wording.Count(unequal, "row")} the counts add up to more than "
                    + $"{join.Rows.Name(totalColumn)}, so some columns may be subtotals or no counts. Choose the "
                    + $"columns with {Option.CountColumns}."
            );
        }

        string[] codes =
        [
            .. columns.Select(column => column is { Parts: [var only], Less: null } ? only.Name : column.Name),
        ];
        string source = $"counts from {(columns.Count == 1 ? "column" : "columns")} {List(codes, 4)}";
        return new(values, names, withRest ? names : codes, source + LeftOut(chooser.Partition));

        CountVariable Find(string name) =>
            rows.Column(name) is var column && all.Find(one => one.Index == column) is { } found
                ? found
                : new(column, rows.Header[column], new double[rows.Sample.Count()]);
    }

    /// <summary>
    /// Whether one column has only whole numbers, as counts do, and another mostly fractions, as rates do.
    /// </summary>
    private static bool MayMixKinds(List<CountColumn> columns) =>
        columns.ConvertAll(column => column.Parts[0].Sample) is var samples
        && samples.Exists(sample => 2 * sample.Count(double.IsInteger) < sample.Length)
        && samples.Exists(sample => sample.All(double.IsInteger) && sample.Any(value => value > 1));

    /// <summary>An empty cell counts as 0, but if all that are added are empty the sum is NaN.</summary>
    private static double Amount(Join join, CountColumn count, ref int blanks)
    {
        double sum = double.NaN;
        foreach (CountVariable part in count.Parts)
        {
            double value = join.Amount(part.Index);
            blanks += double.IsNaN(value) && join.Rows[part.Index].IsEmpty ? 1 : 0;
            sum = double.IsNaN(sum) ? value : sum + (double.IsNaN(value) ? 0 : value);
        }

        blanks += count.Less is not null && join.Rows[count.Less.Index].IsEmpty ? 1 : 0;
        double less = count.Less is null ? 0 : double.MaxNumber(join.Amount(count.Less.Index), 0);
        return sum - less is var amount and not < 0
            ? amount
            : throw join.Error($"{count.Name} is negative. Check the order of the two columns.");
    }

    public static void CheckSize(Join join, int classes, Remedy option)
    {
        if (classes > Membership.MaxClasses || (long)classes * join.Nodes.Count > Limits.CountCells)
        {
            throw TooMany(
                $"{join.File.Name}: too many classes. The limits are "
                    + $"{Wording.Count(Membership.MaxClasses, "class")} and "
                    + $"{Wording.Count(Limits.CountCells, "count")}. Choose with {option} from "
                    + $"{LabelReader.Candidates(join, -1)}."
            );
        }
    }
}
