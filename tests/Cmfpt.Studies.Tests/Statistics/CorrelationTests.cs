namespace Cmfpt.Studies.Tests;

public class CorrelationTests
{
    // With four pairs, t has two degrees of freedom and the two-sided p-value is 1 − |r|. Of the 24 pairings,
    // one has a rank correlation of 1 and three of 0.8, and as many have the opposite.
    [Fact]
    public void Four_pairs_give_the_values_worked_by_hand()
    {
        var correlation = Correlation.Between([1, 2, 3, 4, 5, double.NaN], [0, 2, 1, 9, double.PositiveInfinity, 3]);

        Assert.Equal(4, correlation.Count);
        Near.Equal(13 / Math.Sqrt(250), correlation.Pearson);
        Near.Equal(1 - (13 / Math.Sqrt(250)), correlation.PearsonP);
        Near.Equal(0.8, correlation.Spearman);
        Near.Equal(0.2, correlation.SpearmanP);
        Near.Equal(8.0 / 24, correlation.SpearmanExactP);
    }

    [Fact]
    public void Ties_share_their_mean_rank()
    {
        var correlation = Correlation.Between([1, 2, 3, 4], [9, 5, 5, 0]);

        Near.Equal(-4.5 / Math.Sqrt(22.5), correlation.Spearman);
        Near.Equal(4.0 / 24, correlation.SpearmanExactP);
    }

    [Theory]
    [InlineData(new[] { 1.0, 2 }, new[] { 1.0, 2 })]
    [InlineData(new[] { 1.0, 2, 3 }, new[] { 0.3, 0.3, 0.1 + 0.2 })]
    public void Two_pairs_or_a_constant_series_have_no_correlation(double[] x, double[] y)
    {
        var correlation = Correlation.Between(x, y);

        Assert.All([correlation.Pearson, correlation.PearsonP, correlation.Spearman, correlation.SpearmanP], value =>
            Assert.True(double.IsNaN(value))
        );
    }
}
