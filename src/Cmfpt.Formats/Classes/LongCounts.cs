using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads a table with a row for each node and class.</summary>
internal static class LongCounts
{
    private const int SampleNodes = 1000;

    /// <summary>The counts, or null if the table is wide.</summary>
    public static Counts? Read(Join join, ReadOptions options, IReadOnlyList<string> asked)
    {
        // An item that is a column holds the amounts, and the others choose among the classes.
        TableCursor rows = join.Rows;
        string[] columns =
        [
            .. asked.Where(item =>
                (rows.Find(item) >= 0 && !item.Contains('*')) || (asked.Count == 1 && Numbers.IsWhole(item))
            ),
        ];
        if (
            join.IdColumn == Join.ByPosition
            || (options.LargestOf.Count > 1 && columns.Length > 0)
            || Columns(join, options, asked, columns) is not var (nameColumn, amountColumn)
        )
        {
            return null;
        }

        Communities.Warn(rows, nameColumn);
        rows.Watch([join.IdColumn, nameColumn], Option.ClassWhere, areSummed: true);
        var names = new NodeIndex();
        List<(int Node, int Class, double Amount)> entries = [];
        int nameless = 0;
        while (join.Read())
        {
            double amount = amountColumn < 0 ? 1 : join.Amount(amountColumn);
            if (join.Cell(nameColumn).IsEmpty)
            {
                nameless += amountColumn >= 0 && amount > 0 ? 1 : 0;
            }
            else
            {
                entries.Add((join.Node, names.Add(join.Keyed(nameColumn)), double.IsNaN(amount) ? 0 : amount));
                CountReader.CheckSize(join, names.Count / (amountColumn < 0 ? 1 : 20), Option.ClassColumn);
            }
        }

        if (nameless > 0)
        {
            join.File.Warn($"left out {Wording.Count(nameless, "row")} with an amount but no class.");
        }

        if (amountColumn >= 0 && rows.Unused!.HasBareRepeats)
        {
            join.File.Warn($"added up rows that have the same id and the same value in {rows.Name(nameColumn)}.");
        }

        List<CountVariable> variables = Variables(names, entries);
        var chooser = new CountChoice(rows.File, variables, Find);
        string[] items = columns.Length == 1 ? [.. asked.Except(columns)] : [];
        items = columns.Length == 0 ? [.. asked] : items;
        List<CountColumn> classes =
            entries.Count == 0 || (amountColumn < 0 && items.Length == 0)
                ? variables.ConvertAll(one => new CountColumn(one.Name, [one]))
                : chooser.Choose(items, options.ClassNames.Count);
        List<string> marks = LabelReader.Marks(join.File, [.. names.Ids], "classes", name => join.AsMissing(name));
        classes.RemoveAll(one => marks.Contains(one.Name));
        classes = items.Length > 0 ? classes : [.. classes.OrderBy(one => one.Name, NaturalOrder.Comparer)];
        CountReader.CheckSize(join, classes.Count, Option.ClassColumn);
        ILookup<int, (int Class, int Sign)> uses = (
            from one in classes.Index()
            from part in one.Item.Parts.Append(one.Item.Less).OfType<CountVariable>()
            select (part.Index, Use: (one.Index, part == one.Item.Less ? -1 : 1))
        ).ToLookup(pair => pair.Index, pair => pair.Use);
        double[] values = new double[join.Nodes.Count * classes.Count];
        foreach (var (node, index, amount) in entries)
        {
            foreach (var (place, sign) in uses[index])
            {
                values[(node * classes.Count) + place] += sign * amount;
            }
        }

        string amounts = amountColumn < 0 ? "equal shares" : $"amounts from {rows.Name(amountColumn)}";
        return new(
            values,
            items.Length > 0 ? CountReader.Names(classes, options) : classes.ConvertAll(one => one.Name),
            classes.ConvertAll(one => one.Name),
            $"classes from {rows.Name(nameColumn)} with {amounts}{CountReader.LeftOut(chooser.Partition)}"
        );

        CountVariable Find(string name) =>
            ColumnNames.Find(names.Ids, name) is >= 0 and int index
                ? variables[index]
                : throw rows.File.Error(
                    $"{Quote(name)} is no column, and no value of {rows.Name(nameColumn)}, which has "
                        + $"{List(names.Ids, 40)}."
                );
    }

    private static List<CountVariable> Variables(NodeIndex names, List<(int Node, int Class, double Amount)> entries)
    {
        var rowOf = entries
            .Select(entry => entry.Node)
            .Distinct()
            .Take(SampleNodes)
            .Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index);
        double[][] samples = [.. names.Ids.Select(_ => new double[rowOf.Count])];
        foreach (var (node, index, amount) in entries.Where(entry => rowOf.ContainsKey(entry.Node)))
        {
            samples[index][rowOf[node]] += amount;
        }

        return
        [
            .. names.Ids.Select(
                (name, index) =>
                    new CountVariable(index, name, samples[index]) { Table = CensusCodes.TableOf(name, isNhgis: false) }
            ),
        ];
    }

    /// <summary>The columns of classes and of amounts (−1 if each row counts 1); null for a wide table.</summary>
    private static (int Names, int Amounts)? Columns(
        Join join,
        ReadOptions options,
        IReadOnlyList<string> asked,
        string[] askedColumns
    )
    {
        TableCursor rows = join.Rows;
        int[] others = [.. join.OtherColumns()];
        int names = options.ClassColumn is { } name
            ? rows.Column(name)
            : rows.Find("class", "group", "category", "variable");
        int amounts = askedColumns is [var only] && names >= 0 ? rows.Column(only) : rows.Find(ColumnNames.Share);
        bool isTidy =
            names >= 0 && amounts >= 0 && ColumnNames.Key(rows.Header[names]) == "variable" && askedColumns.Length < 2;
        if (
            options.ClassColumn is null
            && asked.Count > 0
            && !isTidy
            && (names < 0 || amounts < 0 || askedColumns.Length > 0 || others.Length > 2)
        )
        {
            return null;
        }

        if (options.ClassColumn is null && (names < 0 || (amounts < 0 && others.Length > 2)))
        {
            // Without the usual names, a table is long if its ids repeat, or its only other column holds words.
            if (others.Length is not (1 or 2))
            {
                return null;
            }

            names = others[0];
            bool repeats =
                !join.Sums
                && rows.Sample.CountBy(row => row[join.IdColumn]).Any(id => id.Value > 1)
                && rows.Filled(names).All(cell => Numbers.IsWhole(cell) || !Numbers.Is(cell));
            bool words = !rows.IsNumeric(names);
            if (!(repeats && (words || !rows.HasHeader)) && !(words && (others.Length == 1 || !rows.HasHeader)))
            {
                return null;
            }
        }

        int[] numeric = [.. others.Where(column => column != names && rows.IsNumeric(column))];
        return amounts >= 0 && amounts != names ? (names, amounts)
            : numeric.Length <= 1 ? (names, numeric.FirstOrDefault(-1))
            : throw rows.File.Ambiguous(
                "it is unclear which column holds the amounts",
                numeric.Select(column => (rows.Name(column), new[] { Option.CountColumns.Set([rows.Key(column)]) }))
            );
    }
}
