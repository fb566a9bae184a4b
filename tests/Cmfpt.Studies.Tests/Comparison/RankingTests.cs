namespace Cmfpt.Studies.Tests;

public class RankingTests
{
    [Fact]
    public void Values_within_their_errors_leave_their_ranks_open()
    {
        // 3 and 2.8 are 1.41 standard errors of their difference apart; 2.8 and 2 are 5.7.
        Assert.Equal(
            [new Place(3, 3, 3), new Place(1, 1, 2), null, new Place(2, 1, 2)],
            Ranking.Of([new(2, 0.1), new(3, 0.1), new(double.NaN, 0), new(2.8, 0.1)])
        );
    }

    [Fact]
    public void Rounding_makes_no_order_and_infinity_comes_first() =>
        Assert.Equal(
            [new Place(3, 3, 4), new Place(3, 3, 4), new Place(1, 1, 2), new Place(1, 1, 2)],
            Ranking.Of([
                new(1, 0),
                new(1 + 1e-12, 0),
                new(double.PositiveInfinity, double.NaN),
                new(double.PositiveInfinity, double.NaN),
            ])
        );

    [Fact]
    public void An_unknown_error_settles_nothing() =>
        Assert.Equal([new Place(1, 1, 2), new Place(2, 1, 2)], Ranking.Of([new(9, double.NaN), new(1, 0)]));

    [Fact]
    public void Shifts_are_among_the_systems_that_have_both_indices()
    {
        IReadOnlyList<RankShift?> shifts = Ranking.Shifts(Exact(9, 3, 2, 1), Exact(double.NaN, 5, 4, 6));
        Assert.Equal([null, new RankShift(1, 2), new RankShift(2, 3), new RankShift(3, 1)], shifts);
        Assert.Equal(2, shifts[3]!.Value.Rise);

        static Estimate[] Exact(params double[] values) => Array.ConvertAll(values, value => new Estimate(value, 0));
    }

    [Fact]
    public void A_mean_takes_the_error_of_perfectly_correlated_terms() =>
        Assert.Equal(new Estimate(2, 0.5), Ranking.Mean([new(1, 0.25), new(3, 0.75)]));
}
