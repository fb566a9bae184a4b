namespace Cmfpt.Formats;

/// <summary>Tells <c>t i j</c> from <c>i j w</c> in a table whose columns have no usual names.</summary>
internal sealed class ContactEvidence
{
    private const int RowsSearched = 50_000;

    // Of the first three columns: the values of each, and the pairs of the first two and of the last two.
    private readonly HashSet<string>[] values = [[], [], []];
    private readonly HashSet<(string, string)> earlyPairs = [],
        latePairs = [];
    private readonly int count,
        descents,
        agreement;

    private ContactEvidence(TableCursor table)
    {
        using TableCursor rows = table.Again();
        Dictionary<string, string> labels = [];
        for (string last = ""; count < RowsSearched && rows.Read(); count++)
        {
            string[] cells = [rows[0].ToString(), rows[1].ToString(), rows[2].ToString()];
            for (int column = 0; column < 3; column++)
            {
                values[column].Add(cells[column]);
                ReadOnlySpan<char> label = column > 0 ? rows[column + 2] : [];
                if (!label.IsEmpty && !labels.TryAdd(cells[column], label.ToString()))
                {
                    agreement += label.SequenceEqual(labels[cells[column]]) ? 1 : -4;
                }
            }

            earlyPairs.Add((cells[0], cells[1]));
            latePairs.Add((cells[1], cells[2]));
            int longer = cells[0].Length - last.Length;
            descents += (longer == 0 ? string.CompareOrdinal(cells[0], last) : longer) < 0 ? 1 : 0;
            last = cells[0];
        }
    }

    /// <summary>Whether nodes keep their labels, but for slips that the reader will name.</summary>
    private bool LabelsAgree => agreement >= 0;

    private bool Ascending => descents <= count / 100;

    public static bool IsContactList(TableCursor table, Lazy<NodeIndex> listed)
    {
        if (table.Header.Count < 3 || EdgeListReader.KonectKind(table.Table) is not null || !table.Sample.Any())
        {
            return false;
        }

        if (table.HasHeader)
        {
            return ColumnNames.IsOneOf(table.Header[0], ColumnNames.Time)
                && table.Find(ColumnNames.Weight) < 0
                && (table.Header.Count == 3 || (table.Header.Count == 5 && new ContactEvidence(table).LabelsAgree));
        }

        // Numbered rows with weights are edges.
        if (table.Header.Count == 4 && table.CountsUp(0))
        {
            return false;
        }

        // A contact starts with a time, and has two different nodes of one kind, which are not fractions.
        Row[] sample = [.. table.Sample.Take(200)];
        bool Often(Func<Row, bool> test) => 10 * sample.Count(test) > sample.Length;
        bool fitsContacts = !Often(row =>
            row[0] is not [>= '0' and <= '9', ..]
            || row[1] == row[2]
            || row[2] is "" or ['{' or '-', ..]
            || Numbers.IsFraction(row[2])
            || Numbers.Is(row[1]) != Numbers.Is(row[2])
        );
        if (!fitsContacts && table.Header.Count < 5)
        {
            return false;
        }

        // The two ends of an edge draw on the same ids. Pairs repeat among contacts, and seldom among edges.
        var seen = new ContactEvidence(table);
        double early = Overlap(seen.values[0], seen.values[1]),
            late = Overlap(seen.values[1], seen.values[2]);
        double earlyRepeats = 1 - ((double)seen.earlyPairs.Count / seen.count),
            lateRepeats = 1 - ((double)seen.latePairs.Count / seen.count);
        bool labelled =
            table.Header.Count >= 5 && !Often(row => row[4].Length == 0) && seen.LabelsAgree && late > early;
        if (labelled || !fitsContacts)
        {
            return labelled;
        }

        if (listed.Value.Count > 0)
        {
            double first = Share(seen.values[0], listed.Value.Contains),
                third = Share(seen.values[2], listed.Value.Contains);
            if (Math.Max(first, third) >= 0.8 && Math.Min(first, third) < 0.5)
            {
                return third > first;
            }
        }

        if (
            late > 2 * early
            && late >= 0.3
            && lateRepeats >= 0.2
            && seen.Ascending
            && seen.count >= 20
            && Share(seen.values[0], id => seen.values[1].Contains(id) || seen.values[2].Contains(id)) < 0.5
        )
        {
            return true;
        }

        bool fitsEdges = early > 0 || late == 0 || seen.values[0].All(listed.Value.Contains);
        bool firstAreListed = seen.values[0].All(listed.Value.Contains) && seen.values[1].All(listed.Value.Contains);
        return
            fitsEdges
            && (
                early >= late
                || seen.values[2].Count == 1
                || (!seen.Ascending && late < 2 * early)
                || (earlyRepeats == 0 && firstAreListed)
                || (earlyRepeats == 0 && lateRepeats < 0.2 && seen.count >= 1000)
            )
            ? false
            : throw table.File.Ambiguous(
                "its columns could be those of edges or of contacts",
                [
                    ("\"source target weight\"", [Option.Format.Set(GraphFormat.Edges)]),
                    ("\"time i j\"", [Option.Format.Set(GraphFormat.Contacts)]),
                ]
            );
    }

    public static double Share(HashSet<string> part, Func<string, bool> isIn) => (double)part.Count(isIn) / part.Count;

    public static double Overlap(HashSet<string> left, HashSet<string> right)
    {
        int both = left.Count(right.Contains);
        return (double)both / (left.Count + right.Count - both);
    }
}
