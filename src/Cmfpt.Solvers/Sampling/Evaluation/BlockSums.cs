using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The times of up to 16 samples, summed over each source class. Workers may fill in different target classes at once.
/// Nodes with no class are summed into one more source, which nothing reads.
/// </summary>
internal sealed class BlockSums
{
    private readonly int classes,
        sources;
    private readonly double[]? sourceWeights;
    private readonly TargetBuffers steps;
    private readonly TargetBuffers? squares;
    private readonly double[] weights;
    private readonly bool[] isPresent;
    private readonly SolveRecord[] records;

    /// <param name="samples">The number of samples.</param>
    /// <param name="classes">The number of classes.</param>
    /// <param name="sourceWeights">The weight of each matrix row as a source, or null for all ones.</param>
    /// <param name="nodes">The number of nodes if their own times are wanted, or else 0.</param>
    /// <param name="secondMoments">Whether second moments are summed too.</param>
    public BlockSums(int samples, int classes, double[]? sourceWeights, int nodes, bool secondMoments)
    {
        (Samples, this.classes, sources, this.sourceWeights) = (samples, classes, classes + 1, sourceWeights);
        steps = new(classes, samples * sources);
        squares = secondMoments ? new(classes, samples * sources) : null;
        weights = new double[sources * Block.Lanes];
        (isPresent, records) = (new bool[samples * classes], new SolveRecord[classes]);
        NodeSteps = new double[checked(classes * nodes)];
        NodeSquares = new double[secondMoments ? NodeSteps.Length : 0];
    }

    public int Samples { get; }

    /// <summary>Each node's times summed over the samples, as [target][node of the graph].</summary>
    public double[] NodeSteps { get; }

    public double[] NodeSquares { get; }

    /// <summary>For shuffled class counts, the annealed times of the same shuffles.</summary>
    public BlockSums? Annealed { get; init; }

    /// <summary>For class counts, the sums with less noise, where the series allows them.</summary>
    public SourceAverages? Averages { get; init; }

    /// <summary>The controls of the series, if it is sampled.</summary>
    public ControlSet? ControlSet { get; init; }

    /// <summary>Their values, as [class][lane][control].</summary>
    public double[] Controls { get; private set; } = [];

    /// <summary>The classes that this block leaves out as targets.</summary>
    public IReadOnlySet<int> Stopped { get; init; } = new HashSet<int>();

    public bool IsWeighed { get; private set; }

    public SolveRecord Record => records.Aggregate(Annealed?.Record ?? default, (left, right) => left + right);

    /// <summary>The largest relative error of a target's solves.</summary>
    public double ErrorBound(int target) => Math.Max(records[target].ErrorBound, Annealed?.ErrorBound(target) ?? 0);

    /// <summary>Lets go of a target's sums by source, once they are tallied.</summary>
    public void Release(int target)
    {
        steps.Release(target);
        squares?.Release(target);
        Annealed?.Release(target);
        Averages?.Release(target);
    }

    /// <summary>One sample's τ.</summary>
    public double Mean(int sample, int source, int target) =>
        IsPresent(sample, target) ? Steps(sample, source, target) / Weight(sample, source) : double.NaN;

    public bool IsPresent(int sample, int target) => isPresent[(sample * classes) + target];

    public double Steps(int sample, int source, int target) => steps[target][(sample * sources) + source];

    public double Squares(int sample, int source, int target) => squares?[target][(sample * sources) + source] ?? 0;

    /// <summary>The total source weight of a class.</summary>
    public double Weight(int sample, int source) => weights[(source * Block.Lanes) + sample];

    /// <summary>Sums the source weights and the controls of a block with a sample in each lane.</summary>
    public void Weigh(LabelBlock labels)
    {
        SumByClass(labels.Labels, sourceWeights, weights);
        (Controls, IsWeighed) = (ControlSet?.Of(labels) ?? [], true);
    }

    /// <summary>The same for annealed times, where a node counts towards each class by its share.</summary>
    public void Weigh(LabelBlock labels, SourceShares annealed, Span<double> scratch)
    {
        annealed.Sum(labels, Block.Range(0, Samples), [], sourceWeights, scratch);
        for (int at = 0; at < Samples * classes; at++)
        {
            weights[(at % classes * Block.Lanes) + (at / classes)] = scratch[at];
        }
    }

    /// <param name="request">What was solved.</param>
    /// <param name="times">The answer.</param>
    /// <param name="annealed">The nodes' shares, if the times are annealed.</param>
    /// <param name="order">The graph's node at each matrix row.</param>
    /// <param name="scratch">Room for a sum per source and lane.</param>
    public void Add(TimeRequest request, BlockTimes times, SourceShares? annealed, int[] order, Span<double> scratch)
    {
        records[request.Targets[0]] += times.Record;
        foreach (int lane in Block.Each(times.Lanes))
        {
            isPresent[(SampleOf(request, lane) * classes) + request.Targets[lane]] = true;
        }

        Add(request, times.Lanes, times.Steps, annealed, order, scratch, steps, NodeSteps);
        Add(request, times.Lanes, times.Squares, annealed, order, scratch, squares, NodeSquares);
    }

    private static int SampleOf(TimeRequest request, int lane) =>
        request.Labels.Samples[lane] - request.Labels.Samples[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumByClass(ReadOnlySpan<short> labels, double[]? values, Span<double> sums)
    {
        for (int at = 0; at < labels.Length; at++)
        {
            sums[(labels[at] * Block.Lanes) + (at & (Block.Lanes - 1))] += values is null
                ? 1
                : values[at / Block.Lanes];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumByClass(
        ReadOnlySpan<short> labels,
        ReadOnlySpan<double> times,
        double[]? weights,
        Span<double> sums
    )
    {
        sums.Clear();
        for (int start = 0, row = 0; start < times.Length; start += Block.Lanes, row++)
        {
            double weight = weights is null ? 1 : weights[row];
            ReadOnlySpan<short> label = labels.Slice(start, Block.Lanes);
            ReadOnlySpan<double> time = times.Slice(start, Block.Lanes);

            // A node of no weight adds nothing, even if its time is infinite.
            for (int lane = 0; lane < Block.Lanes && weight != 0; lane++)
            {
                sums[(label[lane] * Block.Lanes) + lane] += weight * time[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(
        TimeRequest request,
        int lanes,
        ReadOnlySpan<double> times,
        SourceShares? annealed,
        int[] order,
        Span<double> scratch,
        TargetBuffers? byClass,
        double[] byNode
    )
    {
        if (times.IsEmpty || byClass is null)
        {
            return;
        }

        if (annealed is null)
        {
            SumByClass(request.Labels.Labels, times, sourceWeights, scratch);
        }
        else
        {
            annealed.Sum(request.Labels, lanes, times, sourceWeights, scratch);
        }

        var (sourceStride, laneStride) = annealed is null ? (Block.Lanes, 1) : (1, classes);
        foreach (int lane in Block.Each(lanes))
        {
            Span<double> column = byClass[request.Targets[lane]].AsSpan(SampleOf(request, lane) * sources, classes);
            for (int source = 0; source < classes; source++)
            {
                column[source] = scratch[(source * sourceStride) + (lane * laneStride)];
            }
        }

        for (int row = 0; row < order.Length && byNode.Length > 0; row++)
        {
            foreach (int lane in Block.Each(lanes))
            {
                byNode[(request.Targets[lane] * order.Length) + order[row]] += times[(row * Block.Lanes) + lane];
            }
        }
    }
}
