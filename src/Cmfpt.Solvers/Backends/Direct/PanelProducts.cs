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
internal static unsafe class PanelProducts<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged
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
    /// <typeparam name="TEntry">One register or two, which are taken in turn since a tile of pairs would spill.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<TEntry>(in UpdateShape shape, TEntry* left, TEntry* right, TEntry* target, TEntry* spare)
        where TEntry : unmanaged
    {
        int* rows = shape.Rows,
            positions = shape.Positions;
        nint depth = shape.Depth,
            last = shape.Height - 1;
        target -= shape.FirstColumn;
        spare -= shape.FirstColumn;
        for (nint row = 1; row <= last; row += 4)
        {
            TEntry* a0 = left + (row * depth),
                t0 = target + positions[rows[row]];
            TEntry* a1 = a0,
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
                columns = Math.Min(shape.Columns, row + 3),
                end = depth * sizeof(TEntry);
            for (; column + 1 < columns; column += 2)
            {
                TEntry* b0 = right + (column * depth),
                    b1 = b0 + depth;
                for (nint part = 0; part < sizeof(TEntry); part += sizeof(TLanes))
                {
                    nint c0 = ((nint)rows[column] * sizeof(TEntry)) + part,
                        c1 = ((nint)rows[column + 1] * sizeof(TEntry)) + part;
                    var (s00, s01, s10, s11) = (At(t0, c0), At(t0, c1), At(t1, c0), At(t1, c1));
                    var (s20, s21, s30, s31) = (At(t2, c0), At(t2, c1), At(t3, c0), At(t3, c1));
                    for (nint k = part; k < end; k += sizeof(TEntry))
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

                    Put(t0, c0, s00, c1, s01);
                    Put(t1, c0, s10, c1, s11);
                    Put(t2, c0, s20, c1, s21);
                    Put(t3, c0, s30, c1, s31);
                }
            }

            for (nint part = 0; part < sizeof(TEntry) && column < columns; part += sizeof(TLanes))
            {
                TEntry* b0 = right + (column * depth);
                nint c0 = ((nint)rows[column] * sizeof(TEntry)) + part;
                var (s0, s1, s2, s3) = (At(t0, c0), At(t1, c0), At(t2, c0), At(t3, c0));
                for (nint k = part; k < end; k += sizeof(TEntry))
                {
                    TLanes x = At(b0, k);
                    (s0, s1) = (TLanes.MultiplyAdd(At(a0, k), x, s0), TLanes.MultiplyAdd(At(a1, k), x, s1));
                    (s2, s3) = (TLanes.MultiplyAdd(At(a2, k), x, s2), TLanes.MultiplyAdd(At(a3, k), x, s3));
                }

                At(t0, c0) = s0;
                At(t1, c0) = s1;
                At(t2, c0) = s2;
                At(t3, c0) = s3;
            }
        }
    }

    // By byte offset, so that one counter addresses every row of a tile.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref TLanes At(void* row, nint bytes) => ref *(TLanes*)((byte*)row + bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(void* row, nint one, TLanes first, nint other, TLanes second)
    {
        At(row, one) = first;
        At(row, other) = second;
    }
}
