using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// A small dense matrix per lane, factorised in place as L Uᵀ with the same diagonal in both (Cholesky if symmetric).
/// Blocks of Z have positive pivots in any order, so there is no pivoting. Both triangles are packed by rows.
/// </summary>
internal sealed unsafe class DenseLanes<TLanes>(bool symmetric) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private AlignedBuffer<TLanes> buffer = new(0);
    private TLanes* lower,
        upper;

    public int Size { get; private set; }

    public bool IsSymmetric => symmetric;

    /// <summary>Starts an identity matrix, so that lanes with fewer rows need not fill the rest.</summary>
    public void Reset(int size)
    {
        Size = size;
        long triangle = Start(size),
            needed = triangle * (symmetric ? 1 : 2);
        if (buffer.Length < needed)
        {
            buffer.Dispose();
            buffer = new(needed);
        }

        lower = buffer.Start;
        upper = symmetric ? lower : lower + triangle;
        System.Runtime.InteropServices.NativeMemory.Clear(lower, (nuint)(needed * sizeof(TLanes)));
        for (int row = 0; row < size; row++)
        {
            lower[Start(row) + row] = TLanes.All(1);
        }
    }

    /// <summary>Sets an entry of one lane. A symmetric matrix takes either of an entry and its mirror image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, int row, int column, double value)
    {
        if ((uint)row >= Size || (uint)column >= Size || (uint)lane >= TLanes.Count)
        {
            ThrowOutside();
        }

        ((double*)(row >= column ? lower + Start(row) + column : upper + Start(column) + row))[lane] = value;
    }

    /// <summary>Factorises, leaving the inverse of the shared diagonal in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(CancellationToken cancellation)
    {
        for (int column = 0; column < Size; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            TLanes* lowerRow = lower + Start(column),
                upperRow = upper + Start(column);
            TLanes pivot = lowerRow[column] - PanelProducts<TLanes, double>.Dot(lowerRow, upperRow, column, default);
            TLanes scale = lowerRow[column] = upperRow[column] = TLanes.All(1) / TLanes.Sqrt(pivot);
            FinishColumn(lower, upperRow, column, scale);
            if (!symmetric)
            {
                FinishColumn(upper, lowerRow, column, scale);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<TLanes> vector)
    {
        Block.Require(vector.Length, Size);
        fixed (TLanes* x = vector)
        {
            for (int row = 0; row < Size; row++)
            {
                x[row] =
                    (x[row] - PanelProducts<TLanes, double>.Dot(lower + Start(row), x, row, default))
                    * lower[Start(row) + row];
            }

            for (int row = Size - 1; row >= 0; row--)
            {
                TLanes* entries = upper + Start(row);
                TLanes negated = default(TLanes) - (x[row] *= entries[row]);
                for (int k = 0; k < row; k++)
                {
                    x[k] = TLanes.MultiplyAdd(entries[k], negated, x[k]);
                }
            }
        }
    }

    public void Dispose() => buffer.Dispose();

    private static long Start(long row) => row * (row + 1) >> 1;

    private static void ThrowOutside() => throw new InvalidOperationException("An entry lies outside the matrix.");

    // Four rows at a time, so that four sums are in flight.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishColumn(TLanes* triangle, TLanes* pivotRow, int column, TLanes scale)
    {
        int row = column + 1;
        for (; row + 4 <= Size; row += 4)
        {
            TLanes* r0 = triangle + Start(row),
                r1 = r0 + row + 1,
                r2 = r1 + row + 2,
                r3 = r2 + row + 3;
            TLanes s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (nint k = 0; k < column; k++)
            {
                TLanes shared = pivotRow[k];
                (s0, s1) = (TLanes.MultiplyAdd(r0[k], shared, s0), TLanes.MultiplyAdd(r1[k], shared, s1));
                (s2, s3) = (TLanes.MultiplyAdd(r2[k], shared, s2), TLanes.MultiplyAdd(r3[k], shared, s3));
            }

            (r0[column], r1[column]) = ((r0[column] - s0) * scale, (r1[column] - s1) * scale);
            (r2[column], r3[column]) = ((r2[column] - s2) * scale, (r3[column] - s3) * scale);
        }

        for (; row < Size; row++)
        {
            TLanes* entries = triangle + Start(row);
            entries[column] =
                (entries[column] - PanelProducts<TLanes, double>.Dot(entries, pivotRow, column, default)) * scale;
        }
    }
}
