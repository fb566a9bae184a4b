using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The mean time from each class, in each lane, as one method finds it. A node counts towards the class of its label.
/// One instance serves one thread, and holds what it found last.
/// </summary>
/// <param name="method">Finds the nodes' times.</param>
/// <param name="classes">The number of classes.</param>
/// <param name="sourceWeights">The weight of each matrix row as a source, or null for all ones.</param>
/// <param name="secondMoments">Whether the mean square of the steps is found too.</param>
internal class Statistic(ITimeSource method, int classes, double[]? sourceWeights, bool secondMoments = false)
{
    // As [lane][source]. Nodes with no class are summed into one more source, which nothing reads.
    private readonly int stride = SourceShares.Padded(classes + 1);
    private readonly double[] weights = NewSums(classes),
        steps = NewSums(classes),
        squares = NewSums(classes);
    private long weighed = -1;

    public double[]? SourceWeights => sourceWeights;

    public bool HasSecondMoments => secondMoments;

    /// <summary>The lanes whose target class has a node.</summary>
    public int Lanes { get; private set; }

    public SolveRecord Record { get; private set; }

    /// <summary>Finds the nodes' times to each lane's target, and no means.</summary>
    public BlockTimes Times(LabelBlock labels, short[] targets, SolverRoute route, double tolerance) =>
        method.Find(new(labels, targets, route, tolerance, secondMoments));

    /// <summary>Finds the time to each lane's target, and sums it over the source classes.</summary>
    public BlockTimes Find(LabelBlock labels, short[] targets, SolverRoute route, double tolerance)
    {
        BlockTimes times = Times(labels, targets, route, tolerance);
        (Lanes, Record) = (times.Lanes, times.Record);
        if (weighed != labels.Version)
        {
            Sum(labels, [], weights);
            weighed = labels.Version;
        }

        if (Lanes != 0)
        {
            Sum(labels, times.Steps, steps);
        }

        if (Lanes != 0 && secondMoments)
        {
            Sum(labels, times.Squares, squares);
        }

        return times;
    }

    public double Mean(int lane, int source) =>
        Block.Has(Lanes, lane) ? steps[At(lane, source)] / Weight(lane, source) : double.NaN;

    public double Weight(int lane, int source) => weights[At(lane, source)];

    public double Squares(int lane, int source) => squares[At(lane, source)];

    /// <summary>The sums of the times and of the weights of all classes but the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Steps, double Weight) Outside(int lane, int target)
    {
        var (sum, weight) = (0.0, 0.0);
        for (int source = 0; source < classes; source++)
        {
            sum += source == target ? 0 : steps[At(lane, source)];
            weight += source == target ? 0 : Weight(lane, source);
        }

        return (sum, weight);
    }

    /// <summary>Σ w_i x_i over the nodes of each class, for x as [row][lane], or for ones if that is empty.</summary>
    protected virtual void Sum(LabelBlock labels, ReadOnlySpan<double> values, Span<double> sums)
    {
        Block.Require(labels.Classes, classes);
        labels.Chunks.Sum(values, sums, (start, end, all, own) => Add(labels.Labels, start, end, all, own));
    }

    private static double[] NewSums(int classes) => new double[Block.Lanes * SourceShares.Padded(classes + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Add(short[] labels, int start, int end, ReadOnlySpan<double> values, Span<double> sums)
    {
        ReadOnlySpan<double> ones = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];
        Block.Require(values.IsEmpty ? labels.Length : values.Length, labels.Length);
        var (rowWeights, room, step) = (sourceWeights, stride, values.IsEmpty ? 0 : Block.Lanes);
        fixed (short* allLabels = labels)
        fixed (double* allValues = values.IsEmpty ? ones : values, allSums = sums)
        {
            for (long row = start; row < end; row++)
            {
                // A node of no weight adds nothing, even if its time is infinite.
                double weight = rowWeights is null ? 1 : rowWeights[row];
                short* label = allLabels + (row * Block.Lanes);
                double* value = allValues + (row * step),
                    sum = allSums;
                for (long lane = weight == 0 ? Block.Lanes : 0; lane < Block.Lanes; lane += 2, sum += 2 * room)
                {
                    sum[label[lane]] += weight * value[lane];
                    sum[room + label[lane + 1]] += weight * value[lane + 1];
                }
            }
        }
    }

    private int At(int lane, int source) => (lane * stride) + source;
}
