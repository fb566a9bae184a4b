using System.Runtime.CompilerServices;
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
    public const int Count = 6;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Features(WalkMatrix matrix, double[] balance, Membership classes)
    {
        (Joins, Order, HasReciprocal) = (new(matrix), matrix.Order, !matrix.HasHorizon);
        Labelled = Array.ConvertAll(matrix.Order, node => classes.ClassOf(node) >= 0 ? 1.0 : 0);
        double[] visits = [.. balance.Zip(matrix.Strength, (left, right) => left * right)];
        double total = visits.Sum();
        Visits = Array.ConvertAll(visits, visit => visit / total > 1e-15 ? visit / total : 1e-15);
        (Inflow, Echo) = (new double[matrix.Size], new double[matrix.Size]);
        SparseRows rows = matrix.Weights;
        for (int row = 0; row < matrix.Size && classes is NodeClasses; row++)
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

    /// <summary>1 on the rows that have a class.</summary>
    public double[] Labelled { get; }

    public double[] Visits { get; }

    public double[] Inflow { get; }

    public double[] Echo { get; }

    /// <summary>The sums over every class, as [class][lane][feature].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sum(LabelBlock labels)
    {
        double[] sums = new double[(labels.Classes + 1) * Block.Lanes * Count];
        Span<ushort> within = stackalloc ushort[Block.Lanes];
        for (int row = 0; row < labels.Size; row++)
        {
            Joins.Within(row, labels.Labels).CopyTo(within);
            ReadOnlySpan<short> own = labels.Labels.AsSpan(row * Block.Lanes, Block.Lanes);
            double visits = Visits[row],
                inflow = Inflow[row],
                echo = Echo[row];
            for (int lane = 0; lane < Block.Lanes && own[0] < labels.Classes; lane++)
            {
                Span<double> sum = sums.AsSpan(((own[lane] * Block.Lanes) + lane) * Count, Count);
                sum[(int)Control.Size]++;
                sum[(int)Control.Visits] += visits;
                sum[(int)Control.InnerFlow] += visits * within[lane];
                sum[(int)Control.InnerSteps] += within[lane];
                sum[(int)Control.Inflow] += inflow;
                sum[(int)Control.Echo] += echo;
            }
        }

        return sums;
    }
}
