using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads the votes of any legislature in one term, from a row for each vote cast or else a matrix.</summary>
internal sealed class VoteTable(TermVotes term, Roster roster, RollCallOptions options)
{
    public static readonly string[] RollCallNames = MemberColumns.Split(
        "rollnumber rollcall rollcallid rollcallnumber rcid voteid votenumber division divisionid divisionnumber "
            + "motion motionid ballot question item billid bill vote"
    );
    private static readonly string[] VoteNames = MemberColumns.Split(
        "castcode position voteposition option choice votecast cast vote value"
    );
    private static readonly string[] TermNames = ["chamber", "house", "term", "congress", "legislature", "parliament"];

    /// <summary>Adds the votes of a term's file to it, and says how they were read.</summary>
    public string Read()
    {
        using TableCursor table = TableFiles.Read(term.File, options.Table);
        int vote = options.VoteColumn is { } votes ? table.Column(votes) : table.Find(VoteNames);
        int[] rollCall = options.RollCallColumn is { } named
            ? [.. (table.Header.Contains(named) ? [named] : named.Split(',')).Select(table.Column)]
            : [.. RollCallNames.Select(name => table.Find(name)).Except([-1, vote]).Take(1)];
        bool isLong = (vote >= 0 && rollCall.Length > 0) || (options.VoteColumn ?? options.RollCallColumn) is not null;
        string summary = isLong ? ReadLong(table, vote, rollCall) : new VoteMatrix(table, roster, options).Read(term);
        table.WarnOfSkippedLines();
        WarnOfTerms(table);
        roster.CheckParties(term);
        return summary;
    }

    public static string LeftOut(TableCursor table, int[] columns) =>
        columns.Length > 0 ? $" (left out {List(columns.Select(table.Name), 8)})" : "";

    /// <summary>Two chambers share no members, so no row repeats even if their roll calls share numbers.</summary>
    private static void WarnOfTerms(TableCursor table)
    {
        foreach (int column in TermNames.Select(name => table.Find(name)).Except([-1, .. table.Table.ChosenBy.Columns]))
        {
            Dictionary<string, int> values = [];
            using TableCursor rows = table.Again();
            while (rows.Read())
            {
                VoteCoding.Count(values, rows[column]);
            }

            if (values.Keys.Except(["", "President"]).ToArray() is [var first, _, ..] terms)
            {
                table.File.Warn(
                    $"it was read as one term, but its {rows.Name(column)} has {List(terms, 6)}. Take one as with "
                        + $"{Option.GraphWhere.Set([.. table.Table.ChosenBy.Terms, $"{rows.Key(column)}={first}"])}."
                );
            }
        }
    }

    private string ReadLong(TableCursor table, int vote, int[] rollCall)
    {
        MemberColumns members = roster.ColumnsOf(table);
        if (rollCall.Length == 0 || rollCall.Concat([members.Id, vote]).Except([-1]).Count() < rollCall.Length + 2)
        {
            throw term.File.Error(
                $"a table with a row for each vote needs three columns: name them with {Option.MemberColumn}, "
                    + $"{Option.RollCallColumn} and {Option.VoteColumn}. It has {List(table.Header)}."
            );
        }

        Dictionary<string, int> values = [];
        var rollCalls = new NodeIndex();
        while (table.Read())
        {
            VoteCoding.Count(values, table[vote]);
            if (rollCalls.Add(RollCall(table)) >= TermVotes.MostRollCalls || values.Count > VoteCoding.MostValues)
            {
                throw table.Error(
                    $"{table.Name(values.Count > VoteCoding.MostValues ? vote : rollCall[^1])} has too many different "
                        + $"values. Check {Option.RollCallColumn} and {Option.VoteColumn}."
                );
            }
        }

        // Numbered roll calls are in the order of their numbers, and others as they first come.
        rollCalls = rollCalls.Ids.All(id => Numbers.IsWhole(id))
            ? NodeIndex.Of(rollCalls.Ids.OrderBy(id => id.Length).ThenBy(id => id, StringComparer.Ordinal))!
            : rollCalls;
        var codes = new MissingCodes(rollCalls.Ids.Select(id => Numbers.Value(id)));
        var strays = rollCalls.Ids.Where(id => !Numbers.Is(id) || codes.IsCode(Numbers.Value(id)) != false).ToList();
        if (strays.Count > 0 && 2 * strays.Count < rollCalls.Count)
        {
            term.File.Warn($"{Quote(strays[0])} was read as a roll call, though unlike the others. Check its rows.");
        }

        var plain = rollCalls.Ids.Where(id => !id.Any(char.IsAsciiDigit) || Numbers.IsWhole(id));
        Spelling.WarnOfTwins(term.File, plain, "roll calls");
        var coding = new VoteCoding(term.File, values, options);
        using TableCursor rows = table.Again();
        rows.Watch([members.Id, .. rollCall], Option.GraphWhere, areSummed: false);
        int repeats = 0;
        while (rows.Read())
        {
            int member = roster.Enrol(term, members.Read(rows), rows, once: false),
                code = coding[rows[vote]];
            int? before = term.Add(member, rollCalls.Find(RollCall(rows)), code, rows.Line);
            repeats += before is null ? 0 : 1;
            if ((before ?? code) != code)
            {
                throw rows.Clash(
                    $"{Quote(rows[members.Id])} has a second, different vote on {Quote(RollCall(rows))}. Remove one, "
                        + $"or name all the columns that tell them apart with {Option.MemberColumn} and "
                        + $"{Option.RollCallColumn}."
                );
            }
        }

        if (repeats > 0)
        {
            term.File.Warn($"left out {Wording.Count(repeats, "repeat")} of a vote.{After(rows.Unused!.Advice)}");
        }

        return $"a row for each vote, members from {rows.Name(members.Id)}, roll calls from "
            + $"{List(rollCall.Select(rows.Name))}, votes from {rows.Name(vote)}{LeftOut(rows, [.. rows.Unread])}; "
            + coding;

        string RollCall(TableCursor at) =>
            string.Join(' ', rollCall.Select(column =>
                at[column] is "" or "NA" or "NaN" or "n/a" or "#N/A"
                    ? throw at.Error($"{at.Name(column)} names no roll call. Correct it or remove the row.")
                    : MemberColumns.Text(at[column])
            ));
    }
}
