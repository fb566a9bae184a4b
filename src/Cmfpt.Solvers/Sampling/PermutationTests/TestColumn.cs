namespace Cmfpt.Solvers;

/// <summary>The tests from each source class to one target, over blocks that come in any order.</summary>
/// <param name="Sums">Σx and Σx² of each class's finite values.</param>
/// <param name="Tails">Where all the values of each lie.</param>
/// <param name="Finite">The number of each class's finite values.</param>
internal sealed record TestColumn(OrderlessSums Sums, PermutationTest[] Tails, int[] Finite)
{
    // Three digits hold Σx² to 2^−64, so a variance below this share of the squared mean is rounding.
    private const double LeastVariance = 1e-18;

    public static TestColumn OfClasses(int count) =>
        new(new(2 * count, depth: 3), new PermutationTest[count], new int[count]);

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

    public TestColumn Copy() => new(Sums.Copy(), [.. Tails], [.. Finite]);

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

    /// <summary>These blocks and those in a new column, unless either lacks it.</summary>
    public TestColumn? With(TestColumn? other) =>
        other is null
            ? null
            : new(
                Sums.With(other.Sums),
                [.. Tails.Zip(other.Tails, (left, right) => left + right)],
                [.. Finite.Zip(other.Finite, (left, right) => left + right)]
            );
}
