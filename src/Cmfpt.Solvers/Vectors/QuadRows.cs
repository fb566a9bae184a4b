using System.Numerics;
using System.Runtime.CompilerServices;
namespace Cmfpt.Solvers;

/// <summary>
/// Four entries of a sparse row. A place is the distance of a node's lanes from node 0, in 8-byte words.
/// </summary>
internal unsafe struct Quad<T>
    where T : unmanaged
{
    public const int Lookahead = 10;

    public uint Place0,
        Place1,
        Place2,
        Place3;
    public T Weight0,
        Weight1,
        Weight2,
        Weight3;

    /// <summary>
    /// Σ weight · vector[place] over the quads from <paramref name="quad"/> up to <paramref name="end"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Dot<TLanes>(Quad<T>* quad, Quad<T>* end, TLanes* vector)
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        TLanes sum = Dot(quad, vector);
        while (++quad < end)
        {
            sum += Dot(quad, vector);
        }

        return sum;
    }

    /// <summary>The same within a sweep, which may fetch the nodes of a later quad meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Dot<TLanes, TFetches>(Quad<T>* quad, Quad<T>* end, TLanes* vector)
        where TLanes : unmanaged, ILanes<TLanes, T>
        where TFetches : struct
    {
        Fetch<TFetches>(quad, vector);
        TLanes sum = Dot(quad, vector);
        while (++quad < end)
        {
            Fetch<TFetches>(quad, vector);
            sum += Dot(quad, vector);
        }

        return sum;
    }

    /// <summary>Σ weight · (own − vector[place]) over the quads of one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Outflow<TLanes>(Quad<T>* quads, int* start, TLanes own, TLanes* vector)
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        TLanes sum = default;
        long* words = (long*)vector;
        Quad<T>* quad = quads + start[0],
            end = quads + start[1];
        do
        {
            TLanes part = TLanes.All(quad->Weight0) * (own - *(TLanes*)(words + quad->Place0));
            part = TLanes.MultiplyAdd(TLanes.All(quad->Weight1), own - *(TLanes*)(words + quad->Place1), part);
            part = TLanes.MultiplyAdd(TLanes.All(quad->Weight2), own - *(TLanes*)(words + quad->Place2), part);
            sum += TLanes.MultiplyAdd(TLanes.All(quad->Weight3), own - *(TLanes*)(words + quad->Place3), part);
        } while (++quad < end);

        return sum;
    }

    /// <summary>Asks the cache for the nodes of the quad that is <see cref="Lookahead"/> further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch<TFetches>(Quad<T>* quad, void* vector)
        where TFetches : struct
    {
        if (typeof(TFetches) == typeof(Yes))
        {
            Cache.Fetch((long*)vector + quad[Lookahead].Place0);
            Cache.Fetch((long*)vector + quad[Lookahead].Place1);
            Cache.Fetch((long*)vector + quad[Lookahead].Place2);
            Cache.Fetch((long*)vector + quad[Lookahead].Place3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Dot<TLanes>(Quad<T>* quad, TLanes* vector)
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        long* words = (long*)vector;
        TLanes sum = TLanes.All(quad->Weight0) * *(TLanes*)(words + quad->Place0);
        sum = TLanes.MultiplyAdd(TLanes.All(quad->Weight1), *(TLanes*)(words + quad->Place1), sum);
        sum = TLanes.MultiplyAdd(TLanes.All(quad->Weight2), *(TLanes*)(words + quad->Place2), sum);
        return TLanes.MultiplyAdd(TLanes.All(quad->Weight3), *(TLanes*)(words + quad->Place3), sum);
    }
}

/// <summary>
/// Sparse rows padded to whole quads, at least one each. Most rows of a map then have the same length, which spares the
/// processor a mispredicted branch per row. Padding points at one extra node, which vectors must hold as zero.
/// </summary>
internal sealed unsafe class QuadRows<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int RowsAtOnce = 1 << 15;

    private readonly AlignedBuffer<int> starts;
    private readonly AlignedBuffer<Quad<T>> quads;

    /// <param name="rows">The pattern.</param>
    /// <param name="nodeBytes">The distance between two nodes in the vectors that will be multiplied.</param>
    /// <param name="entries">For a row: its first entry, the number taken, and +1 or −1 to go on to the next.</param>
    /// <param name="weight">The value for (row, entry).</param>
    /// <param name="threads">The threads that fill it.</param>
    /// <param name="isReversed">
    /// Whether the last row is stored first, so that row i runs from start i + 1 to start i.
    /// </param>
    public QuadRows(
        SparseRows rows,
        int nodeBytes,
        Func<int, (int First, int Count, int Step)> entries,
        Func<int, int, double> weight,
        int threads,
        bool isReversed = false
    )
    {
        starts = new(rows.Size + 1);
        Span<int> start = starts.Span;
        for (int row = 0; row < rows.Size; row++)
        {
            start[row + 1] = start[row] + QuadsFor(entries(row).Count);
        }

        int total = start[^1];
        quads = new(total + Quad<T>.Lookahead);
        for (int row = 0; row <= rows.Size && isReversed; row++)
        {
            start[row] = total - start[row];
        }

        uint words = (uint)nodeBytes / sizeof(long),
            padding = checked((uint)rows.Size * words);
        Workers.Chunks(threads, rows.Size, RowsAtOnce, (first, end) =>
        {
            for (int row = first; row < end; row++)
            {
                // The padding goes first, so that the entry listed last is also the last one waited for.
                var (entry, count, step) = entries(row);
                Quad<T>* quad = quads.Start + starts.Start[isReversed ? row + 1 : row];
                for (int slot = 0, slots = 4 * QuadsFor(count); slot < slots; slot++)
                {
                    bool isPadding = slot < slots - count;
                    (&quad[slot >> 2].Place0)[slot & 3] = isPadding ? padding : (uint)rows.Columns[entry] * words;
                    (&quad[slot >> 2].Weight0)[slot & 3] = isPadding ? T.Zero : T.CreateTruncating(weight(row, entry));
                    entry += isPadding ? 0 : step;
                }
            }
        });
    }

    public int* Starts => starts.Start;

    public Quad<T>* Quads => quads.Start;

    public static int QuadsFor(int entries) => Math.Max(1, (entries + 3) / 4);

    public void Dispose()
    {
        starts.Dispose();
        quads.Dispose();
    }
}
