namespace Cmfpt.Solvers;

/// <summary>
/// An analysis, or one shard of it, at some point of its sampling. It holds all that its result needs, without the
/// graph, and its size does not grow with the samples beyond their logarithm. Immutable.
/// </summary>
public sealed class AnalysisState
{
    internal AnalysisState()
    {
    }

    /// <summary>The shard that this is, from 0.</summary>
    public int ShardIndex { get; internal init; }

    /// <summary>The number of shards; 1 for a whole or merged analysis.</summary>
    public int ShardCount { get; internal init; }

    /// <summary>A hash of the trimmed graph and its classes.</summary>
    public string InputFingerprint { get; internal init; } = "";

    /// <summary>The options that decide the numbers, as text. Threads and memory are not among them.</summary>
    public string Settings { get; internal init; } = "";

    /// <summary>The permutations and realisations done.</summary>
    public long CompletedSamples { get; internal init; }

    /// <summary>Whether this shard has nothing left to do.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>Reads what <see cref="ToBytes"/> wrote, in this or any earlier release.</summary>
    /// <exception cref="InvalidStateException">The bytes are damaged or of a newer format.</exception>
    public static AnalysisState FromBytes(ReadOnlySpan<byte> bytes) => throw new NotImplementedException();

    /// <summary>
    /// Joins shards, in any order. All of them give exactly the numbers of one run. If some are missing or unfinished,
    /// the joined state is not complete and its result carries a warning.
    /// </summary>
    /// <exception cref="InvalidStateException">Shards are repeated, or belong to different analyses.</exception>
    public static AnalysisState Merge(IEnumerable<AnalysisState> shards) => throw new NotImplementedException();

    /// <summary>The state, with a format version and a checksum.</summary>
    public byte[] ToBytes() => throw new NotImplementedException();

    /// <summary>The result of the samples done.</summary>
    public PassageResult ToResult() => throw new NotImplementedException();
}
