using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads a matrix of members and roll calls, either way round, and tells votes from other facts.</summary>
internal sealed partial class VoteMatrix(TableCursor table, Roster roster, RollCallOptions options)
{
    /// <summary>Facts that are often written as votes are.</summary>
    private static readonly string[] Traits = MemberColumns.Split(
        "district districtcode cd gender sex female male incumbent leader minister government opposition majority "
            + "chamber congress term terms session seniority occupancy lastmeans partycode icpsr id active activ"
    );

    // How often each value stands in each column, until there are too many for votes.
    private readonly Dictionary<string, int>[] values = [.. table.Header.Select(_ => new Dictionary<string, int>())];

    private InputFile File => table.File;

    /// <summary>Adds the votes to a term, and says how they were read.</summary>
    public string Read(TermVotes term)
    {
        while (table.Read())
        {
            for (int column = 0; column < values.Length; column++)
            {
                VoteCoding.Count(values[column], table[column]);
            }
        }

        int[] votes = [.. table.Columns.Where(HoldsVotes)];
        string? prefix = PrefixOfMembers(votes);
        MemberColumns members = prefix is null ? roster.ColumnsOf(table) : new(-1, -1, -1, -1);

        // Without a header, the first row is a member, and repeats the values below it.
        HashSet<string> found = [.. votes.Except(members.All).SelectMany(column => values[column].Keys)];
        votes = [.. table.Columns.Except(members.All).Where(one => votes.Contains(one) || Repeats(one, found))];
        string[] names = Array.ConvertAll(votes, column => table.Header[column]);
        bool lacksHeader = names.Distinct().Count() < names.Length
            && table.HeaderRows > 0
            && names.All(name => found.Contains(name) || VoteCoding.IsKnown(name));
        votes = lacksHeader || votes.Length < 2 ? votes : WithoutFacts(votes, prefix);
        if (votes.Length < 2)
        {
            throw File.Error(
                $"it has no columns of votes among {List(table.Header, 8)}. Name their values with {Option.Yea} and "
                    + $"{Option.Nay}, or for a table with a row for each vote, give {Option.MemberColumn}, "
                    + $"{Option.RollCallColumn} and {Option.VoteColumn}."
            );
        }

        int[] rest = [.. table.Columns.Except(votes).Except(members.All)];
        int[] groups = Array.FindAll(rest, column => LabelReader.Groups(table, column));
        if (members.Party < 0 && roster.IsEmpty && lacksHeader && (rest.Length == 1 ? rest : groups) is [var only])
        {
            members = members with { Party = only };
        }

        if (prefix is null && members.Id < 0)
        {
            // Row numbers give way to a column that the roster knows, or else to one of names that all differ.
            var ranked =
                from column in rest.Except(members.All).Except(groups.Except([0]))
                let ids = table.Sample.Select(row => Cells.Whole(row[column]))
                let areNames = !ids.Any(id => Numbers.Is(id)) && NodeIndex.Of(ids) is not null
                orderby ids.Count(roster.Has) descending, table.Header[0].Length == 0 && areNames descending
                select column;
            members = members with { Id = ranked.FirstOrDefault(-1) };
        }

        rest = [.. rest.Except(members.All)];
        var near = rest.Where(column => (column > votes[0] && column < votes[^1]) || Shape(column) == Shape(votes[0]));
        if (near.Where(column => !HoldsVotes(column)).ToArray() is [_, ..] among)
        {
            File.PassOver(List(among.Select(table.Name), 8), "which lies among the votes", "Check its values.");
        }

        var cast = votes.SelectMany(column => values[column]);
        var coding = new VoteCoding(File, lacksHeader ? cast.Concat(names.CountBy(name => name)) : cast, options);
        using TableCursor rows = table.Table.Read(lacksHeader ? 0 : table.HeaderRows);
        int[] across = prefix is null ? [] : [.. votes.Select(one => Enrol(MemberColumns.Named(Id(one, prefix))))];
        for (int row = 0; rows.Read(); row++)
        {
            int member = prefix is null ? Enrol(members.Read(rows)) : -1;
            foreach ((int place, int column) in votes.Index())
            {
                (int voter, int rollCall) = member < 0 ? (across[place], row) : (member, place);
                term.Add(voter, rollCall, coding[rows[column]], rows.Line);
            }
        }

        return $"a matrix with a {(prefix is null ? "row" : "column")} for each member"
            + (lacksHeader ? ", no header" : "")
            + (members.Party >= 0 && roster.IsEmpty ? $", parties from {rows.Name(members.Party)}" : "")
            + $", votes from {rows.Name(votes[0])} to {rows.Name(votes[^1])}{VoteTable.LeftOut(rows, rest)}; {coding}";

        int Enrol(Legislator member) => roster.Enrol(term, member, rows, once: true);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    private string Shape(int column) => Number().Replace(table.Header[column], "#");

    private string Id(int column, string prefix) =>
        MemberColumns.Text(table.Header[column]) is var name && name.StartsWith(prefix, StringComparison.Ordinal)
            ? name[prefix.Length..]
            : name;

    private bool Repeats(int column, HashSet<string> votes) =>
        column > 0 && table.Header[column].Length > 0 && votes.IsSupersetOf(values[column].Keys);

    /// <summary>A stray cell or an unknown word does not cost a column its votes: it is asked about later.</summary>
    private bool HoldsVotes(int column)
    {
        Dictionary<string, int> cells = values[column];
        string[] positions = [.. cells.Keys.Where(value => VoteCoding.IsPosition(value, options))];
        int strays = cells.Where(cell => !VoteCoding.IsKnown(cell.Key)).Sum(cell => cell.Value);
        return cells.Count <= VoteCoding.MostValues
            && !(table.Header[column].Length == 0 && (column == 0 || positions.Length == 0))
            && !(column == 0 && table.CountsUp(0))
            && (
                strays == 0
                || (positions.Length > 0 && cells.Count <= 6 && 4 * strays <= cells.Values.Sum())
                || positions.Any(value => options.Yea.Count > 0 || !Numbers.Is(value))
            );
    }

    /// <summary>
    /// If the header names the members, what stands before their ids, as in mpid40101; null if the rows are members.
    /// </summary>
    private string? PrefixOfMembers(int[] votes)
    {
        var starts =
            from name in votes.Select(column => Id(column, ""))
            from cut in Enumerable.Range(0, name.Length)
            where cut == 0 ? roster.Knows(name) : !char.IsDigit(name[cut - 1]) && roster.Has(name[cut..])
            select name[..cut];
        var (prefix, count) = starts.CountBy(start => start).OrderByDescending(start => start.Value).FirstOrDefault();
        if (2 * count <= votes.Length || ColumnNames.IsOneOf(prefix, MemberColumns.Ids))
        {
            return 2 * count > votes.Length ? prefix : null;
        }

        // Members and roll calls may both be numbered from 1, so the ids down the side may fit too.
        int named = table.Find(options.MemberColumn is { } asked ? [asked] : MemberColumns.Ids);
        bool isNamed = named >= 0 && !roster.Has(Id(named, prefix));
        if (isNamed && (prefix.Length > 0 || Fits(named)))
        {
            return null;
        }

        if (table.Find(VoteTable.RollCallNames) != 0 && table.Columns.Except(votes).Prepend(0).Any(Fits))
        {
            File.Warn(
                $"both its header and its rows fit the members' ids, and the {(Fits(0) ? "rows" : "columns")} were "
                    + $"taken for members. To say which, head the first column \"member\" or \"rollcall\"."
            );
            return Fits(0) ? null : prefix;
        }

        return prefix;

        bool Fits(int column) => table.Sample.Sum(row => roster.Has(MemberColumns.Text(row[column])) ? 1 : -1) > 0;
    }

    /// <summary>
    /// A flag such as "active" has the values of a vote, but may be unlike the votes in its name, place or values.
    /// One of these signs gets a warning, and two leave the column out. A listed member is always kept.
    /// </summary>
    private int[] WithoutFacts(int[] votes, string? prefix)
    {
        string[] shapes = [.. table.Columns.Select(Shape)];
        int[] numbered = Array.FindAll(votes, column => shapes[column] != table.Header[column]);
        var (shape, alike) = votes.CountBy(column => shapes[column]).MaxBy(same => same.Value);
        var columnsWith = votes.SelectMany(column => values[column].Keys).CountBy(value => value).ToDictionary();
        string kind = prefix is null ? "roll call" : "member";
        ILookup<int, int> bySigns = votes.ToLookup(column => Math.Min(Signs(column), 2));
        if (bySigns[1].Any())
        {
            File.Warn($"each of {Named(1)} was read as a {kind}, though unlike the others. Remove any that is none.");
        }

        if (bySigns[2].Any())
        {
            Notice wayOut = prefix is null ? "Rename it as the others are" : "List it among the members";
            File.PassOver(Named(2), $"as more like a fact than a {kind}", $"{wayOut} if it is one.");
        }

        return [.. votes.Except(bySigns[2])];

        string Named(int signs) => List(bySigns[signs].Select(table.Name), 8);

        int Signs(int column)
        {
            string name = Id(column, "");
            if (prefix is not null && roster.Knows(Id(column, prefix)))
            {
                return 0;
            }

            int middle = votes.Length / 2;
            bool isWord = shapes[column] == table.Header[column];
            bool isOdd = isWord
                ? 2 * numbered.Length > votes.Length
                : shapes[column] != shape && alike > 4 && alike + 1 == numbered.Length;
            bool isApart = column - votes[middle] != Array.BinarySearch(votes, column) - middle,
                leads = isOdd && alike > 2 && alike == numbered.Length && column < numbered[0];
            var filled = values[column].Where(cell => cell.Key.Length > 0);
            bool isForeign = filled.Sum(cell => cell.Value * (3 * columnsWith[cell.Key] > votes.Length ? -1 : 1)) > 0;
            return ColumnNames.IsOneOf(name, Traits)
                || (prefix is not null && (!name.StartsWith(prefix, StringComparison.Ordinal) || isForeign))
                ? 2
                : (isOdd ? 1 : 0) + ((isWord && isApart) || leads ? 1 : 0) + (isForeign ? 1 : 0);
        }
    }
}
