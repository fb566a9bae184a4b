namespace Cmfpt.Studies;

/// <summary>
/// Tests whether one series lies above another by δ, for any δ, and so gives a p-value and the interval of the δ that
/// stand. Between units the statistic is Welch's t, which keeps its level in large samples of unequal spread.
/// Within units it is the mean difference, which orders the arrangements as the paired t does.
/// </summary>
/// <remarks>
/// With δ taken off the second series, each value is its residual, plus e = difference − δ if it is of that series. So
/// the square of each arrangement's statistic is (a + b e)² / (c + d e + f e²), and any δ is tested without the data.
/// </remarks>
internal sealed class ShiftTest
{
    public const double Level = 0.05;

    // In units of the residuals' spread.
    private const double Farthest = 1e10,
        LeastVariance = 1e-12;

    private readonly Terms[] terms;
    private readonly double scale;

    /// <param name="first">A value for each unit.</param>
    /// <param name="second">The same; within units, in the same order.</param>
    /// <param name="design">Between or within.</param>
    /// <param name="most">The most arrangements to go through.</param>
    /// <param name="seed">Of those, if they are sampled.</param>
    /// <param name="cancellation">Stops it.</param>
    public ShiftTest(
        double[] first,
        double[] second,
        GroupDesign design,
        int most,
        ulong seed,
        CancellationToken cancellation
    )
    {
        var (low, high) = (first.Average(), second.Average());
        Difference = high - low;
        double[] residuals =
            design == GroupDesign.Within
                ? [.. second.Zip(first, (one, other) => one - other - Difference)]
                : [.. first.Select(value => value - low), .. second.Select(value => value - high)];
        scale = Spread(residuals, first.Concat(second));
        residuals = Array.ConvertAll(residuals, residual => residual / scale);
        Arrangements arrangements = ArrangementsOf(design, first.Length, second.Length, most, seed);
        terms = arrangements.Select(
            labels => design == GroupDesign.Within ? Paired(residuals, labels) : Welch(residuals, first.Length, labels),
            cancellation
        );
        Test = GroupTest.Of(design, Statistics(Difference / scale), arrangements.AreAll);
    }

    /// <summary>The mean of the second series less that of the first.</summary>
    public double Difference { get; }

    /// <summary>Of δ = 0.</summary>
    public GroupTest Test { get; }

    public static Arrangements ArrangementsOf(GroupDesign design, int first, int second, int most, ulong seed) =>
        new(
            design == GroupDesign.Within
                ? [.. Enumerable.Repeat<int[]>([0, 1], first)]
                : [[.. Enumerable.Repeat(0, first), .. Enumerable.Repeat(1, second)]],
            most,
            seed
        );

    /// <summary>The root mean square of the residuals, but well above the rounding of the values.</summary>
    public static double Spread(double[] residuals, IEnumerable<double> values) =>
        Math.Max(Math.Sqrt(residuals.Average(one => one * one)), 1e-9 * values.Max(Math.Abs)) is > 0 and var spread
            ? spread
            : 1;

    /// <summary>The 95% interval. It holds 0 just if the test does not reject, and has no ends if none could.</summary>
    public (double Low, double High) Interval() => (Difference - (Reach(1) * scale), Difference + (Reach(-1) * scale));

    private static Terms Paired(double[] residuals, int[] labels)
    {
        (double sum, double signs) = (0, 0);
        for (int unit = 0; unit < residuals.Length; unit++)
        {
            int sign = labels[(2 * unit) + 1] - labels[2 * unit];
            (sum, signs) = (sum + (sign * residuals[unit]), signs + sign);
        }

        return new(sum, signs, residuals.Length, 0, 0);
    }

    private static Terms Welch(double[] residuals, int firsts, int[] labels)
    {
        Span<(double Count, double Sum, double Squares, double Shifted, double ShiftedSum)> groups = [default, default];
        for (int unit = 0; unit < labels.Length; unit++)
        {
            ref var group = ref groups[labels[unit]];
            double residual = residuals[unit];
            group.Count++;
            group.Sum += residual;
            group.Squares += residual * residual;
            group.Shifted += unit < firsts ? 0 : 1;
            group.ShiftedSum += unit < firsts ? 0 : residual;
        }

        var (a, b, c, d, f) = (0.0, 0.0, 0.0, 0.0, 0.0);
        foreach (var (count, sum, squares, shifted, shiftedSum) in groups)
        {
            double share = shifted / count,
                weight = 1 / (count * (count - 1));
            (a, b) = ((sum / count) - a, share - b);
            c += weight * (squares - (sum * sum / count));
            d += weight * 2 * (shiftedSum - (share * sum));
            f += weight * shifted * (1 - share);
        }

        // One unit shows no spread, which leaves the plain difference.
        return Math.Min(groups[0].Count, groups[1].Count) > 1 ? new(a, b, c, d, f) : new(a, b, 1, 0, 0);
    }

    private double[] Statistics(double e) =>
        Array.ConvertAll(terms, one =>
            (one.A + (one.B * e))
            * (one.A + (one.B * e))
            / Math.Max(one.C + (e * (one.D + (e * one.F))), LeastVariance)
        );

    /// <summary>How far e can go to one side before the test rejects.</summary>
    private double Reach(int side)
    {
        // The search starts from δ = 0, so that the interval agrees with p even where p does not fall steadily.
        double zero = side * Difference / scale,
            inside = zero > 0 && Test.P > Level ? zero : 0,
            outside = zero > 0 && Test.P <= Level ? zero : inside + 1;
        for (; Stands(outside); (inside, outside) = (outside, 4 * outside))
        {
            if (outside > Farthest)
            {
                return double.PositiveInfinity;
            }
        }

        for (int step = 0; step < 40; step++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = Stands(middle) ? (middle, outside) : (inside, middle);
        }

        return (inside + outside) / 2;

        bool Stands(double distance) =>
            Statistics(side * distance) is var all && GroupTest.ShareFrom(all[0], all) > Level;
    }

    private readonly record struct Terms(double A, double B, double C, double D, double F);
}
