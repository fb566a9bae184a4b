using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// The walk's matrix with each row divided by its diagonal, I − L − U, as its two triangles in the working precision.
/// Shared by all workers.
/// </summary>
internal sealed class SplitMatrix<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public SplitMatrix(WalkMatrix matrix, int nodeBytes, int threads)
    {
        SparseRows rows = matrix.Weights;
        Leading = matrix.Leading;
        int[] below = new int[rows.Size];
        matrix.Stripes.Each(threads, stripe =>
        {
            for (int row = stripe.Start; row < stripe.End; row++)
            {
                below[row] = ~rows.ColumnsOf(row).BinarySearch(row);
            }
        });

        // Each triangle lists the nearest node last, since a sweep has only just computed it.
        Lower = new(rows, nodeBytes, LowerEntries, Step, threads);
        Upper = new(
            rows,
            nodeBytes,
            row => (rows.Starts[row + 1] - 1, rows.Degree(row) - below[row], -1),
            Step,
            threads,
            isReversed: true
        );
        RoundTrips = new(rows, nodeBytes, LowerEntries, RoundTrip, threads);

        (int, int, int) LowerEntries(int row) => (rows.Starts[row], below[row], 1);

        double Step(int row, int entry) => rows.Values[entry] / matrix.Leaving[row];

        double RoundTrip(int row, int entry)
        {
            int other = rows.Columns[entry];
            int back = matrix.IsSymmetric ? entry - rows.Starts[other] : rows.ColumnsOf(other).BinarySearch(row);
            return back < 0 ? 0 : Step(row, entry) * Step(other, rows.Starts[other] + back);
        }
    }

    /// <summary>The first rows, which have nothing in <see cref="Lower"/>.</summary>
    public int Leading { get; }

    public QuadRows<T> Lower { get; }

    public QuadRows<T> Upper { get; }

    /// <summary>L_ij · U_ji, in the pattern of <see cref="Lower"/>.</summary>
    public QuadRows<T> RoundTrips { get; }

    public void Dispose()
    {
        Lower.Dispose();
        Upper.Dispose();
        RoundTrips.Dispose();
    }
}
