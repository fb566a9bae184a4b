using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>A chamber of the US Congress.</summary>
public enum Chamber
{
    /// <summary>The House of Representatives.</summary>
    House,

    /// <summary>The Senate.</summary>
    Senate,
}

/// <summary>A member of a chamber.</summary>
/// <param name="Id">The ICPSR number in plain digits, or the id that another table gives.</param>
/// <param name="Name">The name as the file has it; may be empty.</param>
/// <param name="State">The state as the file has it; may be empty.</param>
/// <param name="PartyCode">Voteview's: 100 for a Democrat, 200 for a Republican; null if there is none.</param>
public sealed record Legislator(string Id, string Name, string State, int? PartyCode)
{
    /// <summary>The party, where a table other than Voteview's names it.</summary>
    public string? Party { get; init; }
}

/// <summary>The votes of one chamber in one term.</summary>
public sealed class RollCallTerm
{
    private readonly sbyte[] votes;

    private readonly TermKey key;

    internal RollCallTerm(TermKey key, Legislator[] members, sbyte[] votes)
    {
        (this.key, Members, this.votes) = (key, members, votes);
        Parties = NodeClasses.FromNames(
            members.Select(member =>
                member.PartyCode switch
                {
                    null => member.Party,
                    100 => "D",
                    200 => "R",
                    _ => "Other",
                }
            )
        );
    }

    /// <summary>Whether it is a term of the US Congress. If not, the next three mean nothing.</summary>
    public bool IsCongress => key.Name is null;

    /// <summary>The number of the Congress.</summary>
    public int Congress => key.Congress;

    /// <summary>The year in which its term began.</summary>
    public int Year => 1787 + (2 * Congress);

    /// <summary>The chamber.</summary>
    public Chamber Chamber => key.Chamber;

    /// <summary>
    /// Those who voted yea or nay at least once, in ascending order of ICPSR number or else as the file has them. The
    /// President is not among them.
    /// </summary>
    public IReadOnlyList<Legislator> Members { get; }

    /// <summary>The class of each member: D, R or Other from Voteview's files, and else the party.</summary>
    public NodeClasses Parties { get; }

    /// <summary>The number of roll calls.</summary>
    public int RollCalls => votes.Length / Members.Count;

    /// <summary>
    /// A row for each member and an entry for each roll call: 1 is yea (codes 1-3), −1 nay (4-6), 0 neither.
    /// </summary>
    public ReadOnlySpan<sbyte> Votes => votes;

    /// <summary>Such as "Senate 115"; outside the US Congress, the name of the file.</summary>
    public override string ToString() => key.ToString();
}

/// <summary>What <see cref="RollCallReader"/> read.</summary>
public sealed class RollCallData
{
    internal RollCallData(
        IReadOnlyList<RollCallTerm> terms,
        IReadOnlyList<string> summary,
        IReadOnlyList<Notice> warnings
    ) => (Terms, Summary, Notices) = (terms, summary, warnings);

    /// <summary>One or more terms, by chamber and then by Congress.</summary>
    public IReadOnlyList<RollCallTerm> Terms { get; }

    /// <summary>A line on each file.</summary>
    public IReadOnlyList<string> Summary { get; }

    /// <summary>What was assumed or left out.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.ToString())];

    /// <summary>The warnings, with their remedies as data.</summary>
    public IReadOnlyList<Notice> Notices { get; }
}

/// <summary>How <see cref="RollCallReader"/> reads votes.</summary>
public sealed record RollCallOptions
{
    /// <summary>The members tables. The default for S115_votes.csv is S115_members.csv beside it, gzipped or not.</summary>
    public IReadOnlyList<string> MembersPaths { get; init; } = [];

    /// <summary>The Congresses to keep. The default is all.</summary>
    public IReadOnlyList<int> Congresses { get; init; } = [];

    /// <summary>The chamber to keep. The default is both.</summary>
    public Chamber? Chamber { get; init; }

    /// <summary>How the tables are written. Its encoding also applies to .ord files.</summary>
    public TableOptions Table { get; init; } = new();

    /// <summary>The column of the members, in the votes and in the members tables.</summary>
    public string? MemberColumn { get; init; }

    /// <summary>The column of the parties, in the members tables if there are any, and else in the votes.</summary>
    public string? PartyColumn { get; init; }

    /// <summary>The column of the roll calls where each row is a vote, or several with commas between.</summary>
    public string? RollCallColumn { get; init; }

    /// <summary>The column of the votes, likewise.</summary>
    public string? VoteColumn { get; init; }

    /// <summary>The values that mean yea. With <see cref="Nay"/>, all others then mean neither.</summary>
    public IReadOnlyList<string> Yea { get; init; } = [];

    /// <summary>The values that mean nay.</summary>
    public IReadOnlyList<string> Nay { get; init; } = [];

    /// <summary>Whether an option describes a table, which is then not read as Voteview's.</summary>
    internal bool DescribesTable =>
        (MemberColumn ?? PartyColumn ?? RollCallColumn ?? VoteColumn) is not null || Yea.Count + Nay.Count > 0;

    internal bool Keeps(TermKey term) =>
        (Chamber is null || (term.Name is null && Chamber == term.Chamber))
        && (Congresses.Count == 0 || Congresses.Contains(term.Congress));
}
