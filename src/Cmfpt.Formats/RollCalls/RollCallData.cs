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
/// <param name="Id">The ICPSR number, in plain digits.</param>
/// <param name="Name">The name as the file has it; may be empty.</param>
/// <param name="State">The state as the file has it; may be empty.</param>
/// <param name="PartyCode">100 for a Democrat, 200 for a Republican, and so on; null if the member is not listed.</param>
public sealed record Legislator(string Id, string Name, string State, int? PartyCode);

/// <summary>The votes of one chamber in one Congress.</summary>
public sealed class RollCallTerm
{
    private readonly sbyte[] votes;

    internal RollCallTerm(int congress, Chamber chamber, Legislator[] members, sbyte[] votes)
    {
        (Congress, Chamber, Members, this.votes) = (congress, chamber, members, votes);
        Parties = NodeClasses.FromNames(
            members.Select(member =>
                member.PartyCode switch
                {
                    null => null,
                    100 => "D",
                    200 => "R",
                    _ => "Other",
                }
            )
        );
    }

    /// <summary>The number of the Congress.</summary>
    public int Congress { get; }

    /// <summary>The year in which its term began.</summary>
    public int Year => 1787 + (2 * Congress);

    /// <summary>The chamber.</summary>
    public Chamber Chamber { get; }

    /// <summary>
    /// Those who voted yea or nay at least once, in ascending order of id. The President is not among them.
    /// </summary>
    public IReadOnlyList<Legislator> Members { get; }

    /// <summary>The class of each member: D, R or Other.</summary>
    public NodeClasses Parties { get; }

    /// <summary>The number of roll calls.</summary>
    public int RollCalls => votes.Length / Members.Count;

    /// <summary>
    /// A row for each member and an entry for each roll call: 1 is yea (codes 1-3), −1 nay (4-6), 0 neither.
    /// </summary>
    public ReadOnlySpan<sbyte> Votes => votes;

    /// <summary>Such as "Senate 115".</summary>
    public override string ToString() => new TermKey(Congress, Chamber).ToString();
}

/// <summary>What <see cref="RollCallReader"/> read.</summary>
public sealed class RollCallData
{
    internal RollCallData(
        IReadOnlyList<RollCallTerm> terms,
        IReadOnlyList<string> summary,
        IReadOnlyList<string> warnings
    ) => (Terms, Summary, Warnings) = (terms, summary, warnings);

    /// <summary>One or more terms, by chamber and then by Congress.</summary>
    public IReadOnlyList<RollCallTerm> Terms { get; }

    /// <summary>A line on each file.</summary>
    public IReadOnlyList<string> Summary { get; }

    /// <summary>What was assumed or left out.</summary>
    public IReadOnlyList<string> Warnings { get; }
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

    internal bool Keeps(TermKey term) =>
        (Chamber ?? term.Chamber) == term.Chamber && (Congresses.Count == 0 || Congresses.Contains(term.Congress));
}
