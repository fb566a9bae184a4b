using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>One of Voteview's tables, in each row of which are a Congress, a chamber and an ICPSR number.</summary>
internal sealed class VoteviewTable
{
    private readonly TableCursor table;
    private readonly int congress,
        chamber,
        icpsr;

    private VoteviewTable(TableCursor table, string kind, string[] more)
    {
        this.table = table;
        string[] needed = ["congress", "chamber", "icpsr", .. more];
        if (Array.FindAll(needed, name => table.Find(name) < 0) is { Length: > 0 } missing)
        {
            throw table.File.Error(
                $"a Voteview {kind} table has the columns {List(needed)}, but this lacks {List(missing)}. Its "
                    + $"first row is {List(table.Header, 8)}. Give the votes first, as a table or an .ord file, "
                    + $"and the members after {Option.MembersPaths}."
            );
        }

        (congress, chamber, icpsr) = (table.Column("congress"), table.Column("chamber"), table.Column("icpsr"));
    }

    private int Congress => Whole(congress, 1, TermKey.LastCongress);

    private int Id => Whole(icpsr, 0);

    /// <summary>Null for the President.</summary>
    private Chamber? Chamber =>
        ChamberIs("Senate") ? Formats.Chamber.Senate
        : ChamberIs("House") ? Formats.Chamber.House
        : ChamberIs("President") ? null
        : throw table.Error($"the chamber is {Quote(table[chamber])}. It must be House, Senate or President.");

    /// <summary>Whether a table is Voteview's votes, or its members given in their place.</summary>
    public static bool Recognises(InputFile file, TableOptions options)
    {
        using TableCursor table = TableFiles.Read(file, options);
        return table.Find("icpsr") >= 0
            && table.Find("congress") >= 0
            && table.Find("rollnumber", "cast_code", "bioname") >= 0;
    }

    /// <summary>Reads a table with a row for each member and roll call.</summary>
    public static IEnumerable<TermVotes> ReadVotes(InputFile file, RollCallOptions options)
    {
        using TableCursor table = TableFiles.Read(file, options.Table);
        var votes = new VoteviewTable(table, "votes", ["rollnumber", "cast_code"]);
        int rollCall = table.Column("rollnumber"),
            castCode = table.Column("cast_code");
        Dictionary<TermKey, TermVotes> terms = [];
        TermVotes? term = null;
        bool kept = false;
        while (table.Read())
        {
            if (votes.Chamber is not { } chamber)
            {
                continue;
            }

            var key = new TermKey(votes.Congress, chamber);
            if (term?.Key != key)
            {
                term = terms[key] = terms.GetValueOrDefault(key) ?? new(key, file);
                kept = options.Keeps(key);
            }

            if (kept)
            {
                (int id, int roll, int code) = (votes.Id, votes.Whole(rollCall, 0), votes.Whole(castCode, 0, 9));
                if (term.Add(id, roll, code, table.Line) is int before && before != code)
                {
                    throw table.Error(
                        $"member {id} has cast code {code} on roll call {roll} of {key}, but had {before}. Remove one."
                    );
                }
            }
        }

        table.WarnOfSkippedLines();
        return terms.Values;
    }

    /// <summary>Reads a table with a row for each member and term, and tells the terms who their people are.</summary>
    public static void ReadMembers(InputFile file, TableOptions options, IEnumerable<TermVotes> terms)
    {
        using TableCursor table = Roster.Open(file, options);
        var members = new VoteviewTable(table, "members", ["party_code"]);
        int party = table.Column("party_code");
        int name = table.Find("bioname", "name"),
            state = table.Find("state_abbrev", "state");
        ILookup<int, TermVotes> byCongress = terms.ToLookup(term => term.Key.Congress);
        while (table.Read())
        {
            var (chamber, id) = (members.Chamber, members.Id);
            foreach (TermVotes term in byCongress[members.Congress])
            {
                if (chamber is null)
                {
                    // Someone may have sat in a chamber and been President in one term, and is then a member.
                    term.People.TryAdd(id, null);
                }
                else if (chamber == term.Key.Chamber)
                {
                    var person = new Legislator(Digits(id), Text(name), Text(state), members.Whole(party, 0));
                    if (term.People.GetValueOrDefault(id)?.PartyCode is int before && before != person.PartyCode)
                    {
                        throw table.Error(
                            $"member {id} of {term.Key} has party {person.PartyCode}, but had {before} before. "
                                + $"Remove one."
                        );
                    }

                    term.People[id] = person;
                }
            }
        }

        table.WarnOfSkippedLines();

        string Text(int column) => column < 0 ? "" : MemberColumns.Text(table[column]);
    }

    private bool ChamberIs(string name) => table[chamber].Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>A whole number, which Voteview writes as 14009 in one file and as 14009.0 in the next.</summary>
    private int Whole(int column, int least, int most = int.MaxValue) =>
        table.Number(column) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw table.Error(
                $"{table.Name(column)} holds {Quote(table[column])}, where a whole number from {Digits(least)}"
                    + $"{(most < int.MaxValue ? $" to {Digits(most)}" : "")} is needed. Correct it or remove the row."
            );
}
