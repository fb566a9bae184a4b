using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Triangular solves, in place, on a vector of lanes in elimination order. The factor has either the same lanes or a
/// single one that all share.
/// </summary>
internal static unsafe class Substitution<TEntry, TLanes, T>
    where TEntry : unmanaged, ILanes<TEntry, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged
{
    private const int Lookahead = 4096;

    /// <summary>Solves A x = b, or Aᵀ x = b.</summary>
    public static void Solve(FactorStorage factor, Span<TLanes> vector, bool transposed = false)
    {
        Block.Require(vector.Length, factor.Pattern.Size);
        Block.Require(sizeof(TEntry), factor.EntryBytes);
        TEntry* first = (TEntry*)(transposed ? factor.Upper : factor.Lower),
            second = (TEntry*)(transposed ? factor.Lower : factor.Upper),
            scale = (TEntry*)factor.Scale;
        fixed (TLanes* x = vector)
        fixed (int* rows = factor.Pattern.Rows)
        {
            Panel[] panels = factor.Pattern.Panels;
            foreach (ref readonly Panel panel in panels.AsSpan())
            {
                Forward(panel, rows, first, scale, x);
            }

            for (int index = panels.Length - 1; index >= 0; index--)
            {
                Backward(panels[index], rows, second, scale, x);
            }
        }
    }

    /// <summary>The first half of <see cref="Solve"/>, for a right side that reaches only the given panels.</summary>
    public static void SolveForward(
        FactorStorage factor,
        ReadOnlySpan<int> panels,
        Span<TLanes> vector,
        bool transposed
    )
    {
        Block.Require(vector.Length, factor.Pattern.Size);
        Block.Require(sizeof(TEntry), factor.EntryBytes);
        TEntry* first = (TEntry*)(transposed ? factor.Upper : factor.Lower),
            scale = (TEntry*)factor.Scale;
        fixed (TLanes* x = vector)
        fixed (int* rows = factor.Pattern.Rows)
        {
            foreach (int index in panels)
            {
                Forward(factor.Pattern.Panels[index], rows, first, scale, x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Forward(in Panel panel, int* rows, TEntry* values, TEntry* scale, TLanes* x)
    {
        int width = panel.Width;
        TEntry* entry = values + panel.Values;
        TLanes* own = x + panel.First;
        for (int row = 0; row < width; row++, entry += width)
        {
            own[row] = Dot(entry, own, row, own[row]) * Load(scale + panel.First + row);
        }

        for (
            int* row = rows + panel.Rows + width, end = rows + panel.Rows + panel.Height;
            row < end;
            row++, entry += width
        )
        {
            Cache.Fetch((byte*)entry + Lookahead);
            x[*row] = Dot(entry, own, width, x[*row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Backward(in Panel panel, int* rows, TEntry* values, TEntry* scale, TLanes* x)
    {
        int width = panel.Width,
            column = 0;
        TEntry* block = values + panel.Values,
            below = block + (width * width);
        TLanes* own = x + panel.First;
        // Panels are taken backwards and read forwards, which the processor does not foresee.
        byte* earlier = (byte*)block - Lookahead;
        for (nint at = Math.Min(Lookahead, width * panel.Height * sizeof(TEntry)); at > 0; at -= Cache.Line)
        {
            Cache.Fetch(earlier + at);
        }

        int* first = rows + panel.Rows + width,
            end = rows + panel.Rows + panel.Height;
        for (; column + 4 <= width; column += 4)
        {
            TLanes s0 = own[column],
                s1 = own[column + 1],
                s2 = own[column + 2],
                s3 = own[column + 3];
            TEntry* entry = below + column;
            for (int* row = first; row < end; row++, entry += width)
            {
                TLanes known = x[*row];
                (s0, s1) = (TLanes.MultiplyAdd(Load(entry), known, s0), TLanes.MultiplyAdd(Load(entry + 1), known, s1));
                (s2, s3) = (
                    TLanes.MultiplyAdd(Load(entry + 2), known, s2),
                    TLanes.MultiplyAdd(Load(entry + 3), known, s3)
                );
            }

            (own[column], own[column + 1], own[column + 2], own[column + 3]) = (s0, s1, s2, s3);
        }

        for (; column < width; column++)
        {
            TLanes sum = own[column];
            TEntry* entry = below + column;
            for (int* row = first; row < end; row++, entry += width)
            {
                sum = TLanes.MultiplyAdd(Load(entry), x[*row], sum);
            }

            own[column] = sum;
        }

        for (int row = width - 1; row >= 0; row--)
        {
            TLanes known = own[row] *= Load(scale + panel.First + row);
            for (int k = 0; k < row; k++)
            {
                own[k] = TLanes.MultiplyAdd(Load(block + (row * width) + k), known, own[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Dot(TEntry* entry, TLanes* known, int count, TLanes sum)
    {
        for (TEntry* end = entry + count; entry < end; entry++, known++)
        {
            sum = TLanes.MultiplyAdd(Load(entry), *known, sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Load(TEntry* entry) =>
        typeof(TEntry) == typeof(TLanes) ? *(TLanes*)entry : TLanes.All(*(T*)entry);
}
