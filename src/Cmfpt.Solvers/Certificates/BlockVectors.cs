namespace Cmfpt.Solvers;

/// <summary>
/// One worker's vectors, as [node][lane]. Those for extended precision and loads exist only once used.
/// </summary>
internal sealed class BlockVectors(int size) : IDisposable
{
    private const int EntriesAtOnce = 1 << 20;

    private readonly AlignedBuffer<double>?[] buffers = new AlignedBuffer<double>?[7];

    public int Size => size;

    /// <summary>The threads that may share each pass over them.</summary>
    public int Threads { get; set; } = 1;

    /// <summary>For each node, the lanes in which it is held at zero.</summary>
    public ushort[] IsFixed { get; } = new ushort[size];

    /// <summary>Whether <see cref="Load"/> is the right side, and not all ones.</summary>
    public bool HasLoad { get; set; }

    /// <summary>Whether the walker is also absorbed on free nodes.</summary>
    public bool Absorbs { get; set; }

    /// <summary>κ ≥ 0 in the system (I − Π + diag κ) x = b. Empty unless <see cref="Absorbs"/>.</summary>
    public Span<double> Absorption => Absorbs ? Get(6) : [];

    public Span<double> Times => Get(0);

    public Span<double> Residual => Get(1);

    public Span<double> Load => Get(2);

    /// <summary>In extended precision, the estimate is <see cref="Times"/> plus this.</summary>
    public Span<double> Low => Get(3);

    /// <summary>Scratch for the product with a dense matrix.</summary>
    public Span<double> Product => Get(4);

    public Span<double> Best => Get(5);

    /// <summary>Calls work(start, end) for ranges of the vectors' entries, whole nodes each.</summary>
    public void InParts(Action<int, int> work) => Workers.Chunks(Threads, size * Block.Lanes, EntriesAtOnce, work);

    public void FreeExtended()
    {
        buffers[3]?.Dispose();
        buffers[5]?.Dispose();
        buffers[3] = buffers[5] = null;
    }

    /// <summary>Frees all but the times and the residual.</summary>
    public void Trim()
    {
        Array.ForEach(buffers[2..], buffer => buffer?.Dispose());
        buffers.AsSpan(2).Clear();
    }

    public void Dispose() => Array.ForEach(buffers, buffer => buffer?.Dispose());

    // The node past the end stays zero, for the padding of QuadRows.
    private Span<double> Get(int index) => (buffers[index] ?? Make(index)).Span[..^Block.Lanes];

    private AlignedBuffer<double> Make(int index)
    {
        lock (buffers)
        {
            return buffers[index] ??= new((size + 1L) * Block.Lanes);
        }
    }
}
