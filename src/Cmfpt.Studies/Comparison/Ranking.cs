using MathNet.Numerics.Distributions;

namespace Cmfpt.Studies;

/// <summary>A place in a ranking, from 1 for the largest value. Equal values share the better place.</summary>
/// <param name="Rank">The place.</param>
/// <param name="Best">1 + the number of values that are larger beyond sampling error.</param>
/// <param name="Worst">The number of values, less those that are smaller beyond sampling error.</param>
public readonly record struct Place(int Rank, int Best, int Worst)
{
    /// <summary>Whether ties or sampling error leave more than one rank possible.</summary>
    public bool IsOpen => Best < Worst;
}

/// <summary>The ranks of one system by two indices, among the systems that have both.</summary>
/// <param name="First">Its rank by the first index.</param>
/// <param name="Second">Its rank by the second.</param>
public readonly record struct RankShift(int First, int Second)
{
    /// <summary>The places that it rises from the first ranking to the second.</summary>
    public int Rise => First - Second;
}

/// <summary>Ranks systems, such as cities or Congresses, by an index that has sampling error.</summary>
public static class Ranking
{
    /// <summary>Values this close, relatively, differ by no more than the solves' own tolerance.</summary>
    private const double Tie = 1e-8;

    /// <summary>
    /// The place of each value; null for NaN. The ranges hold for all systems at once with 95% confidence, by
    /// Bonferroni's allowance for every pair of them. A value whose error is NaN differs from none beyond sampling error.
    /// </summary>
    public static IReadOnlyList<Place?> Of(IReadOnlyList<Estimate> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        Estimate[] defined = [.. values.Where(IsDefined)];
        double reach = -Normal.InvCDF(0, 1, PairEvidence.Level / Math.Max(2, defined.Length * (defined.Length - 1.0)));
        return
        [
            .. values.Select(own =>
                IsDefined(own)
                    ? new Place(
                        1 + defined.Count(other => Exceeds(other, own)),
                        1 + defined.Count(other => ClearlyExceeds(other, own, reach)),
                        defined.Length - defined.Count(other => ClearlyExceeds(own, other, reach))
                    )
                    : (Place?)null
            ),
        ];
    }

    /// <summary>How each system moves from one ranking to another; null where it lacks either value.</summary>
    /// <exception cref="ArgumentException">The lists differ in length.</exception>
    public static IReadOnlyList<RankShift?> Shifts(IReadOnlyList<Estimate> first, IReadOnlyList<Estimate> second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Count, first.Count, nameof(second));
        return
        [
            .. Among(first, second)
                .Zip(Among(second, first), (one, other) =>
                    one is { } from && other is { } to ? new RankShift(from.Rank, to.Rank) : (RankShift?)null
                ),
        ];

        // An undefined partner stands in for the value, and so takes it out of the ranking.
        static IReadOnlyList<Place?> Among(IEnumerable<Estimate> values, IEnumerable<Estimate> partners) =>
            Of([.. values.Zip(partners, (value, partner) => IsDefined(partner) ? value : partner)]);
    }

    /// <summary>The numbers of the systems by rank, and then of those without one.</summary>
    public static IEnumerable<int> Order(IReadOnlyList<Place?> places) =>
        places.Index().OrderBy(place => place.Item?.Rank ?? int.MaxValue).Select(place => place.Index);

    /// <summary>
    /// The mean of estimates whose correlations are not known. Its error is the mean of theirs, which is the most that
    /// any correlation could make it. NaN for no estimates, or if any is NaN.
    /// </summary>
    public static Estimate Mean(IReadOnlyCollection<Estimate> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return new(values.Sum(one => one.Value) / values.Count, values.Sum(one => one.StandardError) / values.Count);
    }

    private static bool IsDefined(Estimate estimate) => !double.IsNaN(estimate.Value);

    private static bool Exceeds(Estimate one, Estimate other) =>
        one.Value - other.Value > Tie * Math.Min(Math.Abs(one.Value), Math.Abs(other.Value));

    private static bool ClearlyExceeds(Estimate one, Estimate other, double reach) =>
        Exceeds(one, other)
        && (
            double.IsInfinity(one.Value)
            || one.Value - other.Value > reach * double.Hypot(one.StandardError, other.StandardError)
        );
}
