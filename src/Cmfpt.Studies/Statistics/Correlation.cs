using Cmfpt.Solvers;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Coefficients = MathNet.Numerics.Statistics.Correlation;

namespace Cmfpt.Studies;

/// <summary>
/// How two series go together. The two-sided p-values are from Student's t with n − 2 degrees of freedom, which treats
/// the pairs as independent. A coefficient is NaN for fewer than three pairs or a constant series.
/// </summary>
public sealed class Correlation
{
    private const int MostPairsEnumerated = 10;

    private Correlation(double[] x, double[] y)
    {
        Count = x.Length;
        bool defined = Count >= 3 && Varies(x) && Varies(y);
        Pearson = defined ? Math.Clamp(Coefficients.Pearson(x, y), -1, 1) : double.NaN;
        Spearman = defined ? Math.Clamp(Coefficients.Spearman(x, y), -1, 1) : double.NaN;
        SpearmanExactP = defined && Count <= MostPairsEnumerated ? ShareAsExtreme(Centred(x), Centred(y)) : double.NaN;
    }

    /// <summary>The number of pairs in which both values are finite. The others are left out.</summary>
    public int Count { get; }

    /// <summary>
    /// Whether there are pairs enough to lead with the coefficient. Below 8, unrelated series often pass 0.7.
    /// </summary>
    public bool HasEnoughPairs => Count >= 8;

    /// <summary>Pearson's linear coefficient.</summary>
    public double Pearson { get; }

    /// <summary>The p-value of <see cref="Pearson"/>.</summary>
    public double PearsonP => PValue(Pearson);

    /// <summary>Spearman's rank coefficient. Ties share their mean rank.</summary>
    public double Spearman { get; }

    /// <summary>
    /// The p-value of <see cref="Spearman"/>. With few pairs it is too small: see <see cref="SpearmanExactP"/>.
    /// </summary>
    public double SpearmanP => PValue(Spearman);

    /// <summary>The share of all pairings whose <see cref="Spearman"/> is as far from 0. NaN above ten pairs.</summary>
    public double SpearmanExactP { get; }

    /// <summary>The exact p-value of <see cref="Spearman"/> where there is one, and else the approximate one.</summary>
    public double SpearmanBestP => double.IsNaN(SpearmanExactP) ? SpearmanP : SpearmanExactP;

    /// <summary>
    /// Whether <see cref="Pearson"/> is beyond chance at the 5% level, if picked from so many (Bonferroni).
    /// </summary>
    public bool StandsOutAmong(int correlations) => PearsonP * correlations <= 0.05;

    /// <summary>Correlates two series of the same length.</summary>
    /// <exception cref="InvalidInputException">The lengths differ.</exception>
    public static Correlation Between(IEnumerable<double> first, IEnumerable<double> second)
    {
        double[] x = [.. first],
            y = [.. second];
        if (x.Length != y.Length)
        {
            throw new InvalidInputException(
                Wording.Text($"Series of {x.Length} and {y.Length} values cannot be correlated.")
            );
        }

        int[] kept = [.. Enumerable.Range(0, x.Length).Where(k => double.IsFinite(x[k]) && double.IsFinite(y[k]))];
        return new(Array.ConvertAll(kept, k => x[k]), Array.ConvertAll(kept, k => y[k]));
    }

    // Values that differ by rounding alone, as in a symmetric graph, would correlate by accident.
    private static bool Varies(double[] values) => values.Max() - values.Min() > 1e-12 * values.Max(Math.Abs);

    // Twice the rank less its mean is whole even with ties, so sums of products compare exactly.
    private static int[] Centred(double[] values) =>
        Array.ConvertAll(values.Ranks(), rank => (int)Math.Round(2 * rank) - values.Length - 1);

    private static double ShareAsExtreme(int[] x, int[] y)
    {
        int observed = Math.Abs(x.Zip(y, (one, other) => one * other).Sum());
        return Extreme(0, 0) / MathNet.Numerics.SpecialFunctions.Factorial(x.Length);

        int Extreme(int position, int sum)
        {
            int count = position == x.Length && Math.Abs(sum) >= observed ? 1 : 0;
            for (int chosen = position; chosen < x.Length; chosen++)
            {
                (y[position], y[chosen]) = (y[chosen], y[position]);
                count += Extreme(position + 1, sum + (x[position] * y[position]));
                (y[position], y[chosen]) = (y[chosen], y[position]);
            }

            return count;
        }
    }

    private double PValue(double r) =>
        Math.Abs(r) switch
        {
            double.NaN => double.NaN,
            >= 1 => 0,
            double size => 2 * StudentT.CDF(0, 1, Count - 2, -size * Math.Sqrt((Count - 2) / (1 - (size * size)))),
        };
}
