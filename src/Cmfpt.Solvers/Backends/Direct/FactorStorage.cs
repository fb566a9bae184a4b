namespace Cmfpt.Solvers;

/// <summary>The memory of one factor, which holds twice as many lanes of floats as of doubles.</summary>
internal sealed unsafe class FactorStorage : IDisposable
{
    private readonly AlignedBuffer<byte> lower,
        upper,
        scale,
        escape;

    public FactorStorage(FactorPattern pattern, int entryBytes)
    {
        (Pattern, EntryBytes) = (pattern, entryBytes);
        lower = new(pattern.ValueCount * entryBytes);
        upper = pattern.IsSymmetric ? lower : new(pattern.ValueCount * entryBytes);
        (scale, escape) = (new((long)pattern.Size * entryBytes), new((long)pattern.Size * entryBytes));
    }

    public FactorPattern Pattern { get; }

    public int EntryBytes { get; }

    public void* Lower => lower.Start;

    public void* Upper => upper.Start;

    /// <summary>G, which is zero on fixed nodes.</summary>
    public void* Scale => scale.Start;

    /// <summary>
    /// Each step's own weight of escape while it is factorised, and free for a right side after that.
    /// </summary>
    public Span<TLanes> Vector<TLanes>()
        where TLanes : unmanaged
    {
        Block.Require(sizeof(TLanes), EntryBytes);
        return new(escape.Start, Pattern.Size);
    }

    public void Dispose() => Array.ForEach([lower, upper, scale, escape], buffer => buffer.Dispose());
}
