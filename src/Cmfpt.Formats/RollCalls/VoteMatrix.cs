using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Finds which columns of a matrix of members and roll calls hold votes, and which say who cast them.</summary>
internal sealed class VoteMatrix
{
    /// <summary>Facts about members that are often written as votes are.</summary>
    private static readonly string[] Traits = MemberColumns.Split(
        "district districtcode cd gender sex female male incumbent leader minister government opposition majority "
            + "chamber congress term terms session seniority occupancy lastmeans partycode icpsr id"
    );

    /// <param name="table">A pass over the table, which is used up.</param>
    /// <param name="options">The user's columns and codes.</param>
    /// <param name="partyColumn">The column of the parties, if it is named and in this table.</param>
    /// <param name="roster">The members of the members tables.</param>
    public VoteMatrix(
        TableCursor table,
        RollCallOptions options,
        string? partyColumn,
        Dictionary<string, Legislator> roster
    )
    {
        NodeIndex[] values = Distinct(table);
        int[] columns = [.. Enumerable.Range(0, values.Length)];
        MembersRunAcross =
            2 * table.Header.Count(name => roster.ContainsKey(name) || MemberColumns.Named(name).Party is not null)
                > columns.Length
            && !table.Sample.Any(row => roster.ContainsKey(Cells.Whole(row[0])));
        Members = MembersRunAcross ? new(-1, -1, -1, -1) : MemberColumns.Of(table, options.MemberColumn, partyColumn);
        Votes = [.. columns.Except(Members.All).Where(HoldsVotes)];
        if (Votes.Length < 2)
        {
            throw table.Table.File.Error(
                $"it has no columns of votes among {List(table.Header, 8)}. Name their values with {Option.Yea} and "
                    + $"{Option.Nay}, or for a table with a row for each vote, give {Option.MemberColumn}, "
                    + $"{Option.RollCallColumn} and {Option.VoteColumn}."
            );
        }

        // Without a header, the first row is a member, and repeats the values below it.
        HashSet<string> found = [.. Votes.SelectMany(column => values[column].Ids)];
        string[] names = Array.ConvertAll(Votes, column => table.Header[column]);
        bool lacksHeader = table.HeaderRows > 0 && names.Distinct().Count() < names.Length && names.All(IsVote);
        HeaderRows = lacksHeader ? 0 : table.HeaderRows;
        Values = lacksHeader ? [.. found.Union(names)] : [.. found];

        int[] rest = [.. columns.Except(Votes).Except(Members.All)];
        if (
            !MembersRunAcross
            && Members.Party < 0
            && roster.Count == 0
            && lacksHeader
            && rest.Where(column => rest.Length == 1 || Repeats(column)).ToArray() is [var only]
        )
        {
            Members = Members with { Party = only };
        }

        if (!MembersRunAcross && Members.Id < 0)
        {
            Members = Members with
            {
                Id = rest.Except(Members.All).Where(column => !Repeats(column) || column == 0).FirstOrDefault(-1),
            };
        }

        string[] unused =
        [
            .. rest.Except(Members.All).Select(column => lacksHeader ? Digits(column + 1) : table.Header[column]),
        ];
        Summary =
            (lacksHeader ? ", no header" : "")
            + (Members.Party >= 0 && !lacksHeader ? $", parties from {table.Name(Members.Party)}" : "")
            + (unused.Length > 0 ? $" (left out {List(unused, 8)})" : "");

        bool IsVote(string value) => found.Contains(value) || VoteCoding.IsKnown(value);

        bool Repeats(int column) => LabelReader.Groups(table, column);

        // Votes but for a stray cell, which must be asked about and not cost the whole roll call.
        bool IsMarred(int column) =>
            values[column].Count <= 6
            && table.Sample.Any(row => VoteCoding.IsPosition(row[column], options))
            && 4 * table.Sample.Count(row => !VoteCoding.IsKnown(row[column])) <= table.Sample.Count();

        // A column of words with a yea or nay in it holds votes, so that a word that is not known is asked about.
        bool HoldsVotes(int column) =>
            values[column].Count <= VoteCoding.MostValues
            && !ColumnNames.IsOneOf(table.Header[column], Traits)
            && !(column == 0 && (table.Header[0].Length == 0 || TableFile.CountsUp([.. table.Sample], 0)))
            && (
                values[column].Ids.TrueForAll(VoteCoding.IsKnown)
                || IsMarred(column)
                || values[column].Ids.Exists(value =>
                    VoteCoding.IsPosition(value, options) && (options.Yea.Count > 0 || !Numbers.Is(value))
                )
            );
    }

    /// <summary>Whether the header names members, so that each row is a roll call.</summary>
    public bool MembersRunAcross { get; }

    public MemberColumns Members { get; }

    public int[] Votes { get; }

    /// <summary>Every value in those columns.</summary>
    public string[] Values { get; }

    public int HeaderRows { get; }

    /// <summary>What was decided, as the end of a phrase.</summary>
    public string Summary { get; }

    /// <summary>The values of each column, until there are too many for votes.</summary>
    private static NodeIndex[] Distinct(TableCursor table)
    {
        NodeIndex[] values = [.. table.Header.Select(_ => new NodeIndex())];
        while (table.Read())
        {
            for (int column = 0; column < values.Length; column++)
            {
                if (values[column].Count <= VoteCoding.MostValues)
                {
                    values[column].Add(table[column]);
                }
            }
        }

        return values;
    }
}
