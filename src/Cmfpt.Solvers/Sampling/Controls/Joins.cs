using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cmfpt.Solvers;

/// <summary>
/// The chance that a step from a node stays within its class. Each π_ij is rounded to whole parts, so that 16 labellings
/// are summed exactly in one vector and the mean of what is summed is known exactly.
/// </summary>
internal sealed class Joins
{
    private const double Parts = ushort.MaxValue - 1;

    private readonly SparseRows rows;
    private readonly ushort[] parts;

    public Joins(WalkMatrix matrix)
    {
        (rows, parts) = (matrix.Weights, LargeArrays.Unset<ushort>(matrix.Weights.EntryCount));
        for (int row = 0; row < rows.Size; row++)
        {
            double sum = 0;
            for (int entry = rows.Starts[row], given = 0; entry < rows.Starts[row + 1]; given += parts[entry++])
            {
                sum += rows.Values[entry];
                parts[entry] = (ushort)((int)((Parts * sum / matrix.Strength[row]) + 0.5) - given);
            }
        }
    }

    /// <summary>In each lane, the parts of a row's steps that end on a node with its own label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ushort> Within(int row, ReadOnlySpan<short> labels)
    {
        ReadOnlySpan<Vector256<ushort>> byRow = MemoryMarshal.Cast<short, Vector256<ushort>>(labels);
        ReadOnlySpan<int> columns = rows.ColumnsOf(row);
        ReadOnlySpan<ushort> steps = parts.AsSpan(rows.Starts[row], columns.Length);
        Vector256<ushort> own = byRow[row],
            sum = default;
        for (int k = 0; k < columns.Length; k++)
        {
            sum += Vector256.Equals(byRow[columns[k]], own) & Vector256.Create(steps[k]);
        }

        return sum;
    }

    /// <summary>Σ_ij parts_ij x_i x_j, with each row weighted by its visits and not.</summary>
    public (double Flow, double Steps) Paired(double[] values, double[] visits)
    {
        CompensatedSum flow = default,
            steps = default;
        for (int row = 0; row < rows.Size; row++)
        {
            double sum = 0;
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
            {
                sum += parts[entry] * values[row] * values[rows.Columns[entry]];
            }

            flow.Add(sum * visits[row]);
            steps.Add(sum);
        }

        return (flow.Value, steps.Value);
    }
}
