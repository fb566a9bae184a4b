using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>A row of counts for each node, and a phrase on where they came from.</summary>
internal sealed record Counts(double[] Values, IReadOnlyList<string> Names, string Source);

/// <summary>Reads the counts of each class on each node, from a wide table or a long one.</summary>
internal static class CountReader
{
    public static Counts Read(Join join, ReadOptions options, List<string> warnings)
    {
        IReadOnlyList<string> asked = options.LargestOf.Count > 0 ? options.LargestOf : options.CountColumns;
        return LongColumns(join, options, asked) is var (names, amounts)
            ? ReadLong(join, names, amounts)
            : ReadWide(join, options, asked, warnings);
    }

    /// <summary>
    /// The columns of classes and of amounts (−1 if each row counts 1) of a long table; null for a wide one.
    /// </summary>
    private static (int Names, int Amounts)? LongColumns(Join join, ReadOptions options, IReadOnlyList<string> asked)
    {
        TableCursor rows = join.Rows;
        if (join.IdColumn == Join.ByPosition || options.LargestOf.Count > 1)
        {
            return null;
        }

        int[] others = [.. join.OtherColumns()];
        int names = options.ClassColumn is { } name ? rows.Column(name) : rows.Find("class", "group", "category");
        int amounts = asked is [var only] && names >= 0 ? rows.Column(only) : rows.Find(ColumnNames.Share);
        if (options.ClassColumn is null && asked.Count > 0)
        {
            return null;
        }

        if (options.ClassColumn is null && (names < 0 || (amounts < 0 && others.Length > 2)))
        {
            // Without the usual names, a table is long if its ids repeat, or its only other column holds words.
            bool repeats =
                !join.Sums
                && rows.Sample.CountBy(row => row[join.IdColumn]).Count(id => id.Value > 1) is var ids
                && ids > 0
                && (!rows.HasHeader || (others.Length > 0 && !TableFile.IsNumeric(rows.Sample, others[0])))
                && rows.Sample.All(row =>
                    others.Length == 0 || Numbers.IsWhole(row[others[0]]) || !Numbers.Is(row[others[0]])
                );
            bool words =
                others.Length > 0
                && !TableFile.IsNumeric(rows.Sample, others[0])
                && (others.Length == 1 || !rows.HasHeader);
            if (others.Length is not (1 or 2) || !(repeats || words))
            {
                return null;
            }

            names = others[0];
        }

        int[] numeric = [.. others.Where(column => column != names && TableFile.IsNumeric(rows.Sample, column))];
        return amounts >= 0 && amounts != names ? (names, amounts)
            : numeric.Length <= 1 ? (names, numeric.FirstOrDefault(-1))
            : throw rows.Table.File.Error(
                "it is unclear which column holds the amounts. "
                    + $"Name one with --count-columns: {LabelReader.Choices(join, names)}."
            );
    }

    private static Counts ReadLong(Join join, int nameColumn, int amountColumn)
    {
        var names = new NodeIndex();
        List<(int Node, int Class, double Amount)> entries = [];
        while (join.Read())
        {
            double amount = amountColumn < 0 ? 1 : join.Amount(amountColumn);
            if (!join.Cell(nameColumn).IsEmpty)
            {
                entries.Add((join.Node, names.Add(join.Cell(nameColumn)), double.IsNaN(amount) ? 0 : amount));
                CheckSize(join, names.Count, "--class-column");
            }
        }

        string[] sorted = [.. names.Ids.Order(NaturalOrder.Comparer)];
        int[] place = [.. names.Ids.Select(name => Array.IndexOf(sorted, name))];
        double[] values = new double[join.Nodes.Count * sorted.Length];
        foreach (var (node, index, amount) in entries)
        {
            values[(node * sorted.Length) + place[index]] += amount;
        }

        string amounts = amountColumn < 0 ? "equal shares" : $"amounts from {join.Rows.Name(amountColumn)}";
        return new(values, sorted, $"classes from {join.Rows.Name(nameColumn)} with {amounts}");
    }

    private static Counts ReadWide(Join join, ReadOptions options, IReadOnlyList<string> asked, List<string> warnings)
    {
        var chooser = new CountColumns(join);
        List<CountColumn> columns = chooser.Choose(asked, options.ValueColumn);
        if (asked.Count == 0 && chooser.MayMixKinds(columns))
        {
            warnings.Add(
                $"{join.Rows.Table.File.Name}: every one of {List(columns.Select(column => column.Name), 40)} "
                    + "was taken for a class, but some hold whole numbers and some fractions. If they are not all counts "
                    + "of one population, choose with --count-columns."
            );
        }

        bool withRest = columns.Count == 1 && options.ClassNames.Count == 2;
        IReadOnlyList<string> names =
            options.ClassNames.Count > 0 ? options.ClassNames : columns.ConvertAll(column => column.Name);
        CheckSize(join, columns.Count, "--count-columns");
        if (names.Count != columns.Count && !withRest)
        {
            throw new InvalidInputException(
                $"There are {Wording.Count(columns.Count, "count column")}, but --class-names gives "
                    + $"{Wording.Count(names.Count, "name")}. Give one for each."
            );
        }

        if (NodeIndex.Of(names) is null)
        {
            throw join.Rows.Table.File.Error(
                $"its count columns ({List(names)}) need different names. Rename them, or give --class-names."
            );
        }

        double[] values = new double[join.Nodes.Count * names.Count],
            row = new double[names.Count];
        bool[] seen = new bool[join.Nodes.Count];
        int blanks = 0,
            unequal = 0;
        while (join.Read())
        {
            for (int index = 0; index < columns.Count; index++)
            {
                row[index] = Amount(join, columns[index]);
            }

            row[^1] =
                !withRest ? row[^1]
                : row[0] > 1
                    ? throw join.Error(
                        $"{join.Rows.Name(columns[0].Column)} holds {Quote(join.Rows[columns[0].Column])}, but a share runs "
                            + "from 0 to 1, or to 100%."
                    )
                : 1 - row[0];
            Span<double> target = values.AsSpan(join.Node * names.Count, names.Count);
            if (seen[join.Node] && !join.Sums)
            {
                throw join.Error(
                    $"node {Quote(join.Nodes.Ids[join.Node])} has a second row of counts. Give each node one row; to "
                        + "sum rows use --id-prefix, and for a table of node, class and share use --class-column."
                );
            }

            seen[join.Node] = true;
            double sum = 0;
            for (int index = 0; index < row.Length; index++)
            {
                blanks +=
                    double.IsNaN(row[index]) && join.Rows[columns[Math.Min(index, columns.Count - 1)].Column].IsEmpty
                        ? 1
                        : 0;
                target[index] += double.IsNaN(row[index]) ? 0 : row[index];
                sum += double.IsNaN(row[index]) ? 0 : row[index];
            }

            unequal +=
                chooser.Total >= 0 && join.Rows.TryNumber(chooser.Total, out double total) && sum > 1.02 * total
                    ? 1
                    : 0;
        }

        string file = join.Rows.Table.File.Name;
        if (blanks > 0)
        {
            warnings.Add($"{file}: read {Wording.Count(blanks, "empty count")} as 0.");
        }

        if (unequal > 0)
        {
            warnings.Add(
                $"{file}: in {Wording.Count(unequal, "row")} the counts add up to more than "
                    + $"{join.Rows.Name(chooser.Total)}, "
                    + "so some columns may be subtotals or no counts. Choose the columns with --count-columns."
            );
        }

        string used = List(
            columns.Select(column => column.Less < 0 ? join.Rows.Header[column.Column] : column.Name),
            4
        );
        return new(
            values,
            names,
            $"counts from {(columns.Count == 1 ? "column" : "columns")} {used}"
                + (chooser.LeftOut.Count > 0 ? $" (left out {List(chooser.LeftOut, 3)})" : "")
        );
    }

    private static double Amount(Join join, CountColumn count) =>
        join.Amount(count.Column) - (count.Less < 0 ? 0 : join.Amount(count.Less)) is var amount and not < 0
            ? amount
            : throw join.Error($"{count.Name} is negative. Check the order of the two columns.");

    private static void CheckSize(Join join, int classes, string flag)
    {
        if (classes > Membership.MaxClasses || (long)classes * join.Nodes.Count > Limits.CountCells)
        {
            throw new TooManyClassesException(
                $"{join.Rows.Table.File.Name}: too many classes. The limits are "
                    + $"{Wording.Count(Membership.MaxClasses, "class")} and "
                    + $"{Wording.Count(Limits.CountCells, "count")}. "
                    + $"Choose with {flag} from {LabelReader.Choices(join, -1)}."
            );
        }
    }
}
