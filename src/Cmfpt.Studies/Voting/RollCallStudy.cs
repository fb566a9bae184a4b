using System.Numerics;
using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>The passage times among the parties of one chamber in one term.</summary>
public sealed class RollCallResult
{
    internal RollCallResult(PassageResult passage, Polarisation? polarisation) =>
        (Passage, Polarisation) = (passage, polarisation);

    /// <summary>The times on the agreement graph. Its nodes are the members, in the order given.</summary>
    public PassageResult Passage { get; }

    /// <summary>The polarisation between the classes D and R; null if either has no member.</summary>
    public Polarisation? Polarisation { get; }
}

/// <summary>Polarisation in a legislature, from its recorded votes.</summary>
public static class RollCallStudy
{
    /// <summary>Joins each two members by the number of roll calls on which both voted yea or both voted nay.</summary>
    /// <param name="votes">
    /// A row for each member, with an entry for each roll call: 1 is yea, −1 nay, 0 neither.
    /// </param>
    /// <param name="members">The number of rows.</param>
    /// <exception cref="InvalidInputException">The rows are not whole, or an entry is no such vote.</exception>
    public static Graph AgreementGraph(ReadOnlySpan<sbyte> votes, int members)
    {
        if (members <= 0 || votes.Length % members != 0 || votes.ContainsAnyExceptInRange((sbyte)-1, (sbyte)1))
        {
            throw new InvalidInputException(
                $"The votes must be 1, -1 or 0, in rows of equal length for {Count(members, "member")}."
            );
        }

        // Two bits per roll call, for yea and nay, so that the agreements of two members are the bits they share.
        int rollCalls = votes.Length / members,
            words = (rollCalls + 31) / 32;
        ulong[] bits = new ulong[members * words];
        for (int slot = 0; slot < votes.Length; slot++)
        {
            var (member, rollCall) = Math.DivRem(slot, rollCalls);
            ulong pair = votes[slot] switch
            {
                1 => 1,
                -1 => 2,
                _ => 0,
            };
            bits[(member * words) + (rollCall / 32)] |= pair << (2 * (rollCall % 32));
        }

        List<int> sources = [],
            targets = [];
        List<double> weights = [];
        for (int one = 0; one < members; one++)
        {
            for (int other = one + 1; other < members; other++)
            {
                int agreements = 0;
                for (int word = 0; word < words; word++)
                {
                    agreements += BitOperations.PopCount(bits[(one * words) + word] & bits[(other * words) + word]);
                }

                if (agreements > 0)
                {
                    sources.Add(one);
                    targets.Add(other);
                    weights.Add(agreements);
                }
            }
        }

        return Graph.FromEdgeArrays(members, [.. sources], [.. targets], [.. weights]);
    }

    /// <summary>
    /// Analyses an <see cref="AgreementGraph"/> whose classes are parties, the two main ones named D and R.
    /// </summary>
    /// <exception cref="InvalidInputException">An option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static RollCallResult Analyse(
        Network chamber,
        AnalysisOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        PassageResult passage = new Stage("Passage times", progress, cancellation).Analyse(chamber, options);
        bool hasBoth = passage.Classes.Contains("D") && passage.Classes.Contains("R");
        return new(passage, hasBoth ? Polarisation.Between(passage, "D", "R") : null);
    }
}
