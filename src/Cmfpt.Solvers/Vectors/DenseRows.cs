using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// A nearly complete matrix without indices, in strips of eight rows stored column by column. A product then loads
/// each node's lanes once per eight entries, where a sparse one loads them, and an index, for every entry.
/// </summary>
internal sealed unsafe class DenseRows<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Strip = 8;
    private readonly AlignedBuffer<T> values;

    /// <param name="rows">The pattern.</param>
    /// <param name="weight">The value for (row, entry).</param>
    public DenseRows(SparseRows rows, Func<int, int, double> weight)
    {
        Size = rows.Size;
        values = new((long)(Size + Strip - 1) / Strip * Strip * Size);
        for (int row = 0; row < Size; row++)
        {
            T* start = values.Start + ((long)(row / Strip) * Strip * Size) + (row % Strip);
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
            {
                start[(long)rows.Columns[entry] * Strip] = T.CreateTruncating(weight(row, entry));
            }
        }
    }

    public int Size { get; }

    /// <summary>product = this · vector, where both hold a node every <paramref name="stride"/> vectors.</summary>
    public void Multiply<TLanes>(TLanes* vector, nint stride, TLanes* product)
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        TLanes* sums = stackalloc TLanes[Strip];
        for (int first = 0; first < Size; first += Strip)
        {
            MultiplyStrip(values.Start + ((long)first * Size), Size, vector, stride, sums);
            for (int row = first; row < Math.Min(Size, first + Strip); row++)
            {
                product[row * stride] = sums[row - first];
            }
        }
    }

    public void Dispose() => values.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void MultiplyStrip<TLanes>(T* entry, nint size, TLanes* vector, nint stride, TLanes* sums)
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        TLanes s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default,
            s6 = default,
            s7 = default;
        for (T* end = entry + (size * Strip); entry < end; entry += Strip, vector += stride)
        {
            TLanes x = *vector;
            (s0, s1) = (
                TLanes.MultiplyAdd(TLanes.All(entry[0]), x, s0),
                TLanes.MultiplyAdd(TLanes.All(entry[1]), x, s1)
            );
            (s2, s3) = (
                TLanes.MultiplyAdd(TLanes.All(entry[2]), x, s2),
                TLanes.MultiplyAdd(TLanes.All(entry[3]), x, s3)
            );
            (s4, s5) = (
                TLanes.MultiplyAdd(TLanes.All(entry[4]), x, s4),
                TLanes.MultiplyAdd(TLanes.All(entry[5]), x, s5)
            );
            (s6, s7) = (
                TLanes.MultiplyAdd(TLanes.All(entry[6]), x, s6),
                TLanes.MultiplyAdd(TLanes.All(entry[7]), x, s7)
            );
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (s0, s1, s2, s3, s4, s5, s6, s7);
    }
}
