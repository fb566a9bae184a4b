using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>The votes of any legislature in one term, as a matrix or with a row for each vote cast.</summary>
internal sealed partial class VoteTable
{
    private static readonly string[] VoteNames = MemberColumns.Split(
        "castcode position voteposition option choice votecast cast vote value"
    );
    private static readonly string[] RollCallNames = MemberColumns.Split(
        "rollnumber rollcall rollcallid rollcallnumber rcid voteid votenumber division divisionid divisionnumber "
            + "motion motionid ballot question item billid bill vote"
    );

    private readonly InputFile file;
    private readonly RollCallOptions options;
    private readonly Dictionary<string, Legislator> roster;
    private readonly Dictionary<(string Id, string? Party), int> numbers = [];

    public VoteTable(InputFile file, RollCallOptions options, List<Notice> warnings)
    {
        (this.file, this.options, Term) = (file, options, new(KeyOf(file), file));
        roster = MemberColumns.ReadRoster(options, file.Cancellation);
        using TableCursor table = TableFiles.Read(file, options.Table);
        int vote = options.VoteColumn is { } votes ? table.Column(votes) : table.Find(VoteNames);
        int rollCall = options.RollCallColumn is { } rollCalls
            ? table.Column(rollCalls)
            : RollCallNames
                .Select(name => table.Find(name))
                .FirstOrDefault(column => column >= 0 && column != vote, -1);
        bool isLong = (vote >= 0 && rollCall >= 0) || (options.VoteColumn ?? options.RollCallColumn) is not null;
        Summary = isLong ? ReadLong(table, vote, rollCall, warnings) : ReadMatrix(table);
        table.WarnOfSkippedLines(warnings);
        CheckParties(warnings);
    }

    public TermVotes Term { get; }

    /// <summary>How the file was read.</summary>
    public string Summary { get; }

    private string? OwnPartyColumn => roster.Count > 0 ? null : options.PartyColumn;

    /// <summary>pscl calls a term "111th U.S. House of Representatives".</summary>
    private static TermKey KeyOf(InputFile file)
    {
        string name = Path.GetFileName(file.Name);
        name = Path.GetFileNameWithoutExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name);
        return CongressName().Match(name) is { Success: true, Groups: [_, var number, var chamber] }
            && Numbers.TryWhole(number.Value, out long congress)
            ? new((int)congress, Enum.Parse<Chamber>(chamber.Value, ignoreCase: true))
            : new(0, default, name);
    }

    [GeneratedRegex(@"\b([1-9][0-9]{0,2})(?:st|nd|rd|th)[ _-]U\.?S\.?[ _-](House|Senate)", RegexOptions.IgnoreCase)]
    private static partial Regex CongressName();

    private string ReadMatrix(TableCursor table)
    {
        var matrix = new VoteMatrix(table, options, OwnPartyColumn, roster);
        var coding = new VoteCoding(file, matrix.Values, options);
        using TableCursor rows = table.Table.Read(matrix.HeaderRows);
        int[] across = matrix.MembersRunAcross
            ? Array.ConvertAll(
                matrix.Votes,
                column => Enrol(MemberColumns.Named(rows.Header[column]), rows, once: true)
            )
            : [];
        for (int row = 0; rows.Read(); row++)
        {
            int member = matrix.MembersRunAcross ? -1 : Enrol(matrix.Members.Read(rows), rows, once: true);
            foreach ((int place, int column) in matrix.Votes.Index())
            {
                (int voter, int rollCall) = member < 0 ? (across[place], row) : (member, place);
                Term.Add(voter, rollCall, coding[rows[column]], rows.Line);
            }
        }

        return $"a matrix with a {(matrix.MembersRunAcross ? "column" : "row")} for each member{matrix.Summary}; "
            + coding.Summary;
    }

    private string ReadLong(TableCursor table, int vote, int rollCall, List<Notice> warnings)
    {
        var members = MemberColumns.Of(table, options.MemberColumn, OwnPartyColumn);
        if (new[] { members.Id, vote, rollCall }.Where(column => column >= 0).Distinct().Count() < 3)
        {
            throw file.Error(
                $"a table with a row for each vote needs three columns: name them with {Option.MemberColumn}, "
                    + $"{Option.RollCallColumn} and {Option.VoteColumn}. It has {List(table.Header)}."
            );
        }

        NodeIndex values = new(),
            rollCalls = new();
        while (table.Read())
        {
            rollCalls.Add(
                table[rollCall] is "" or "NA" or "NaN" or "n/a" or "#N/A"
                    ? throw table.Error($"{table.Name(rollCall)} names no roll call. Correct it or remove the row.")
                    : table[rollCall]
            );
            if (values.Add(table[vote]) >= VoteCoding.MostValues || rollCalls.Count > TermVotes.MostRollCalls)
            {
                throw table.Error(
                    $"{table.Name(values.Count > VoteCoding.MostValues ? vote : rollCall)} has too many different "
                        + $"values. Check {Option.RollCallColumn} and {Option.VoteColumn}."
                );
            }
        }

        // Numbered roll calls are in the order of their numbers, and others as they first come.
        List<string> order = rollCalls.Ids.TrueForAll(id => Numbers.IsWhole(id))
            ? [.. rollCalls.Ids.OrderBy(id => id.Length).ThenBy(id => id, StringComparer.Ordinal)]
            : rollCalls.Ids;
        rollCalls = NodeIndex.Of(order)!;
        var plain = order.Where(id => !id.Any(char.IsAsciiDigit) || Numbers.IsWhole(id));
        Spelling.WarnOfTwins(file.Name, plain, "roll calls", warnings);
        var coding = new VoteCoding(file, values.Ids, options);
        using TableCursor rows = table.Again();
        while (rows.Read())
        {
            (int member, int place, int code) = (
                Enrol(members.Read(rows), rows, once: false),
                rollCalls.Find(rows[rollCall]),
                coding[rows[vote]]
            );
            if ((Term.CastCode(member, place) ?? code) != code)
            {
                throw rows.Error(
                    $"{Quote(rows[members.Id])} has a second, different vote on {Quote(rows[rollCall])}. Remove one, "
                        + $"or name columns that tell them apart with {Option.MemberColumn} and "
                        + $"{Option.RollCallColumn}."
                );
            }

            Term.Add(member, place, code, rows.Line);
        }

        return $"a row for each vote, members from {rows.Name(members.Id)}, roll calls from {rows.Name(rollCall)}, "
            + $"votes from {rows.Name(vote)}; {coding.Summary}";
    }

    /// <summary>The member's number. As in Voteview, one who changes party gets a second, and the President none.</summary>
    private int Enrol(Legislator member, TableCursor rows, bool once)
    {
        member = roster.GetValueOrDefault(member.Id, member);
        if (numbers.TryAdd((member.Id, member.Party), numbers.Count))
        {
            bool isPresident =
                member.State == "USA" && (MemberColumns.Named(member.Id).State == "USA" || IsVoteviews(rows));
            Term.People[numbers.Count - 1] = isPresident ? null : member;
        }
        else if (once)
        {
            throw rows.Error(
                $"{Quote(member.Id)} is there twice. Name a column that tells members apart with "
                    + $"{Option.MemberColumn}, or for a table with a row for each vote, give {Option.RollCallColumn} "
                    + $"and {Option.VoteColumn} too."
            );
        }

        return numbers[(member.Id, member.Party)];

        static bool IsVoteviews(TableCursor rows) => rows.Find("icpsr") >= 0;
    }

    private void CheckParties(List<Notice> warnings)
    {
        Legislator[] members = [.. Term.People.Values.OfType<Legislator>()];
        string[] lacking = [.. members.Where(member => member.Party is null).Select(member => member.Id)];
        string finding = $"no party is given for {Wording.Count(lacking.Length, "member")} ({List(lacking, 5)}).";
        if (2 * lacking.Length > members.Length)
        {
            throw file.Error(
                roster.Count > 0
                    ? (Notice)$"{finding} The members table has {List(roster.Keys, 5)}: name the column that the two "
                        + $"share with {Option.MemberColumn}."
                    : $"{finding} Name their column with {Option.PartyColumn}, or a table of them with "
                        + $"{Option.MembersPaths}."
            );
        }

        if (lacking.Length > 0)
        {
            warnings.Add($"{file.Name}: {finding}");
        }

        Spelling.WarnOfTwins(file.Name, members.Select(member => member.Party).OfType<string>(), "parties", warnings);
        Spelling.WarnOfTwins(file.Name, members.Select(member => member.Id), "members", warnings);
        if (members.CountBy(member => member.Id).Where(id => id.Value > 1).ToArray() is [_, ..] moved)
        {
            warnings.Add(
                $"{file.Name}: {Wording.Count(moved.Length, "member")} changed party, and each counts once for every "
                    + $"party ({List(moved.Select(id => id.Key), 5)})."
            );
        }
    }
}
