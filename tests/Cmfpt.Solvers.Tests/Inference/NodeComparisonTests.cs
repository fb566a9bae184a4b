namespace Cmfpt.Solvers.Tests;

public class NodeComparisonTests
{
    private const int Nodes = 140_001,
        Lanes = 0x7FFD;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Passes_over_many_nodes_count_what_a_plain_loop_does(int threads)
    {
        var random = new Random(1);
        int[] order = [.. Enumerable.Range(0, Nodes)],
            classes = [.. order.Select(_ => random.Next(2))];
        random.Shuffle(order);
        double[] observed = [.. Enumerable.Range(0, 2 * Nodes).Select(_ => 1.0 + random.Next(9))],
            times = [.. Enumerable.Range(0, Block.Lanes * Nodes).Select(_ => 1.0 + random.Next(9))];
        var labels = new LabelBlock(Nodes, 2);
        random.GetItems<short>([0, 1], labels.Labels);
        var (room, sums) = (new NodeNulls(Nodes, threads), new TargetTestSums(TestColumn.OfClasses(1)));
        var comparison = new NodeComparison(NodeClasses.FromLabels(classes, ["a", "b"]), order, observed, 0);

        var pilot = new NodePilot(room);
        pilot.Add(times);
        NodeScores scores = pilot.Scores(1e-8);
        comparison.Standardise(1, scores, room);
        comparison.Compare(1, labels, new(Lanes, times, [], default), sums: true, tests: true, room);
        sums.Add((0, 1), 14, [default], [], room);

        var (steps, tails, counts) = (new double[Nodes], new PermutationTest[Nodes], new long[2 * ScorePool.Bins]);
        foreach (var (row, node) in order.Index())
        {
            foreach (int lane in Block.Each(Lanes))
            {
                var (time, label) = (times[(row * Block.Lanes) + lane], labels.Labels[(row * Block.Lanes) + lane]);
                counts[scores.Bin(row, time) + (label * ScorePool.Bins)]++;
                if (label == classes[node])
                {
                    steps[node] += time;
                    tails[node] += PermutationTest.Of(new(observed[Nodes + node], observed[Nodes + node]), [time]);
                }
            }
        }

        Assert.Equal(counts, sums.Pool!.Counts);
        Assert.True(tails.SequenceEqual(Enumerable.Range(0, Nodes).Select(sums.Nodes!.Tails)));
        Assert.True(steps.SequenceEqual(Enumerable.Range(0, Nodes).Select(sums.Nodes.Sums.High)));
    }

    [Fact]
    public void Counts_outgrow_their_packing_and_leave_a_copy_alone()
    {
        var (block, sums) = (new NodeNulls(2, 1), new NodeTestSums(2));
        (block.ByNode[0], block.ByNode[1]) = (new(1, NodeNull.Pack(16, 16, 16)), new(2, NodeNull.Pack(9, 2, 7)));
        NodeTestSums? half = null;

        for (int added = 1; added <= 200; added++)
        {
            sums.Add(block);
            half = added == 100 ? sums.Copy() : half;
            Assert.Equal(new(16 * added, 16 * added, 16 * added), sums.Tails(0));
        }

        Assert.Equal(new(900, 200, 700), half!.Tails(1));
        Assert.Equal(new(2700, 600, 2100), sums.With(half)!.Tails(1));
    }

    [Fact]
    public void Tied_p_values_get_the_q_of_their_last_rank()
    {
        var random = new Random(1);
        double[] p = [.. Enumerable.Range(0, 200).Select(_ => Math.Pow(random.Next(1, 30) / 30.0, 3))];

        var expected = p.Select(own =>
            p.Where(other => other >= own).Min(other => other * p.Length / p.Count(third => third <= other))
        );

        Assert.Equal(expected, FalseDiscovery.Adjust(p));
    }
}
