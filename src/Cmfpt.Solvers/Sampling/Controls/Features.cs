using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// A number that says something of how soon a walker reaches a class. The first six are summed over its nodes.
/// </summary>
internal enum Control
{
    /// <summary>The number of nodes.</summary>
    Size,

    /// <summary>Their share of the walker's time.</summary>
    Visits,

    /// <summary>The flow among them, which does not lead into the class.</summary>
    InnerFlow,

    /// <summary>The steps from them that stay among them.</summary>
    InnerSteps,

    /// <summary>The walkers that land on them after one step from every node.</summary>
    Inflow,

    /// <summary>The visits that are returns after two steps.</summary>
    Echo,
    InverseSize,
    Present,

    /// <summary>1 / Σ visits.</summary>
    Reciprocal,

    /// <summary>That times the size, since return times are pooled over the nodes of the class.</summary>
    SizedReciprocal,
}

/// <summary>The features of one graph, by matrix row. Safe to share among threads.</summary>
internal sealed class Features
{
    /// <summary>The room for the sums of one class in one lane: a vector, of which six are used.</summary>
    public const int Count = 8;

    public Features(WalkMatrix matrix, double[] balance, Membership classes)
    {
        (Joins, Order, HasReciprocal) = (new(matrix), matrix.Order, !matrix.HasHorizon);
        double[] volumes = StationaryDistribution.Volumes(matrix, balance);
        double total = volumes.Sum();
        Visits = LargeArrays.Unset<double>(matrix.Size);
        for (int row = 0; row < volumes.Length; row++)
        {
            Visits[row] = volumes[row] / total > 1e-15 ? volumes[row] / total : 1e-15;
        }

        int size = classes is NodeClasses ? matrix.Size : 0;
        (Inflow, Echo) = (LargeArrays.Filled<double>(size), LargeArrays.Filled<double>(size));
        SparseRows rows = matrix.Weights;
        for (int row = 0; row < size; row++)
        {
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
            {
                int other = rows.Columns[entry],
                    back = matrix.IsSymmetric ? 0 : rows.ColumnsOf(other).BinarySearch(row);
                double step = rows.Values[entry] / matrix.Strength[row],
                    returned = matrix.IsSymmetric ? rows.Values[entry] : back < 0 ? 0 : rows.ValuesOf(other)[back];
                Inflow[other] += step;
                Echo[row] += returned > 0 ? Visits[row] * step * (returned / matrix.Strength[other]) : 0;
            }
        }
    }

    public Joins Joins { get; }

    /// <summary>Whether the time to a few weak nodes tends to 1 / Σ visits. A horizon cuts it short of that.</summary>
    public bool HasReciprocal { get; }

    /// <summary>The graph's node at each row.</summary>
    public int[] Order { get; }

    public double[] Visits { get; }

    /// <summary>Empty for class counts, which do not use it.</summary>
    public double[] Inflow { get; }

    /// <summary>Likewise.</summary>
    public double[] Echo { get; }

    /// <summary>The sums over every class, as [class][lane][feature].</summary>
    public double[] Sum(LabelBlock labels)
    {
        double[] sums = new double[labels.Classes * Block.Lanes * Count];
        labels.Chunks.Sum([], sums, (start, end, _, own) => Add(labels, start, end, own));
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(LabelBlock labels, int start, int end, Span<double> into)
    {
        Span<Vector512<double>> sums = MemoryMarshal.Cast<double, Vector512<double>>(into);
        Span<double> within = stackalloc double[Block.Lanes];
        for (int row = start; row < end; row++)
        {
            ReadOnlySpan<short> own = labels.Labels.AsSpan(row * Block.Lanes, Block.Lanes);
            if (own[0] == labels.Classes)
            {
                continue;
            }

            var (low, high) = Vector256.Widen(Joins.Within(row, labels.Labels));
            Widen(low, within);
            Widen(high, within[8..]);

            // In the order of Control: what the row adds in any case, and for each part of its steps that stay.
            var (visits, inflow, echo) = Inflow is [] ? (Visits[row], 0, 0) : (Visits[row], Inflow[row], Echo[row]);
            Vector512<double> always = Vector512.Create(1, visits, 0, 0, inflow, echo, 0, 0),
                inner = Vector512.Create(0, 0, visits, 1, 0, 0, 0, 0);
            for (int lane = 0; lane < own.Length; lane++)
            {
                sums[(own[lane] * Block.Lanes) + lane] += always + (inner * within[lane]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Widen(Vector256<uint> parts, Span<double> found)
        {
            var (low, high) = Vector256.Widen(Vector256.ConvertToSingle(parts.AsInt32()));
            low.CopyTo(found);
            high.CopyTo(found[4..]);
        }
    }
}
