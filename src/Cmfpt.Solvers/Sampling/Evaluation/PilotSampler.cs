using System.Collections.Concurrent;

namespace Cmfpt.Solvers;

/// <summary>
/// Solves the shuffles that standardise the nodes' times. They come before the first block, and are the same in every
/// shard and resumed run.
/// </summary>
internal static class PilotSampler
{
    public static NodeComparison Run(WorkerPool workers, SampleSums given, SolverRoute[] routes)
    {
        var (design, matrix) = (workers.Design, workers.Plan.Matrix);
        var nodes = new NodeComparison(design.Classes, matrix.Order, given.Nodes.Steps, given.Record.ErrorBound);
        int blocks = NodePilot.Blocks(design),
            threads = Sampler.ThreadsFor(workers, blocks * routes.Length);
        LabelBlock[] labels = Draw(workers, blocks, threads);
        var pilots = new (NodePilot Pilot, NodeNulls Room)?[routes.Length];
        var added = new TaskCompletionSource[blocks * routes.Length];
        for (int unit = 0; unit < added.Length; unit++)
        {
            added[unit] = new();
        }

        // No more targets are open at once than there are threads, unless one has failed.
        var rooms = new ConcurrentStack<NodeNulls>(Enumerable.Range(0, threads).Select(k => workers[k].NodeNulls));
        Workers.Run(threads, added.Length, (index, unit) =>
        {
            var (target, block) = Math.DivRem((int)unit, blocks);
            try
            {
                workers.Plan.Cancellation.ThrowIfCancellationRequested();
                short[] targets = LabelBlock.Targets(Block.Lanes, _ => target);
                Statistic tested = workers[index].Tested;
                BlockTimes times = tested.Times(labels[block], targets, routes[target], design.Tolerance);

                // A target's blocks are solved side by side, but added in order.
                (block > 0 ? added[unit - 1].Task : Task.CompletedTask).Wait();
                var (pilot, room) = pilots[target] ??= Open();
                pilot.Add(times.Steps);
                if (block == blocks - 1)
                {
                    nodes.Standardise(target, pilot.Scores(design.Tolerance), room);
                    rooms.Push(room);
                }
            }
            finally
            {
                added[unit].SetResult();
            }
        });
        return nodes;

        (NodePilot, NodeNulls) Open()
        {
            NodeNulls room = rooms.TryPop(out NodeNulls? free) ? free : new(matrix.Size, 1);
            return (new(room), room);
        }
    }

    /// <summary>Each block is drawn once for all targets, and kept by a worker if there is one to spare.</summary>
    private static LabelBlock[] Draw(WorkerPool workers, int blocks, int threads)
    {
        NullModel model = (workers.TestedModel as Enumeration)?.Sampled ?? workers.TestedModel;
        var labels = new LabelBlock[blocks];
        Workers.Run(new RowChunks(model.Nodes.Length, threads).Useful, blocks, (_, block) =>
        {
            Labellings own = workers[(int)block % threads].TestedLabels;
            var samples = new SampleBlock(Series.Null, ((int)block - blocks) * Block.Lanes, Block.Lanes);
            labels[block] = block < threads ? own.Of(model, samples) : own.New(model, samples);
        });
        return labels;
    }
}
