namespace Cmfpt.Solvers.Tests;

public class LabellingTests
{
    [Theory]
    [InlineData(300, 1)]
    [InlineData(300, 8)]
    [InlineData(300, 11)]
    [InlineData(100_000, 16)]
    public void Each_lane_holds_the_sample_that_its_generator_gives(int size, int samples)
    {
        var random = new SeededRandom(2, 0, 0);
        var counts = ClassCounts.FromRows(
            [.. Enumerable.Range(0, 3 * size).Select(_ => 0.1 * random.Next(3))],
            ["a", "b", "c"]
        );
        int[] nodes = Stratification.Labelled(counts),
            rowOf = [.. Enumerable.Range(0, size).Reverse()];
        var labellings = new Labellings(ClassKind.Of(counts), nodes, rowOf, seed: 7, threads: 3);

        LabelBlock block = labellings.Of(new UniformShuffle(counts, [nodes]), new(Series.Null, 32, samples));

        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            var own = new SeededRandom(7, 1, 32 + Math.Min(lane, samples - 1));
            int[] owners = [.. nodes];
            for (int last = owners.Length - 1; last > 0; last--)
            {
                int chosen = own.Next(last + 1);
                (owners[last], owners[chosen]) = (owners[chosen], owners[last]);
            }

            int[] places = Array.ConvertAll(nodes, node => (rowOf[node] * Block.Lanes) + lane);
            Assert.Equal(owners.Select(Row), places.Select(at => Row(block.Origins[at])));
            Assert.Equal(
                Array.ConvertAll(owners, owner => Drawn(counts.Counts(owner), own.NextDouble() * counts.Total(owner))),
                Array.ConvertAll(places, at => block.Labels[at])
            );
        }

        Assert.Equal((size - nodes.Length) * Block.Lanes, block.Labels.Count(label => label == 3));

        (double, double, double) Row(int node) =>
            (counts.Counts(node)[0], counts.Counts(node)[1], counts.Counts(node)[2]);
    }

    private static short Drawn(ReadOnlySpan<double> counts, double left)
    {
        short label = 0;
        for (; (left -= counts[label]) >= 0; label++) { }

        return label;
    }
}
