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
    private readonly double[] weights = new double[Block.Lanes * (classes + 1)],
        steps = new double[Block.Lanes * (classes + 1)],
        squares = new double[Block.Lanes * (classes + 1)];
    private long weighed = -1;

    public double[]? SourceWeights => sourceWeights;

    public bool HasSecondMoments => secondMoments;

    /// <summary>The lanes whose target class has a node.</summary>
    public int Lanes { get; private set; }

    public SolveRecord Record { get; private set; }

    /// <summary>Finds the time to each lane's target, and sums it over the source classes.</summary>
    public BlockTimes Find(LabelBlock labels, short[] targets, SolverRoute route, double tolerance)
    {
        BlockTimes times = method.Find(new(labels, targets, route, tolerance, secondMoments));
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual void Sum(LabelBlock labels, ReadOnlySpan<double> values, Span<double> sums)
    {
        ReadOnlySpan<double> ones = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];
        var (all, rowWeights, stride) = (labels.Labels, sourceWeights, classes + 1);
        sums.Clear();
        for (int start = 0, row = 0; start < all.Length; start += Block.Lanes, row++)
        {
            double weight = rowWeights is null ? 1 : rowWeights[row];
            ReadOnlySpan<short> label = all.AsSpan(start, Block.Lanes);
            ReadOnlySpan<double> value = (values.IsEmpty ? ones : values[start..])[..Block.Lanes];

            // A node of no weight adds nothing, even if its time is infinite.
            for (int lane = 0, first = 0; lane < Block.Lanes && weight != 0; lane++, first += stride)
            {
                sums[first + label[lane]] += weight * value[lane];
            }
        }
    }

    private int At(int lane, int source) => (lane * (classes + 1)) + source;
}
