using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>The rows of a table that meet <see cref="TableOptions.Where"/>, below all that heads them.</summary>
internal sealed class ChosenRows(TableFile table, Rows all, int heading, IGrouping<int, string>[] wanted) : Rows
{
    public const string Any = "*";

    /// <summary>The table less its other rows.</summary>
    public static TableFile Of(TableFile table, IReadOnlyList<string> where)
    {
        if (where.Count == 0)
        {
            return table;
        }

        string[][] terms = [.. where.Select(term => term.Split('=', 2, StringSplitOptions.TrimEntries))];
        if (Array.Find(terms, term => term.Length < 2) is [var bad])
        {
            throw table.File.Error($"rows are chosen by a column and a value, as in year=2021, not by {Quote(bad)}.");
        }

        bool hasHeader = table.HasHeaderFor(terms.Select(term => term[0]));
        bool isSecond = table.Sample.Count > 1 && table.Sample[1].Cells.Contains(terms[0][0]);
        using TableCursor rows = table.Read(hasHeader ? (isSecond ? 2 : 1) : 0);
        IGrouping<int, string>[] wanted = [.. terms.GroupBy(term => rows.Column(term[0]), term => term[1])];
        TableFile chosen = table.Narrowed(
            all => new ChosenRows(table, all, table.Comments.Count + table.Title.Count + rows.HeaderRows, wanted),
            (where, [.. wanted.Select(values => values.Key)])
        );
        table.File.PassOver($"the rows without {List(where)}", Choices.Asked);
        return chosen.Sample.Count > rows.HeaderRows
            ? chosen
            : throw table.File.Error(
                $"no row has {List(where)}. The first values of {rows.Name(wanted[^1].Key)} are "
                    + $"{List(rows.Sample.Select(row => row[wanted[^1].Key]).Distinct())}."
            );
    }

    public override bool Read()
    {
        while (all.Read())
        {
            bool isComment = all.IsMarked && !(table.MarksAreData && TableFile.IsTag(all[0]));
            if (all.IsBlank || heading-- > 0 || isComment || Array.TrueForAll(wanted, Fits))
            {
                (Line, Count, Start) = (all.Line, all.Count, all.Start);
                return true;
            }
        }

        return false;
    }

    public override double? Stored(int column) => all.Stored(column);

    public override void Dispose() => all.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => all[column];

    private bool Fits(IGrouping<int, string> values) =>
        values.Any(value =>
            value == Any
            || Spelling.Canonical(all[values.Key]).SequenceEqual(value)
            || (all[values.Key].Contains('.') && Numbers.Value(all[values.Key]) == Numbers.Value(value))
        );
}
