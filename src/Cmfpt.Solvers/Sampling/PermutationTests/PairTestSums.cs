using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The <see cref="PairTest"/> from each source to one target, over blocks that come in any order.</summary>
/// <param name="Sums">Σx and Σx² of each source's finite values.</param>
/// <param name="Finite">Their number.</param>
/// <param name="Tails">Where all its values lie.</param>
internal sealed record PairTestSums(OrderlessSums Sums, int[] Finite, PermutationTest[] Tails)
{
    // Three digits hold Σx² to 2^−64, so a variance below this share of the squared mean is rounding.
    private const double LeastVariance = 1e-18;

    public PairTestSums(int sources)
        : this(new(2 * sources, depth: 3), new int[sources], new PermutationTest[sources]) { }

    /// <summary>Σx² − (Σx)² / n cancels, so each product carries its own rounding error.</summary>
    public Moments Values(int source)
    {
        var ((sum, sumRest), (squares, squaresRest)) = (Sums[2 * source], Sums[(2 * source) + 1]);
        double count = Finite[source],
            mean = sum / count,
            meanRest = Math.FusedMultiplyAdd(-mean, count, sum) + sumRest,
            product = mean * sum,
            productRest = Math.FusedMultiplyAdd(mean, sum, -product) + (mean * (sumRest + meanRest)),
            spread = squares - product + (squaresRest - productRest);
        return count == 0 ? default : new(count, mean, spread < LeastVariance * squares ? 0 : spread);
    }

    public PairTestSums Copy() => new(Sums.Copy(), [.. Finite], [.. Tails]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<PairTest> tests)
    {
        for (int source = 0; source < Finite.Length; source++)
        {
            var (count, mean, spread) = tests[source].Values;
            double sum = count * mean,
                sumRest = Math.FusedMultiplyAdd(count, mean, -sum),
                square = sum * mean;
            Sums.Add(2 * source, sum);
            Sums.Add(2 * source, sumRest);
            Sums.Add((2 * source) + 1, square);
            Sums.Add((2 * source) + 1, Math.FusedMultiplyAdd(sum, mean, -square) + (sumRest * mean) + spread);
            Finite[source] += (int)count;
            Tails[source] += tests[source].Tails;
        }
    }

    public void Add(PairTestSums other)
    {
        Sums.Add(other.Sums);
        for (int source = 0; source < Finite.Length; source++)
        {
            Finite[source] += other.Finite[source];
            Tails[source] += other.Tails[source];
        }
    }
}
