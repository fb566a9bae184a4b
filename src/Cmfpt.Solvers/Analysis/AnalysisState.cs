namespace Cmfpt.Solvers;

/// <summary>
/// An analysis, or one shard of it, at some point of its sampling. It holds all that its result needs, without the
/// graph, and its size does not grow with the samples beyond their logarithm. Immutable.
/// </summary>
public sealed class AnalysisState
{
    internal AnalysisState(SampleState samples) => Samples = samples;

    /// <summary>The shard that this is, from 0.</summary>
    public int ShardIndex => Samples.ShardIndex;

    /// <summary>The number of shards; 1 for a whole or merged analysis.</summary>
    public int ShardCount => Samples.ShardCount;

    /// <summary>A hash of the trimmed graph and its classes.</summary>
    public string InputFingerprint => Samples.Design.InputFingerprint;

    /// <summary>
    /// The options that decide the numbers, as name=value pairs. Threads and memory are not among them.
    /// </summary>
    public string Settings => Samples.Design.Settings;

    /// <summary>The permutations and realisations done.</summary>
    public long CompletedSamples => Samples.CompletedSamples;

    /// <summary>Whether this shard has nothing left to do.</summary>
    public bool IsComplete => Samples.IsComplete;

    internal SampleState Samples { get; }

    /// <summary>Reads what <see cref="ToBytes"/> wrote, in this or any earlier release.</summary>
    /// <exception cref="InvalidStateException">The bytes are damaged or of a newer format.</exception>
    public static AnalysisState FromBytes(ReadOnlySpan<byte> bytes)
    {
        using var source = new MemoryStream(bytes.ToArray());
        AnalysisState state = ReadFrom(source);
        return source.Position == source.Length
            ? state
            : throw new InvalidStateException("The saved analysis is damaged: other bytes follow it.");
    }

    /// <summary>
    /// Reads what <see cref="WriteTo"/> wrote, of any size, and leaves the stream just after it. The stream need not
    /// seek, and should be buffered.
    /// </summary>
    /// <inheritdoc cref="FromBytes"/>
    public static AnalysisState ReadFrom(Stream source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return new(StateFormat.Read(source));
    }

    /// <summary>
    /// Joins shards, in any order. All of them give exactly the numbers of one run. If some are missing or unfinished,
    /// the joined state is not complete and its result carries a warning.
    /// </summary>
    /// <exception cref="InvalidStateException">Shards are repeated, or belong to different analyses.</exception>
    public static AnalysisState Merge(IEnumerable<AnalysisState> shards)
    {
        ArgumentNullException.ThrowIfNull(shards);
        return new(SampleState.Merge(shards.Select(shard => shard.Samples)));
    }

    /// <summary>
    /// What a precision would cost, by the errors so far. Null while the samples are too few to tell, for a shard, and
    /// where the null model is exact.
    /// </summary>
    public PrecisionOutlook? Outlook() => PrecisionOutlook.Of(Samples);

    /// <summary>The state, with a format version and a checksum.</summary>
    /// <exception cref="IOException">It passes the 2 GiB that an array holds. Use <see cref="WriteTo"/>.</exception>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        WriteTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>Writes what <see cref="ToBytes"/> gives, without holding it all, and returns its length.</summary>
    public long WriteTo(Stream destination)
    {
        ArgumentNullException.ThrowIfNull(destination);
        return StateFormat.Write(Samples, destination);
    }

    /// <summary>The result of the samples done.</summary>
    public PassageResult ToResult() => new(Samples);
}
