namespace Cmfpt.Solvers;

/// <summary>All that is needed to sample one series.</summary>
/// <param name="Series">The series.</param>
/// <param name="Model">Draws its samples.</param>
/// <param name="Routes">The solver for each target.</param>
/// <param name="NewEstimator">Makes the estimator for a block of so many samples.</param>
/// <param name="Tests">Takes its tests.</param>
internal sealed record SeriesPlan(
    Series Series,
    NullModel Model,
    SolverRoute[] Routes,
    Func<int, Estimator> NewEstimator,
    TestAccumulator Tests
)
{
    /// <summary>What each shuffle is set against.</summary>
    public ObservedStatistic? Observed { get; init; }

    /// <summary>The same for its nodes, if they are tested.</summary>
    public NodeComparison? Nodes { get; init; }
}

/// <summary>Takes blocks from their model, through the solves, to their estimator and their tests.</summary>
internal sealed class Sampler(WorkerPool workers, ArrayRecycler arrays)
{
    private readonly Design design = workers.Design;

    /// <param name="blocks">Each block's series and number.</param>
    /// <param name="targets">The classes that are still sampled.</param>
    /// <param name="done">Takes each block's sums, on any thread and in any order.</param>
    public void Solve((SeriesPlan Plan, int Index)[] blocks, int[] targets, Action<Series, Subtree> done)
    {
        // With few blocks for the threads, each block's target classes are shared out as well.
        int shares = workers.Count == 1 ? 1 : Math.Clamp(8 * workers.Count / blocks.Length, 1, targets.Length);
        var open = new OpenBlock?[blocks.Length];
        Workers.Run(workers.Count, blocks.Length * shares, (worker, unit) =>
        {
            var (k, share) = Math.DivRem((int)unit, shares);
            OpenBlock block;
            lock (open)
            {
                block = open[k] ??= Open(blocks[k].Plan, blocks[k].Index, targets.Length);
            }

            LabelBlock labels = workers[worker].Labels.Of(block.Plan.Model, block.Samples);
            if (share == 0)
            {
                block.Estimator.Take(labels);
            }

            SolveRecord record = default;
            for (int next = share; next < targets.Length; next += shares)
            {
                record += Solve(workers[worker], block, labels, targets[next]);
            }

            if (block.Add(record) == shares)
            {
                open[k] = null;
                done(block.Plan.Series, new(block.Samples.Index, 0, block.Finish()));
            }
        });
    }

    private OpenBlock Open(SeriesPlan plan, int index, int targets)
    {
        int first = index * Block.Lanes;
        var samples = new SampleBlock(plan.Series, first, Math.Min(Block.Lanes, design.Limit(plan.Series) - first));
        return new(
            plan,
            samples,
            plan.NewEstimator(samples.Samples),
            new(samples, design, plan.Observed, isWhole: targets == design.Classes.Names.Count, plan.Tests),
            plan.Series == Series.Null ? NodeSums.None : NodeSums.For(design.Classes, design.HasSecondMoments, arrays)
        );
    }

    private SolveRecord Solve(Worker worker, OpenBlock block, LabelBlock labels, int target)
    {
        workers.Plan.Cancellation.ThrowIfCancellationRequested();
        var (route, nodes) = (block.Plan.Routes[target], block.Plan.Nodes);
        var (plain, tested) =
            block.Plan.Series == Series.Null ? (worker.Shuffled, worker.Tested) : (worker.Observed, worker.Observed);
        short[] targets = LabelBlock.Targets(block.Samples.Samples, _ => target);

        BlockTimes times = plain.Find(labels, targets, route, design.Tolerance);
        block.Estimator.Add(target, labels, times, plain);
        block.Nodes.Add(times, targets, workers.Plan.Matrix.Order, labels.Chunks);

        // A node's null mean is that of τ, unless the tests have a null of their own.
        bool sumsTested = design.ShufflesResidents && tested != plain;
        nodes?.Compare(target, labels, times, sums: !sumsTested, tests: tested == plain, worker.NodeNulls);
        if (tested != plain)
        {
            labels = worker.TestedLabels.Of(workers.TestedModel, block.Samples);
            times = tested.Find(labels, targets, route, design.Tolerance);
            nodes?.Compare(target, labels, times, sums: sumsTested, tests: true, worker.NodeNulls);
        }

        block.Tests.Add(target, plain, tested, nodes is null ? null : worker.NodeNulls);
        return plain.Record + (tested == plain ? default : tested.Record);
    }

    private sealed record OpenBlock(
        SeriesPlan Plan,
        SampleBlock Samples,
        Estimator Estimator,
        BlockTests Tests,
        NodeSums Nodes
    )
    {
        private SolveRecord record;
        private int shares;

        /// <summary>Takes the solves of one share of the targets, and returns how many shares are in.</summary>
        public int Add(SolveRecord solves)
        {
            lock (Tests)
            {
                record += solves;
                return ++shares;
            }
        }

        public SampleSums Finish() =>
            Estimator.Finish(record) with
            {
                Nodes = Nodes,
                Kept = Tests.Kept,
                MaxT = Tests.Finish(record.ErrorBound),
            };
    }
}
