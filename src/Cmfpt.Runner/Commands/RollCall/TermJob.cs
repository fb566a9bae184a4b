using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>One term, ready to be analysed or taken from an earlier attempt.</summary>
internal sealed class TermJob
{
    private readonly NetworkOptions trimming;
    private readonly int leastVotes;
    private readonly Seats? seats;

    public TermJob(RollCallTerm term, PartyChoice parties, int leastVotes, NetworkOptions trimming)
    {
        (Term, this.leastVotes, this.trimming) = (term, leastVotes, trimming);
        try
        {
            Chamber = new Legislature(term.Votes, term.Parties).WithVotesAtLeast(leastVotes);
        }
        catch (InvalidInputException error)
        {
            throw new UsageException($"{term}: {error.Message} Lower {Flag("--min-votes")}.", error);
        }

        seats = parties.SeatsIn(term, Chamber);
    }

    public RollCallTerm Term { get; }

    /// <summary>The members who voted often enough. They are the nodes.</summary>
    public Legislature Chamber { get; }

    /// <summary>What --min-votes did.</summary>
    public IEnumerable<string> Warnings =>
        Term.Members.Where((_, member) => !Chamber.Members.Contains(member)).Select(AnalysedTerm.NameOf).ToArray()
            is [_, ..] names
            ?
            [
                $"Left out {Wording.Count(names.Length, "member")} with under {Wording.Count(leastVotes, "vote")}: "
                    + $"{Wording.List(names, 5)}.",
            ]
            : [];

    public Network Prepare()
    {
        try
        {
            return Network.Prepare(Chamber.AgreementGraph(), Chamber.Parties, trimming);
        }
        catch (InvalidInputException error)
        {
            throw new UsageException(
                $"{Term}, with members joined by the votes they share: {Advice.For(error)}",
                error
            );
        }
    }

    /// <summary>Null if the term is another shard's.</summary>
    public AnalysedTerm? Do(
        AnalysisFlags flags,
        bool showsNodes,
        int resamples,
        StudyParts parts,
        ProgressBar? bar,
        CancellationToken cancellation
    )
    {
        string[] states = [.. Chamber.Members.Select(member => Term.Members[member].State)];
        AnalysisOptions options = flags.ToOptions(states, showsNodes);
        resamples = options.Permutations == 0 ? 0 : resamples;
        return parts.Next(Term.ToString(), Fingerprint, Analyse, Work.Write, Work.Read) is { } done
            ? new(this, RollCallStudy.Conclude(done.State.ToResult(), seats, done.Resampled), done.Baselines)
            : null;

        Work Analyse()
        {
            Network network = Prepare();
            return new(
                PassageTimes.Sample(network, options, new(), bar, cancellation),
                Baselines.Of(network),
                seats is null
                    ? []
                    : RollCallStudy.Resample(Chamber, seats, resamples, options, trimming, bar, cancellation)
            );
        }

        byte[] Fingerprint() =>
            StudyParts.Hash([
                Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(Term.Votes))),
                .. Term.Parties.Names,
                .. Term.Members.Select((_, member) => $"{Term.Parties.ClassOf(member)}"),
                .. states,
                $"{seats?.Majority}",
                $"{seats?.Minority}",
                $"{leastVotes} {resamples} {trimming.Components} {trimming.Unlabelled} {options.TestsNodes}",
                $"{options.Permutations} {options.Precision} {options.Seed} {options.Solver} {flags.ShuffleWithin}",
                .. options.Horizon is { } horizon ? [$"horizon {horizon:R}"] : Array.Empty<string>(),
            ]);
    }

    /// <summary>
    /// All that takes time. It is saved as the two assortativities, the number of resamples, their times in pairs, and
    /// the state.
    /// </summary>
    private sealed record Work(
        AnalysisState State,
        Baselines Baselines,
        IReadOnlyList<(double There, double Back)> Resampled
    )
    {
        public static Work Read(BinaryReader reader)
        {
            var baselines = new Baselines
            {
                Assortativity = reader.ReadDouble(),
                WeightedAssortativity = reader.ReadDouble(),
            };
            var times = SavedFile.ReadList(reader, () => (reader.ReadDouble(), reader.ReadDouble()));
            return new(AnalysisState.ReadFrom(reader.BaseStream), baselines, times);
        }

        public static void Write(Work work, BinaryWriter writer)
        {
            writer.Write(work.Baselines.Assortativity);
            writer.Write(work.Baselines.WeightedAssortativity);
            SavedFile.WriteList(writer, work.Resampled, times =>
            {
                writer.Write(times.There);
                writer.Write(times.Back);
            });
            work.State.WriteTo(writer.BaseStream);
        }
    }
}
