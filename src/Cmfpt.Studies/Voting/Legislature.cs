using System.Numerics;
using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>The members of one chamber in one term, with their parties and votes.</summary>
public sealed class Legislature
{
    private readonly sbyte[] votes;
    private readonly (int First, int Last)[] tenures;
    private readonly Legislature? whole;

    /// <summary>Takes the votes of the members 0, 1 and so on.</summary>
    /// <param name="votes">A row for each member, with an entry for each roll call: 1 is yea, −1 nay, 0 neither.</param>
    /// <param name="parties">The party of each member.</param>
    /// <exception cref="InvalidInputException">The rows are not whole, or an entry is no such vote.</exception>
    public Legislature(ReadOnlySpan<sbyte> votes, NodeClasses parties)
    {
        ArgumentNullException.ThrowIfNull(parties);
        Check(votes, parties.NodeCount);
        (this.votes, Parties, Members) = (votes.ToArray(), parties, [.. Enumerable.Range(0, parties.NodeCount)]);
        tenures =
        [
            .. Members.Select(member =>
                (Row(member).IndexOfAnyExcept((sbyte)0), Row(member).LastIndexOfAnyExcept((sbyte)0))
            ),
        ];
    }

    private Legislature(Legislature from, int[] kept)
        : this(
            [.. kept.SelectMany(member => from.Row(member).ToArray())],
            NodeClasses.FromLabels(Array.ConvertAll(kept, from.Parties.ClassOf), from.Parties.Names)
        ) => (Members, whole) = (Array.ConvertAll(kept, member => from.Members[member]), from.whole ?? from);

    /// <summary>The number that each member had before any were left out.</summary>
    public IReadOnlyList<int> Members { get; }

    /// <summary>The party of each member.</summary>
    public NodeClasses Parties { get; }

    /// <summary>The number of roll calls.</summary>
    public int RollCalls => votes.Length / Parties.NodeCount;

    /// <summary>The number of roll calls on which a member voted yea or nay.</summary>
    public int VotesCast(int member) => RollCalls - Row(member).Count((sbyte)0);

    /// <summary>Those who voted at least so often, numbered afresh. The others still count in the seats.</summary>
    /// <exception cref="InvalidInputException">Fewer than two members are left.</exception>
    public Legislature WithVotesAtLeast(int least) =>
        Enumerable.Range(0, Members.Count).Where(member => VotesCast(member) >= least).ToArray() switch
        {
            var kept when kept.Length == Members.Count => this,
            [_, _, ..] kept => new(this, kept),
            _ => throw new InvalidInputException(
                $"Fewer than two members cast {Count(least, "vote")} in the {Count(RollCalls, "roll call")}."
            ),
        };

    /// <summary>Joins each two members by the number of roll calls on which both voted yea or both voted nay.</summary>
    public Graph AgreementGraph() => AgreementGraph(votes, Members.Count, [.. Enumerable.Range(0, RollCalls)]);

    /// <summary>Which of two parties holds more seats. On a tie it is the first.</summary>
    /// <exception cref="InvalidInputException">A party is not among the classes, or the two are the same.</exception>
    public Seats SeatsOf(string first, string second) => Seats.Count(whole ?? this, first, second);

    internal static void Check(ReadOnlySpan<sbyte> votes, int members)
    {
        if (members <= 0 || votes.Length % members != 0 || votes.ContainsAnyExceptInRange((sbyte)-1, (sbyte)1))
        {
            throw new InvalidInputException(
                $"The votes must be 1, -1 or 0, in rows of equal length for {Count(members, "member")}."
            );
        }
    }

    /// <summary>The graph of the chosen roll calls, each as often as it is listed.</summary>
    internal static Graph AgreementGraph(ReadOnlySpan<sbyte> votes, int members, ReadOnlySpan<int> chosen)
    {
        // Two bits per roll call, for yea and nay, so that the agreements of two members are the bits they share.
        int words = (chosen.Length + 31) / 32;
        ulong[] bits = new ulong[members * words];
        for (int member = 0; member < members; member++)
        {
            ReadOnlySpan<sbyte> row = votes[(member * (votes.Length / members))..];
            for (int place = 0; place < chosen.Length; place++)
            {
                // 1, −1 and 0 end in the bits 01, 11 and 00, which become 01, 10 and 00.
                ulong pair = (ulong)(row[chosen[place]] & 3);
                bits[(member * words) + (place >> 5)] |= (pair ^ (pair >> 1)) << (2 * (place & 31));
            }
        }

        int most = checked((int)((long)members * (members - 1) / 2)),
            edges = 0;
        (int[] sources, int[] targets, double[] weights) = (new int[most], new int[most], new double[most]);
        for (int one = 0; one < members; one++)
        {
            ReadOnlySpan<ulong> own = bits.AsSpan(one * words, words);
            for (int other = one + 1; other < members; other++)
            {
                ReadOnlySpan<ulong> theirs = bits.AsSpan(other * words, words);
                int agreements = 0;
                for (int word = 0; word < own.Length; word++)
                {
                    agreements += BitOperations.PopCount(own[word] & theirs[word]);
                }

                (sources[edges], targets[edges], weights[edges]) = (one, other, agreements);
                edges += agreements > 0 ? 1 : 0;
            }
        }

        return Graph.FromEdgeArrays(
            members,
            sources.AsSpan(0, edges),
            targets.AsSpan(0, edges),
            weights.AsSpan(0, edges)
        );
    }

    internal Graph AgreementGraph(ReadOnlySpan<int> chosen) => AgreementGraph(votes, Members.Count, chosen);

    internal ReadOnlySpan<sbyte> Row(int member) => votes.AsSpan(member * RollCalls, RollCalls);

    /// <summary>From the first vote to the last, as Voteview lists some as "not voting" who had left.</summary>
    internal bool Sits(int member, int rollCall) =>
        tenures[member].First <= rollCall && rollCall <= tenures[member].Last;
}
