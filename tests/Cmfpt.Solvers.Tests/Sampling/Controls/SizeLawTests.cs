namespace Cmfpt.Solvers.Tests;

public class SizeLawTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(32)]
    [InlineData(33)]
    [InlineData(1500)]
    public void The_law_is_that_of_adding_one_node_at_a_time(int nodes)
    {
        ClassCounts counts = Counts(nodes);
        double[] expected = new double[nodes + 1];
        expected[0] = 1;
        for (int node = 0; node < nodes; node++)
        {
            double share = counts.Share(node, 0);
            for (int size = nodes; size >= 0; size--)
            {
                expected[size] = (expected[size] * (1 - share)) + (size > 0 ? expected[size - 1] * share : 0);
            }
        }

        var law = SizeLaw.Of(new(counts), 0);

        Assert.All(expected, (chance, size) => Assert.Equal(chance, law.Chance(size), (1e-12 * chance) + 1e-28));
    }

    [Fact]
    public void The_moments_of_many_nodes_are_exact()
    {
        ClassCounts counts = Counts(300_000);
        double[] shares = [.. Enumerable.Range(0, counts.NodeCount).Select(node => counts.Share(node, 0))];
        double mean = CompensatedSum.Of(shares),
            variance = CompensatedSum.Of(Array.ConvertAll(shares, share => share * (1 - share)));

        var law = SizeLaw.Of(new(counts), 0);

        Near.Equal(1, law.Mean(_ => 1), 1e-11);
        Near.Equal(mean, law.Mean(size => size), 1e-11);
        Near.Equal(variance, law.Mean(size => (size - mean) * (size - mean)), 1e-11);
    }

    // Some nodes are empty, and some wholly of one class.
    private static ClassCounts Counts(int nodes)
    {
        var random = new SeededRandom(1, 0, nodes);
        return ClassCounts.FromRows([.. Enumerable.Range(0, 2 * nodes).Select(_ => (double)random.Next(5))], ["a", "b"]);
    }
}
