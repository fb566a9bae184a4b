namespace Cmfpt.Solvers.Tests;

public class ShareSumTests
{
    [Theory]
    [InlineData(50, 2)]
    [InlineData(50, 9)]
    [InlineData(140_000, 3)]
    public void Sums_by_share_are_right_and_the_same_on_any_threads(int size, int classes)
    {
        var random = new SeededRandom(3, 0, 0);
        var counts = ClassCounts.FromRows(
            [.. Enumerable.Range(0, size * classes).Select(_ => (double)random.Next(3))],
            Enumerable.Range(0, classes).Select(k => $"c{k}")
        );
        var (shares, nodes) = (new SourceShares(counts), Stratification.Labelled(counts));
        double[] values = [.. Enumerable.Range(0, size * Block.Lanes).Select(_ => random.NextDouble())],
            weights = [.. Enumerable.Range(0, size).Select(_ => (double)random.Next(3))];
        var (alone, shared) = (Labels(1), Labels(3));

        foreach (var sources in (SourceLanes[])[new(0x8001), new(0x8001, 1), new(0x8001, 1, AreInside: true)])
        {
            double[] sums = Sums(alone, sources);

            Assert.Equal(sums, Sums(shared, sources));
            for (int source = 0; source < classes; source++)
            {
                Near.Equal(Expected(sources, 15, source), sums[(15 * shares.Width) + source]);
                Assert.Equal(0, sums[shares.Width + source]);
            }
        }

        LabelBlock Labels(int threads) =>
            new Labellings(ClassKind.Of(counts), nodes, [.. Enumerable.Range(0, size)], 1, threads).Of(
                new UniformShuffle(counts, [nodes]),
                new(Series.Null, 0, Block.Lanes)
            );

        double[] Sums(LabelBlock labels, SourceLanes sources)
        {
            double[] sums = new double[Block.Lanes * shares.Width];
            shares.Sum(labels, sources, values, weights, sums);
            return sums;
        }

        double Expected(SourceLanes sources, int lane, int source) =>
            nodes.Sum(row =>
            {
                int at = (row * Block.Lanes) + lane;
                double rest = sources.Target < 0 ? 1 : 1 - counts.Share(alone.Origins[at], sources.Target);
                return rest > 0 && (alone.Labels[at] == sources.Target) == sources.AreInside
                    ? weights[row] * values[at] * counts.Share(alone.Origins[at], source) / rest
                    : 0;
            });
    }
}
