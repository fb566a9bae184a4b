using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads one class for each node from a column of names.</summary>
internal static class LabelReader
{
    /// <summary>
    /// The column of classes: by its usual name, or the only one that could be; −1 if that is unclear.
    /// </summary>
    public static int Guess(Join join)
    {
        TableCursor rows = join.Rows;
        int[] others = [.. join.OtherColumns()];
        if (others.Length == 1)
        {
            return others[0];
        }

        // "label" and "name" often differ on every node, and are then no classes.
        int[] grouping = Array.FindAll(others, column => Groups(rows, column));
        var named =
            from column in others
            let rank = ColumnNames.Rank(rows.Header[column], ColumnNames.Class)
            where rank < (grouping.Contains(column) ? ColumnNames.Class.Length : 2)
            orderby rank
            select column;
        int[] fit = [.. rows.HasHeader ? named : others.Take(1).Union(grouping)];
        if (fit is [var best, _, ..] && ColumnNames.Rank(rows.Header[best], ColumnNames.Class) > 2)
        {
            join.File.PassOver(
                List(fit[1..].Select(rows.Name)),
                $"which could hold the classes as well as {rows.Name(best)}",
                $"Choose with {Option.ClassColumn}."
            );
        }

        foreach (int column in fit.Length > 0 ? [] : others)
        {
            if (rows.Sample.FirstOrDefault(row => Cells.IsRefused(row[column])) is { } odd)
            {
                join.File.PassOver(
                    rows.Name(column),
                    $"which holds {odd[column][1..]}",
                    $"If it is not meant for the classes, name their column with {Option.ClassColumn}."
                );
            }
        }

        return fit.Length > 0 ? rows.Column(rows.Header[fit[0]])
            : grouping is [var only] ? only
            : -1;
    }

    /// <summary>Whether the first rows of a column have several values, which repeat.</summary>
    public static bool Groups(TableCursor rows, int column)
    {
        string[] cells = [.. rows.Filled(column)];
        int distinct = cells.Distinct().Count();
        return distinct > (rows.Table.SampleIsWhole ? 1 : 0)
            && !cells.Any(cell => Cells.IsRefused(cell))
            && distinct <= Math.Max(cells.Length / 2, Math.Min(cells.Length - 1, 10));
    }

    /// <summary>The columns that could be named instead, with a value of each.</summary>
    public static string Candidates(Join join, int except) =>
        List(
            join.OtherColumns()
                .Where(column => column != except)
                .Select(column =>
                    join.Rows.Filled(column).FirstOrDefault() is { } cell
                        ? $"{join.Rows.Header[column]} ({cell[..Math.Min(cell.Length, 20)]})"
                        : join.Rows.Header[column]
                ),
            40
        );

    /// <summary>The names, of which null is no class, and each node's index among them or −1.</summary>
    public static (string?[] Names, int[] Labels) Read(Join join, int column, ClassMerge merge)
    {
        TableCursor rows = join.Rows;
        var names = new NodeIndex();
        int[] labels = LargeArrays.Filled(join.Nodes.Count, -1);
        long[] lines = LargeArrays.Unset<long>(labels.Length);
        for (bool merges = !merge.IsEmpty; join.Read();)
        {
            KeyedText cell = join.Keyed(column);
            if (cell.IsEmpty || (merges && (cell = merge.Of(cell.Text.ToString())).IsEmpty))
            {
                continue;
            }

            var (index, before) = (names.Add(cell), labels[join.Node]);
            if (before >= 0 && before != index)
            {
                throw join.Nodes.TwoClasses(rows, join.Node, cell.Text, names.Ids[before], lines[join.Node]);
            }

            (labels[join.Node], lines[join.Node]) = (index, rows.Line);
            if (names.Count > Membership.MaxClasses)
            {
                throw TooMany(
                    $"{rows.File.Name}: too many classes. Its {rows.Name(column)} has more than "
                        + $"{Wording.Count(Membership.MaxClasses, "value")} ({List(names.Ids.Take(3))}, ...), so it "
                        + $"may be an id. {WayOut(join, column)}"
                );
            }
        }

        List<string> marks = Marks(join.File, [.. names.Ids], "classes", name => join.AsMissing(name));
        int unlabelled = marks.Distinct().Select(mark => names.Find(mark)).Append(-1).Sum(at => labels.Count(at));
        Warn(join, column, [.. names.Ids.Except(marks)], labels.Length - unlabelled);
        return ([.. names.Ids.Select(name => marks.Contains(name) ? null : name)], labels);
    }

    /// <summary>
    /// The names that can only mean a missing value. Among words, NA may be a class. Doubtful names are warned of.
    /// </summary>
    public static List<string> Marks(InputFile file, List<string> names, string kind, Func<string, Notice> asMissing)
    {
        List<string> marks = names.FindAll(name => Cells.Blanks.Contains(name));
        if (names.Except(marks).ToList() is var rest && (rest.Count < 2 || !rest.TrueForAll(name => Numbers.Is(name))))
        {
            marks.RemoveAll(name => name is not ("#N/A" or "<NA>"));
        }

        var codes = new MissingCodes(names.Select(name => Numbers.Value(name)));
        ILookup<bool?, string> areCodes = names.ToLookup(name => codes.IsCode(Numbers.Value(name)));
        marks.AddRange(areCodes[true]);
        if (marks.Count > 0)
        {
            file.Warn($"{List(marks)} was read as no class.");
        }

        names = [.. names.Except(marks)];
        if ((names.Find(IsSign) ?? areCodes[null].FirstOrDefault()) is { } blank)
        {
            file.Warn($"{Quote(blank)} was read as a class: {asMissing(blank)}");
        }

        if (names.Find(name => name is ['[', .., ']'] or ['{', .., '}'] && name.Contains(',')) is { } list)
        {
            file.Warn($"{Quote(list)} was read as one class. Several labels need a row each, in a table of counts.");
        }

        Spelling.WarnOfTwins(file, names, kind);
        return marks;

        // N alone is as likely a class, such as North.
        static bool IsSign(string name) =>
            name is "N/A" or "n/a" or "nan" or "NULL" or "None" or "?" || (name != "N" && CensusCodes.IsNoValue(name));
    }

    private static Notice WayOut(Join join, int column)
    {
        Notice other = Candidates(join, column) is { Length: > 0 } others
            ? (Notice)$"Choose another with {Option.ClassColumn}: {others}."
            : "The table has no other column.";
        return join.Rows.IsNumeric(column)
            ? $"{other} Numbers can be cut into classes with {Option.Thresholds} or {Option.Quantiles}."
            : other;
    }

    private static void Warn(Join join, int column, List<string> names, int labelled)
    {
        InputFile file = join.File;
        if (names.Count > 20 && 2 * names.Count > labelled)
        {
            string problem =
                $"its {join.Rows.Name(column)} makes {Wording.Count(names.Count, "class")} of "
                    + $"{Wording.Count(labelled, "node")}";
            if (names.Count(name => Numbers.Evidence(name) != DecimalMark.Auto) > names.Count / 2)
            {
                throw TooMany($"{file.Name}: too many classes: {problem}. {WayOut(join, column)}");
            }

            file.Warn($"{problem}, so it may be an id. {WayOut(join, column)}");
        }
    }
}
