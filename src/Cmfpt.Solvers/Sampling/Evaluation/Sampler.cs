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
    // Solves on so many entries in all take about a millisecond, which is ten times the start of a thread.
    private const long EntriesPerThread = 20_000;

    private readonly Design design = workers.Design;

    /// <summary>The workers that are worth starting for so many solves of a block.</summary>
    public static int ThreadsFor(WorkerPool workers, long solves)
    {
        var (matrix, design) = (workers.Plan.Matrix, workers.Design);
        double entries = matrix.Weights.EntryCount + (double)matrix.Size,
            walks = design.Method == PassageMethod.MonteCarlo ? design.WalksPerSample : 1;
        return (int)Math.Clamp(solves * Math.Min(1, entries * walks / EntriesPerThread), 1, workers.Count);
    }

    /// <param name="blocks">Each block's series and number.</param>
    /// <param name="targets">The classes that are still sampled.</param>
    /// <param name="done">Takes each block's sums, on any thread and in any order.</param>
    public void Solve((SeriesPlan Plan, int Index)[] blocks, int[] targets, Action<Series, Subtree> done)
    {
        // A worker keeps to a block of its own. Once none is left to begin, it takes targets of another's, whose labels
        // then stay as they are. So each block is drawn once, and no thread waits for more than one solve at the end.
        long solves = (long)blocks.Length * targets.Length;
        var inHand = new OpenBlock?[workers.Count];
        int begun = 0;
        Workers.Run(ThreadsFor(workers, solves), solves, (index, _) =>
        {
            var (block, next) = Take(index);
            LabelBlock labels = block.Owner.Labels.Of(block.Plan.Model, block.Samples);
            if (next == 0)
            {
                block.Estimator.Take(labels);
            }

            if (block.Add(Solve(workers[index], block, labels, targets[next])) == targets.Length)
            {
                done(block.Plan.Series, new(block.Samples.Index, 0, block.Finish()));
            }
        });

        (OpenBlock Block, int Next) Take(int index)
        {
            Worker worker = workers[index];
            lock (inHand)
            {
                if (inHand[index] is not { } block || block.Taken == targets.Length)
                {
                    block =
                        begun < blocks.Length
                            ? inHand[index] = Open(worker, blocks[begun].Plan, blocks[begun++].Index, targets.Length)
                            : inHand.MinBy(other => other?.Taken ?? int.MaxValue)!;
                }

                return (block, block.Taken++);
            }
        }
    }

    private OpenBlock Open(Worker owner, SeriesPlan plan, int index, int targets)
    {
        int first = index * Block.Lanes;
        var samples = new SampleBlock(plan.Series, first, Math.Min(Block.Lanes, design.Limit(plan.Series) - first));
        return new(
            owner,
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
            labels = block.Owner.TestedLabels.Of(workers.TestedModel, block.Samples);
            times = tested.Find(labels, targets, route, design.Tolerance);
            nodes?.Compare(target, labels, times, sums: sumsTested, tests: true, worker.NodeNulls);
        }

        block.Tests.Add(target, plain, tested, nodes is null ? null : worker.NodeNulls);
        return plain.Record + (tested == plain ? default : tested.Record);
    }

    private sealed record OpenBlock(
        Worker Owner,
        SeriesPlan Plan,
        SampleBlock Samples,
        Estimator Estimator,
        BlockTests Tests,
        NodeSums Nodes
    )
    {
        private SolveRecord record;
        private int solved;

        /// <summary>The targets that workers have begun.</summary>
        public int Taken { get; set; }

        /// <summary>Takes the solves for one target, and returns how many targets are in.</summary>
        public int Add(SolveRecord solves)
        {
            lock (Tests)
            {
                record += solves;
                return ++solved;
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
