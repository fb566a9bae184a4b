namespace Cmfpt.Solvers;

/// <summary>
/// The paper's mean field: each class becomes one node, with π_αβ the share of α's edge weight that goes to β, and every
/// node takes the times of its class. Nodes with no class form one more such node.
/// </summary>
internal sealed class MeanFieldTimes(
    Graph graph,
    int[] rowOf,
    int classes,
    AnalysisOptions options,
    CancellationToken cancellation
) : ITimeSource
{
    private readonly double[] steps = new double[graph.NodeCount * Block.Lanes];
    private readonly double[] squares = new double[options.StandardDeviations ? graph.NodeCount * Block.Lanes : 0];
    private readonly ClassTimes?[] byLane = new ClassTimes?[Block.Lanes];
    private long version = -1;

    public BlockTimes Find(TimeRequest request)
    {
        LabelBlock labels = request.Labels;
        if (version != labels.Version)
        {
            Array.Clear(byLane);
            version = labels.Version;
        }

        int lanes = 0;
        SolveRecord record = default;
        for (int lane = 0; lane < Block.Lanes; lane++)
        {
            int target = request.Targets[lane];
            if (target == LabelBlock.NoTarget)
            {
                continue;
            }

            bool isRepeat = lane > 0 && labels.Samples[lane] == labels.Samples[lane - 1];
            ClassTimes times = byLane[lane] ??= (isRepeat ? byLane[lane - 1] : null) ?? SolveClassGraph(request, lane);
            for (int at = lane; at < steps.Length; at += Block.Lanes)
            {
                lanes |= labels.Labels[at] == target ? 1 << lane : 0;
                steps[at] = times.Steps[labels.Labels[at], target];
                if (request.SecondMoments)
                {
                    squares[at] = times.Squares[labels.Labels[at], target];
                }
            }

            record += times.Record with
            {
                Solves = 1,
                HandedOver = 0,
                Uncertified = Math.Sign(times.Record.Uncertified),
            };
        }

        return new(lanes, steps, request.SecondMoments ? squares : [], record);
    }

    private ClassTimes SolveClassGraph(TimeRequest request, int lane)
    {
        Graph collapsed = Collapse(request.Labels, lane);
        bool isConnected = StrongComponents.IsConnected(collapsed.Rows);
        using var shared = new SharedSolvers(
            new(new(collapsed), isConnected, options with { Threads = 1 }, cancellation),
            1
        );
        using var solver = new BlockSolver(shared);
        var source = new ExactTimes(solver);
        var own = new LabelBlock(classes + 1, classes);
        int[] classOfRow = shared.Plan.Matrix.Order;
        for (int row = 0; row <= classes; row++)
        {
            own.Labels.AsSpan(row * Block.Lanes, Block.Lanes).Fill((short)classOfRow[row]);
        }

        var result = new ClassTimes(new double[classes + 1, classes], new double[classes + 1, classes], default);
        for (int first = 0; first < classes; first += Block.Lanes)
        {
            short[] targets = LabelBlock.Targets(classes - first, k => first + k);
            BlockTimes found = source.Find(request with { Labels = own, Targets = targets });
            for (int row = 0; row <= classes; row++)
            {
                foreach (int k in Block.Each(found.Lanes))
                {
                    result.Steps[classOfRow[row], first + k] = found.Steps[(row * Block.Lanes) + k];
                    result.Squares[classOfRow[row], first + k] = found.Squares.IsEmpty
                        ? 0
                        : found.Squares[(row * Block.Lanes) + k];
                }
            }

            result = result with { Record = result.Record + found.Record };
        }

        return result;
    }

    private Graph Collapse(LabelBlock labels, int lane)
    {
        int size = classes + 1;
        double[] flows = new double[size * size];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            Span<double> row = flows.AsSpan(labels.Labels[(rowOf[node] * Block.Lanes) + lane] * size, size);
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            ReadOnlySpan<double> weights = graph.Weights(node);
            for (int k = 0; k < neighbours.Length; k++)
            {
                row[labels.Labels[(rowOf[neighbours[k]] * Block.Lanes) + lane]] += weights[k];
            }
        }

        int[] starts = [.. Enumerable.Range(0, size + 1).Select(row => row * size)];
        return Graph.FromCsr(
            starts,
            [.. Enumerable.Range(0, flows.Length).Select(slot => slot % size)],
            flows,
            directed: true
        );
    }

    private sealed record ClassTimes(double[,] Steps, double[,] Squares, SolveRecord Record);
}
