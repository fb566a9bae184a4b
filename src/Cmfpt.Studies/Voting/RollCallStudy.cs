using System.Diagnostics.CodeAnalysis;
using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>The passage times among the parties of one chamber in one term.</summary>
public sealed class RollCallResult
{
    internal RollCallResult(PassageResult passage, Polarisation? polarisation)
    {
        (Passage, Polarisation) = (passage, polarisation);
        Enclosure? enclosure = polarisation is null ? null : new(passage, polarisation);
        RatioSizeFree = enclosure?.Ratio() ?? new(double.NaN, double.NaN);
        RatioSizeFreeEven = enclosure?.EvenRatio() ?? double.NaN;
    }

    /// <summary>The times on the agreement graph. Its nodes are the members, in the order given.</summary>
    public PassageResult Passage { get; }

    /// <summary>The polarisation between the two parties; null if either has no member.</summary>
    public Polarisation? Polarisation { get; }

    /// <summary>
    /// The majority's 1 + (τ̃ − 1) / f over the minority's, where τ̃ is the time to the other party and f the share of
    /// the two parties' members. Unlike <see cref="Polarisation.Ratio"/>, it is about 1 for equally cohesive parties of
    /// any sizes. NaN without a polarisation, or unless both terms are positive.
    /// </summary>
    public Estimate RatioSizeFree { get; }

    /// <summary>
    /// What equally cohesive parties of these sizes would give for <see cref="RatioSizeFree"/>. It is a little above 1
    /// beside a small minority, since members are not joined to themselves.
    /// </summary>
    public double RatioSizeFreeEven { get; }

    /// <summary>
    /// The party that is the more enclosed for its size; null unless <see cref="RatioSizeFreeSpread"/> lies to one side
    /// of <see cref="RatioSizeFreeEven"/>.
    /// </summary>
    public string? MoreEnclosed =>
        RatioSizeFreeSpread.Low > RatioSizeFreeEven ? Polarisation?.Majority
        : RatioSizeFreeSpread.High < RatioSizeFreeEven ? Polarisation?.Minority
        : null;

    /// <summary>The seats behind its majority; null where members were counted instead.</summary>
    public Seats? Seats { get; internal init; }

    /// <summary>The number of times that the roll calls were resampled.</summary>
    public int Resamples { get; internal init; }

    /// <summary>How <see cref="Polarisation.Index"/> varies among those.</summary>
    public Spread IndexSpread { get; internal init; } = Spread.Undefined;

    /// <summary>How <see cref="Polarisation.Ratio"/> does.</summary>
    public Spread RatioSpread { get; internal init; } = Spread.Undefined;

    /// <summary>How <see cref="RatioSizeFree"/> does.</summary>
    public Spread RatioSizeFreeSpread { get; internal init; } = Spread.Undefined;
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
        Legislature.Check(votes, members);
        return Legislature.AgreementGraph(votes, members, [.. Enumerable.Range(0, votes.Length / members)]);
    }

    /// <summary>
    /// Analyses an <see cref="AgreementGraph"/> whose classes are parties, the two main ones named D and R. A graph knows
    /// no seats, so the majority is by members: <see cref="Conclude"/> does better.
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

    /// <summary>
    /// The certified τ from the majority to the minority and back, on each of several draws of the roll calls with
    /// replacement. Without a horizon, both are infinite on a draw that parts the two. Both are NaN on one that
    /// cannot be certified.
    /// </summary>
    /// <param name="chamber">The votes.</param>
    /// <param name="seats">The two parties.</param>
    /// <param name="count">The number of draws.</param>
    /// <param name="options">Gives the seed, the threads and the horizon.</param>
    /// <param name="trimming">Says whether to drop members without a party, and with a horizon any pieces.</param>
    /// <param name="progress">Told of the draws as they are done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IReadOnlyList<(double There, double Back)> Resample(
        Legislature chamber,
        Seats seats,
        int count,
        AnalysisOptions? options = null,
        NetworkOptions? trimming = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(chamber);
        ArgumentNullException.ThrowIfNull(seats);
        Require.Between(0, 1_000_000, count, "The number of resamples");
        options ??= new();
        var observedOnly = new AnalysisOptions
        {
            Permutations = 0,
            Threads = 1,
            Solver = SolverKind.LanesIterative,
            Horizon = options.Horizon,
        };
        bool keepsPieces = options.Horizon is not null && trimming is null or { Components: ComponentRule.All };
        var rules = new NetworkOptions
        {
            Components = keepsPieces ? ComponentRule.All : ComponentRule.Largest,
            AllowsSmallComponent = true,
            Unlabelled = trimming is { Unlabelled: UnlabelledRule.Drop } ? UnlabelledRule.Drop : UnlabelledRule.Keep,
        };
        var times = new (double, double)[count];
        new Stage("Resampling the roll calls", progress, cancellation).Run(
            count,
            options.Threads,
            () => new int[chamber.RollCalls],
            (draw, chosen) =>
            {
                var random = new SeededRandom(options.Seed, Streams.RollCalls, draw);
                for (int place = 0; place < chosen.Length; place++)
                {
                    chosen[place] = random.Next(chosen.Length);
                }

                times[draw] = Times(chamber.AgreementGraph(chosen));
            }
        );
        return times;

        (double, double) Times(Graph graph)
        {
            if (!JoinsBoth(graph, chamber.Parties, seats, rules, out Network? network))
            {
                return (double.PositiveInfinity, double.PositiveInfinity);
            }

            PassageResult result = PassageTimes.Analyse(network, observedOnly, null, cancellation);
            return result.IsCertified
                ? (result.Tau[seats.Majority, seats.Minority], result.Tau[seats.Minority, seats.Majority])
                : (double.NaN, double.NaN);
        }
    }

    /// <summary>
    /// The polarisation of two parties, with its spread. The resampled times are normalised by the null of the real
    /// votes, which depends on the parties' sizes and hardly on which roll calls were held.
    /// </summary>
    /// <param name="passage">The times on <see cref="Legislature.AgreementGraph()"/>.</param>
    /// <param name="seats">The two parties; null if the chamber lacks one.</param>
    /// <param name="resampled">From <see cref="Resample"/> with the same majority.</param>
    public static RollCallResult Conclude(
        PassageResult passage,
        Seats? seats,
        IReadOnlyList<(double There, double Back)> resampled
    )
    {
        ArgumentNullException.ThrowIfNull(passage);
        ArgumentNullException.ThrowIfNull(resampled);
        if (seats is null || !HasBoth(passage.Classes, seats))
        {
            return new(passage, null);
        }

        (string larger, string smaller) = (seats.Majority, seats.Minority);
        (double There, double Back)[] normalised =
        [
            .. resampled.Select(tau =>
                (tau.There / passage.TauNull[larger, smaller], tau.Back / passage.TauNull[smaller, larger])
            ),
        ];
        var polarisation = Polarisation.Among(passage, seats);
        var enclosure = new Enclosure(passage, polarisation);
        return new(passage, polarisation)
        {
            Seats = seats,
            Resamples = resampled.Count,
            IndexSpread = Spread.Of([.. normalised.Select(tau => Polarisation.IndexOf(tau.There, tau.Back))]),
            RatioSpread = Spread.Of([.. normalised.Select(tau => Polarisation.RatioOf(tau.There, tau.Back))]),
            RatioSizeFreeSpread = Spread.Of([.. normalised.Select(tau => enclosure.Ratio(tau.There, tau.Back))]),
        };
    }

    private static bool HasBoth(IReadOnlyList<string> parties, Seats seats) =>
        parties.Contains(seats.Majority) && parties.Contains(seats.Minority);

    /// <summary>A draw may leave out a member who seldom voted. It parts the parties if it leaves out one of them.</summary>
    private static bool JoinsBoth(
        Graph graph,
        NodeClasses parties,
        Seats seats,
        NetworkOptions rules,
        [NotNullWhen(true)] out Network? network
    )
    {
        try
        {
            network = Network.Prepare(graph, parties, rules);
            return HasBoth(network.Classes.Names, seats);
        }
        catch (InvalidInputException)
        {
            network = null;
            return false;
        }
    }
}
