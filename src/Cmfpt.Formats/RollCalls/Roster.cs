using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>The members of tables other than Voteview's: from any members tables, else from the votes.</summary>
internal sealed class Roster
{
    private readonly RollCallOptions options;
    private readonly Dictionary<string, (Legislator Member, InputFile File)> listed = [];
    private readonly Dictionary<(TermVotes Term, string Id, string? Party), int> numbers = [];

    public Roster(InputFile[] files, RollCallOptions options)
    {
        this.options = options;
        foreach (InputFile file in files)
        {
            using TableCursor table = Open(file, options.Table);
            string? named = options.MemberColumn is { } column && table.Find(column) >= 0 ? column : null;
            var columns = MemberColumns.Of(table, named, options.PartyColumn);
            columns = columns with { Id = Math.Max(0, columns.Id) };
            columns = columns.Party < 0 && table.Header.Count == 2 ? columns with { Party = 1 - columns.Id } : columns;
            if (columns.Party < 0)
            {
                throw file.Error(
                    $"it is unclear which column holds the parties. Name one with {Option.PartyColumn}: "
                        + $"{List(table.Header)}."
                );
            }

            while (table.Read())
            {
                Legislator member = columns.Read(table);
                if (!listed.TryAdd(member.Id, (member, file)) && listed[member.Id].Member.Party != member.Party)
                {
                    throw table.Error($"{Quote(member.Id)} is listed with two parties. Keep one row for each member.");
                }
            }

            table.WarnOfSkippedLines();
        }
    }

    public bool IsEmpty => listed.Count == 0;

    /// <summary>Opens a members table. Its rows are chosen as the votes are, where it has the column.</summary>
    public static TableCursor Open(InputFile file, TableOptions options)
    {
        using TableCursor whole = TableFiles.Read(file, options with { Where = [] });
        string[] terms = [.. options.Where.Where(term => whole.Find(term.Split('=')[0]) >= 0)];
        return TableFiles.Read(file, options with { Where = terms });
    }

    public bool Has(string id) => listed.ContainsKey(id);

    /// <summary>Whether a name is a member's: it is listed, or holds a party.</summary>
    public bool Knows(string id) => Has(id) || MemberColumns.Named(id).Party is not null;

    public MemberColumns ColumnsOf(TableCursor votes) =>
        MemberColumns.Of(votes, options.MemberColumn, IsEmpty ? options.PartyColumn : null);

    /// <summary>A member's number. As in Voteview, a change of party gives a second, and the President none.</summary>
    public int Enrol(TermVotes term, Legislator member, TableCursor rows, bool once)
    {
        member = listed.GetValueOrDefault(member.Id).Member ?? member;
        if (numbers.TryAdd((term, member.Id, member.Party), numbers.Count))
        {
            bool isPresident =
                member.State == "USA" && (MemberColumns.Named(member.Id).State == "USA" || rows.Find("icpsr") >= 0);
            term.People[numbers.Count - 1] = isPresident ? null : member;
        }
        else if (once)
        {
            throw rows.Error(
                $"{Quote(member.Id)} is there twice. Name a column that tells members apart with "
                    + $"{Option.MemberColumn}, or for a table with a row for each vote, give {Option.RollCallColumn} "
                    + $"and {Option.VoteColumn} too."
            );
        }

        return numbers[(term, member.Id, member.Party)];
    }

    /// <summary>Holds the parties of a term to the rules for the names of classes.</summary>
    public void CheckParties(TermVotes term)
    {
        InputFile file = term.File;
        List<string> parties = [.. term.People.Values.Select(one => one?.Party).OfType<string>().Distinct()];
        List<string> marks = LabelReader.Marks(file, parties, "parties", _ => "empty its cells if it is no party.");
        foreach (var (number, member) in term.People.Where(one => marks.Contains(one.Value?.Party!)).ToList())
        {
            term.People[number] = member! with { Party = null };
        }

        Legislator[] members = [.. term.People.Values.OfType<Legislator>()];
        string[] lacking = [.. members.Where(member => member.Party is null).Select(member => member.Id)];
        term.LacksParties(
            lacking.Length,
            $"no party is given for {Wording.Count(lacking.Length, "member")} ({List(lacking, 5)}).",
            IsEmpty
                ? (Notice)$"Name their column with {Option.PartyColumn}, or a table of them with {Option.MembersPaths}."
                : $"The members table has {List(listed.Keys, 5)}: name the column that the two share with "
                    + $"{Option.MemberColumn}."
        );
        Spelling.WarnOfTwins(file, members.Select(one => one.Id), "members");
        if (members.CountBy(member => member.Id).Where(id => id.Value > 1).ToArray() is [_, ..] moved)
        {
            file.Warn(
                $"{Wording.Count(moved.Length, "member")} changed party, and each counts once for every party "
                    + $"({List(moved.Select(id => id.Key), 5)})."
            );
        }
    }

    public void WarnOfAbsent()
    {
        foreach (var ids in listed.Keys.Except(numbers.Keys.Select(one => one.Id)).GroupBy(id => listed[id].File))
        {
            ids.Key.Warn($"left out {Wording.Count(ids.Count(), "member")} whom the votes lack ({List(ids, 5)}).");
        }
    }
}
