using System.Numerics;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The mean of 1 / Σ v over a random set of nodes, which is nearly the time to a small class where the walk mixes fast.
/// Since 1 / x = ∫ e^(−tx) dt, it is an integral of products. The trapezoid rule in log t gives it to ten digits.
/// </summary>
/// <param name="values">v, each positive and all adding up to at most 1.</param>
internal sealed class Reciprocals(double[] values)
{
    private const double Step = 0.4,
        Least = 1e-5;

    private readonly double[] points =
    [
        .. Enumerable
            .Range(0, 2 + (int)(Math.Log(25 / values.Min() / Least) / Step))
            .Select(k => Least * Math.Exp(k * Step)),
    ];

    /// <summary>For each size up to the largest, over all sets of that size. Size 0 has 0.</summary>
    public double[] BySize(int largest)
    {
        // The mean product over the k-sets of the first j nodes, of which a share k / j holds node j.
        int width = (points.Length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        double[][] products = [.. Enumerable.Range(0, largest + 1).Select(_ => new double[width])];
        double[] decays = new double[width];
        Span<Vector<double>> factors = InVectors(decays);
        Array.Fill(products[0], 1);
        for (int j = 1; j <= values.Length; j++)
        {
            for (int point = 0; point < points.Length && (j == 1 || values[j - 1] != values[j - 2]); point++)
            {
                decays[point] = Decay(point, j - 1);
            }

            for (int k = Math.Min(j, largest); k > 0; k--)
            {
                var holding = new Vector<double>((double)k / j);
                Span<Vector<double>> own = InVectors(products[k]),
                    smaller = InVectors(products[k - 1]);
                for (int point = 0; point < own.Length; point++)
                {
                    own[point] += holding * ((factors[point] * smaller[point]) - own[point]);
                }
            }
        }

        return [0, .. products.Skip(1).Select(mean => Integral(mean, atZero: 1))];
    }

    /// <summary>
    /// Where each node is in the set with its own chance; and the same times the set's size. The empty set has 0.
    /// </summary>
    public (double Plain, double Sized) OfDraws(double[] chances)
    {
        double[] products = [.. points.Select(_ => 1.0)],
            sized = new double[points.Length];
        double empty = 1;
        for (int node = 0; node < values.Length; node++)
        {
            empty *= 1 - chances[node];
            for (int point = 0; point < products.Length && chances[node] > 0; point++)
            {
                double drawn = chances[node] * Decay(point, node),
                    factor = 1 - chances[node] + drawn;
                (products[point], sized[point]) = (
                    products[point] * factor,
                    (sized[point] * factor) + (products[point] * drawn)
                );
            }
        }

        return (
            Integral(Array.ConvertAll(products, product => product - empty), 1 - empty),
            Integral(sized, chances.Sum())
        );
    }

    private static Span<Vector<double>> InVectors(Span<double> all) => MemoryMarshal.Cast<double, Vector<double>>(all);

    // Products of smaller factors would be subnormal, and slow.
    private double Decay(int point, int node) =>
        points[point] * values[node] is < 60 and double exponent ? Math.Exp(-exponent) : 0;

    private double Integral(double[] integrand, double atZero) =>
        Step * (points.Zip(integrand, (t, value) => t * value).Sum() + (atZero * Least / (Math.Exp(Step) - 1)));
}
