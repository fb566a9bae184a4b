namespace Cmfpt.Solvers.Tests;

public class OrderlessSumTests
{
    [Theory]
    [InlineData(2, 3)]
    [InlineData(2, 300)]
    [InlineData(3, 300)]
    public void Any_order_and_grouping_gives_the_same_digits(int depth, int octaves)
    {
        var random = new Random(octaves);
        double[] terms =
        [
            .. Enumerable.Range(0, 500).Select(_ => Math.ScaleB(random.NextDouble() - 0.2, random.Next(octaves))),
        ];
        OrderlessSums straight = Sum(terms, depth);
        double exact = CompensatedSum.Of(terms);

        random.Shuffle(terms);
        OrderlessSums grouped = Sum(terms[..7], depth).With(Sum(terms[7..], depth));

        Assert.Equal(straight.Digits, grouped.Digits);
        Assert.Equal(exact, grouped[0].High, Math.Abs(exact) * (depth == 2 ? 1e-8 : 1e-15));
    }

    [Fact]
    public void The_short_way_to_the_nearest_double_rounds_as_the_long_one()
    {
        var random = new Random(1);
        long[] digits = [.. Enumerable.Range(0, 20_000).Select(_ => random.NextInt64() >> random.Next(5, 40))];
        byte[] tops = [.. Enumerable.Range(0, digits.Length / 2).Select(_ => (byte)random.Next(70))];
        (digits[1], tops[2]) = (-digits[1], byte.MaxValue);
        var sums = new OrderlessSums(digits, tops);

        Assert.Equal(tops.Select((_, at) => sums[at].High), tops.Select((_, at) => sums.High(at)));
    }

    [Fact]
    public void An_infinite_term_stays() =>
        Assert.Equal(double.PositiveInfinity, Sum([1, double.PositiveInfinity, 1e300], 2)[0].High);

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-7)]
    [InlineData(0)]
    public void A_small_spread_about_a_large_mean_survives(double relative)
    {
        var random = new Random(1);
        double[] values =
        [
            .. Enumerable.Range(0, 1000).Select(_ => 12345.678 * (1 + (relative * random.NextDouble()))),
        ];
        var totals = TestColumn.OfClasses(1);
        foreach (double[] block in values.Chunk(13))
        {
            totals.Add([new PairTest(Moments.Of(block), default)]);
        }

        Moments expected = Moments.Of([.. values.Select(value => value - values[0])]);
        Assert.Equal(expected.Squares, totals.Values(0).Squares, 1e-4 * expected.Squares);
        Assert.Equal(values[0] + expected.Mean, totals.Values(0).Mean, 1e-10);
    }

    private static OrderlessSums Sum(double[] terms, int depth)
    {
        var sums = new OrderlessSums(1, depth);
        Array.ForEach(terms, term => sums.Add(0, term));
        return sums;
    }
}
