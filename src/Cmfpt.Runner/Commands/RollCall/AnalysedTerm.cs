using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>One chamber in one term, and what was found.</summary>
internal sealed record AnalysedTerm(TermJob Job, RollCallResult Result, Baselines Baselines)
{
    /// <summary>A member with under this share of the votes is said to have few.</summary>
    private const double FewVotes = 0.1;
    private static readonly Estimate Undefined = new(double.NaN, double.NaN);

    public RollCallTerm Term => Job.Term;

    public Estimate Index => Result.Polarisation?.Index ?? Undefined;

    public Estimate Ratio => Result.Polarisation?.Ratio ?? Undefined;

    /// <summary>The year in which a term of Congress began; NaN for any other.</summary>
    public double Year => Term.IsCongress ? Term.Year : double.NaN;

    public string? Majority => Result.Seats is { IsTied: true, IsNamed: false } ? "tied" : Result.Seats?.Majority;

    public string Seats => Result.Seats is { } seats ? $"{seats.MajoritySeats}–{seats.MinoritySeats}" : "";

    public NodeColumn VotesCast =>
        new("votes cast", node => $"{Job.Chamber.VotesCast(node):N0} of {Term.RollCalls:N0}");

    public IEnumerable<Notice> Warnings => [.. Job.Warnings, .. Result.Passage.Warnings.Select(Advice.For)];

    /// <summary>Those of the three most isolated members who cast few votes, each with the number.</summary>
    public IEnumerable<string> RareVoters =>
        from ranked in (Result.Polarisation?.Ranking ?? []).Take(3)
        where Job.Chamber.VotesCast(ranked.Node) < FewVotes * Term.RollCalls
        select $"{NameOf(Member(ranked.Node))} in {Term} with {VotesCast.Cell(ranked.Node)}";

    public static string NameOf(Legislator member) =>
        member.Name.Length == 0 ? member.Id : member.Name + When(member.State.Length > 0, $" ({member.State})");

    /// <summary>A value with its interval from resampling, or else with the error of the shuffles.</summary>
    public static string Ranged(Estimate value, Spread spread) =>
        double.IsNaN(spread.Low + spread.High)
            ? Full(value)
            : $"{Fixed(value.Value)} ({Fixed(spread.Low)} to {Fixed(spread.High)})";

    /// <summary>Who a node of the result is.</summary>
    public Legislator Member(int node) => Term.Members[Job.Chamber.Members[node]];

    /// <summary>τ̃ from one party to another; NaN if either has no member.</summary>
    public double Normalised(string source, string target) =>
        Result.Passage.Classes.Contains(source) && Result.Passage.Classes.Contains(target)
            ? Result.Passage.TauNormalised[source, target]
            : double.NaN;

    /// <summary>Who holds the majority, and which party is the more enclosed for its size.</summary>
    public string Asymmetry() =>
        Result.Seats is not { } seats
            ? ""
            : (
                seats.IsNamed ? $"The majority is {seats.Majority}, as named; the seats are {Seats}."
                : seats.IsTied ? $"The seats are tied, {Seats}."
                : $"{seats.Majority} holds the majority of the two, with seats of {Seats}."
            )
                + When(
                    double.IsFinite(Ratio.Value),
                    $" The normalised time from {seats.Majority} is {Ranged(Ratio, Result.RatioSpread)} times that "
                        + $"from {seats.Minority}. {SizeFree()}"
                );

    private string SizeFree() =>
        !double.IsFinite(Result.RatioSizeFree.Value)
            ? "The parties' sizes alone move that ratio, and cannot be taken out of it here."
            : "The parties' sizes alone move that ratio. With size taken out it is "
                + Ranged(Result.RatioSizeFree, Result.RatioSizeFreeSpread)
                + When(
                    double.IsFinite(Result.RatioSizeFreeEven),
                    $", where equally cohesive parties would give {Fixed(Result.RatioSizeFreeEven)}"
                )
                + (
                    Result.MoreEnclosed is { } party ? $", so {party} is the more enclosed for its size."
                    : Result.Resamples > 0 ? ", so neither is shown to be the more enclosed."
                    : "."
                );

    private static string Fixed(double value) => value is >= 0.1 and < 10 ? $"{value:F3}" : Brief(value);
}
