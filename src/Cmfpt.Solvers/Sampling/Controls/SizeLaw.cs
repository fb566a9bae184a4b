using System.Numerics;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>The chance of each number of nodes that a realisation gives a class (Poisson's binomial law).</summary>
/// <remarks>
/// It is the convolution of the laws of two halves of the nodes. A law of n nodes is about √n sizes wide, so each
/// level of halving takes about n steps. Every term is positive, so nothing cancels.
/// </remarks>
internal sealed class SizeLaw
{
    private const double Negligible = 1e-30;

    // So many nodes are added one at a time.
    private const int FewNodes = 32;

    private readonly double[] chances;
    private readonly int least;

    private SizeLaw(ReadOnlySpan<double> law, int first)
    {
        int start = 0,
            end = law.Length;
        for (; law[start] < Negligible; start++) { }

        for (; law[end - 1] < Negligible; end--) { }

        (chances, least) = (law[start..end].ToArray(), first + start);
    }

    public static SizeLaw Of(SourceShares shares, int target)
    {
        // The laws of runs of nodes, each twice as long as the next.
        Stack<SizeLaw> runs = [];
        Span<double> law = stackalloc double[FewNodes + 1];
        for (int node = 0, run = 1; node < shares.Nodes; run++)
        {
            int certain = 0,
                most = 0;
            law.Clear();
            for (law[0] = 1; node < shares.Nodes && most < FewNodes; node++)
            {
                double share = shares[node, target];
                certain += share >= 1 ? 1 : 0;
                if (share is > 0 and < 1)
                {
                    for (int size = ++most; size > 0; size--)
                    {
                        law[size] = (law[size] * (1 - share)) + (law[size - 1] * share);
                    }

                    law[0] *= 1 - share;
                }
            }

            runs.Push(new(law, certain));
            for (int joins = int.TrailingZeroCount(run); joins > 0; joins--)
            {
                runs.Push(runs.Pop().Plus(runs.Pop()));
            }
        }

        return runs.Aggregate((sum, run) => sum.Plus(run));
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

    /// <summary>The law of the sum of two independent sizes.</summary>
    private SizeLaw Plus(SizeLaw other)
    {
        double[] law = new double[chances.Length + other.chances.Length - 1];
        var from = MemoryMarshal.Cast<double, Vector<double>>((ReadOnlySpan<double>)other.chances);
        for (int size = 0; size < chances.Length; size++)
        {
            var to = MemoryMarshal.Cast<double, Vector<double>>(law.AsSpan(size));
            var chance = new Vector<double>(chances[size]);
            for (int k = 0; k < from.Length; k++)
            {
                to[k] += chance * from[k];
            }

            for (int k = from.Length * Vector<double>.Count; k < other.chances.Length; k++)
            {
                law[size + k] += chances[size] * other.chances[k];
            }
        }

        return new(law, least + other.least);
    }
}
