using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>Where the product of part of one panel with its own top rows goes in a later panel.</summary>
/// <param name="rows">The row numbers of that part.</param>
/// <param name="height">Its number of rows.</param>
/// <param name="columns">The number of top rows, which are columns of the later panel.</param>
/// <param name="depth">The width of the earlier panel.</param>
/// <param name="positions">For each row number, where that row starts in the later panel.</param>
/// <param name="firstColumn">The later panel's first column.</param>
internal readonly unsafe struct UpdateShape(
    int* rows,
    int height,
    int columns,
    int depth,
    int* positions,
    int firstColumn
)
{
    public readonly int* Rows = rows,
        Positions = positions;
    public readonly int Height = height,
        Columns = columns,
        Depth = depth,
        FirstColumn = firstColumn;
}

/// <summary>The dense kernels in which a factorisation spends its time.</summary>
internal static unsafe class PanelProducts<TLanes>
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Dot(TLanes* left, TLanes* right, int count, TLanes sum)
    {
        for (TLanes* end = left + count; left < end; left++, right++)
        {
            sum = TLanes.MultiplyAdd(*left, *right, sum);
        }

        return sum;
    }

    /// <summary>
    /// target[row][column] += Σ_k left[row][k] · right[column][k], in register tiles of four rows by two columns.
    /// Tiles spill over the diagonal, where nothing is read, and past the last row into <paramref name="spare"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(in UpdateShape shape, TLanes* left, TLanes* right, TLanes* target, TLanes* spare)
    {
        int* rows = shape.Rows,
            positions = shape.Positions;
        nint depth = shape.Depth,
            last = shape.Height - 1;
        target -= shape.FirstColumn;
        spare -= shape.FirstColumn;
        for (nint row = 1; row <= last; row += 4)
        {
            TLanes* a0 = left + (row * depth),
                t0 = target + positions[rows[row]];
            TLanes* a1 = a0,
                a2 = a0,
                a3 = a0,
                t1 = spare,
                t2 = spare,
                t3 = spare;
            if (row + 1 <= last)
            {
                a1 += depth;
                t1 = target + positions[rows[row + 1]];
            }

            if (row + 2 <= last)
            {
                a2 += 2 * depth;
                t2 = target + positions[rows[row + 2]];
            }

            if (row + 3 <= last)
            {
                a3 += 3 * depth;
                t3 = target + positions[rows[row + 3]];
            }

            nint column = 0,
                columns = Math.Min(shape.Columns, row + 3);
            for (; column + 1 < columns; column += 2)
            {
                TLanes* b0 = right + (column * depth),
                    b1 = b0 + depth;
                nint c0 = rows[column],
                    c1 = rows[column + 1];
                TLanes s00 = t0[c0],
                    s01 = t0[c1],
                    s10 = t1[c0],
                    s11 = t1[c1],
                    s20 = t2[c0],
                    s21 = t2[c1],
                    s30 = t3[c0],
                    s31 = t3[c1];
                for (nint k = 0, end = depth * sizeof(TLanes); k < end; k += sizeof(TLanes))
                {
                    TLanes x = At(b0, k),
                        y = At(b1, k),
                        a = At(a0, k);
                    (s00, s01) = (TLanes.MultiplyAdd(a, x, s00), TLanes.MultiplyAdd(a, y, s01));
                    a = At(a1, k);
                    (s10, s11) = (TLanes.MultiplyAdd(a, x, s10), TLanes.MultiplyAdd(a, y, s11));
                    a = At(a2, k);
                    (s20, s21) = (TLanes.MultiplyAdd(a, x, s20), TLanes.MultiplyAdd(a, y, s21));
                    a = At(a3, k);
                    (s30, s31) = (TLanes.MultiplyAdd(a, x, s30), TLanes.MultiplyAdd(a, y, s31));
                }

                (t0[c0], t0[c1], t1[c0], t1[c1], t2[c0], t2[c1], t3[c0], t3[c1]) = (
                    s00,
                    s01,
                    s10,
                    s11,
                    s20,
                    s21,
                    s30,
                    s31
                );
            }

            if (column < columns)
            {
                TLanes* b0 = right + (column * depth);
                nint c0 = rows[column];
                TLanes s0 = t0[c0],
                    s1 = t1[c0],
                    s2 = t2[c0],
                    s3 = t3[c0];
                for (nint k = 0, end = depth * sizeof(TLanes); k < end; k += sizeof(TLanes))
                {
                    TLanes x = At(b0, k);
                    (s0, s1) = (TLanes.MultiplyAdd(At(a0, k), x, s0), TLanes.MultiplyAdd(At(a1, k), x, s1));
                    (s2, s3) = (TLanes.MultiplyAdd(At(a2, k), x, s2), TLanes.MultiplyAdd(At(a3, k), x, s3));
                }

                (t0[c0], t1[c0], t2[c0], t3[c0]) = (s0, s1, s2, s3);
            }
        }
    }

    // By byte offset, so that one counter addresses every row of a tile.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes At(TLanes* row, nint bytes) => *(TLanes*)((byte*)row + bytes);
}
