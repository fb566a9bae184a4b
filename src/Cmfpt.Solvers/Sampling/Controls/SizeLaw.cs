using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The chance of each number of nodes that a realisation gives a class (Poisson's binomial law).</summary>
internal sealed class SizeLaw
{
    private const double Negligible = 1e-30;

    private readonly double[] chances;
    private readonly int least;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SizeLaw(double[] shares)
    {
        double[] law = new double[shares.Length + 2];
        int most = 0;
        law[0] = 1;
        foreach (double share in shares)
        {
            for (int size = ++most; size > least; size--)
            {
                law[size] = (law[size] * (1 - share)) + (law[size - 1] * share);
            }

            law[least] *= 1 - share;
            for (; law[least] < Negligible; least++) { }

            for (; law[most] < Negligible; most--)
            {
                law[most] = 0;
            }
        }

        chances = law[least..(most + 1)];
    }

    public double Chance(int size) => (uint)(size - least) < chances.Length ? chances[size - least] : 0;

    /// <summary>The mean of a function of the size, which counts as 0 where the class is absent.</summary>
    public double Mean(Func<int, double> value) =>
        chances.Select((chance, k) => least + k == 0 ? 0 : chance * value(least + k)).Sum();

    /// <summary>A size that is passed less than once in a million draws.</summary>
    public int Largest()
    {
        int k = chances.Length - 1;
        for (double tail = chances[k]; tail < 1e-6; tail += chances[--k]) { }

        return least + k;
    }
}
