namespace Cmfpt.Solvers;

/// <summary>Sets one block's values against the observed ones. Threads may add different targets at once.</summary>
internal sealed class BlockTests
{
    // τ is kept for plots in so many shuffles, or fewer where the pairs are many.
    private const int MostKept = 1024,
        RoomKept = 1 << 19;

    private readonly SampleBlock block;
    private readonly Design design;
    private readonly ObservedStatistic? observed;
    private readonly TestAccumulator accumulator;
    private readonly int classes;
    private readonly float[][] logs;

    /// <param name="block">The samples.</param>
    /// <param name="design">The analysis.</param>
    /// <param name="observed">Null for the observed series, of which only the spread is wanted.</param>
    /// <param name="isWhole">Whether every class is a target, so that the largest z of a shuffle is known.</param>
    /// <param name="sums">Takes the tests of each target.</param>
    public BlockTests(SampleBlock block, Design design, ObservedStatistic? observed, bool isWhole, TestAccumulator sums)
    {
        (this.block, this.design, this.observed, accumulator) = (block, design, observed, sums);
        classes = design.Classes.Names.Count;
        int shuffles = observed is null ? 0 : block.Samples,
            kept = Math.Clamp(Math.Min(MostKept, RoomKept / (classes * classes)) - block.First, 0, shuffles);
        Kept = [.. Enumerable.Range(0, kept).Select(_ => Enumerable.Repeat(double.NaN, classes * classes).ToArray())];
        logs = [.. Enumerable.Range(0, isWhole ? shuffles : 0).Select(_ => new float[classes * classes])];
    }

    /// <summary>τ by pair, in those of the block's samples that are among the first.</summary>
    public double[][] Kept { get; }

    /// <param name="target">The class that both statistics have just found.</param>
    /// <param name="plain">τ.</param>
    /// <param name="tested">What is tested: the same, or another.</param>
    /// <param name="nodes">The nodes' tests, if there are any.</param>
    public void Add(int target, Statistic plain, Statistic tested, NodeNulls? nodes)
    {
        double slack = Slack(Math.Max(plain.Record.ErrorBound, tested.Record.ErrorBound));
        PairTest[] tests = Test(tested, target, observed, slack);
        var (ofPlain, ofOther) = tested == plain ? (tests, []) : (Test(plain, target, null, slack), tests);
        accumulator.Add(target, block.Index, int.PopCount(plain.Lanes), ofPlain, ofOther, nodes);
        for (int sample = 0; sample < Kept.Length; sample++)
        {
            for (int source = 0; source < classes; source++)
            {
                Kept[sample][(target * classes) + source] = plain.Mean(sample, source);
            }
        }
    }

    /// <summary>The block's share of the test over all pairs, once every target is added.</summary>
    public MaxT? Finish(double bound) =>
        observed is null ? null : MaxT.Of(design, block.Index, logs, Slack(bound), observed.Pilot);

    private double Slack(double bound) => Ties.Slack(bound, observed?.ErrorBound ?? 0, design.Classes.NodeCount);

    private PairTest[] Test(Statistic statistic, int target, ObservedStatistic? against, double slack)
    {
        var tests = new PairTest[classes];
        Span<double> values = stackalloc double[block.Samples];
        for (int source = 0, at = target * classes; source < classes; source++, at++)
        {
            double seen = against?.Values[at] ?? double.NaN;
            for (int sample = 0; sample < values.Length; sample++)
            {
                values[sample] = statistic.Mean(sample, source);
                if (against is not null && logs.Length > 0)
                {
                    logs[sample][at] = (float)Math.Log(values[sample] / seen);
                }
            }

            tests[source] = new(Moments.Of(values), PermutationTest.Of(Ties.Around(seen, slack), values));
        }

        return tests;
    }
}
