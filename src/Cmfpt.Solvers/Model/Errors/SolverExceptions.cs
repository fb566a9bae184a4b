namespace Cmfpt.Solvers;

/// <summary>The solver that was asked for is not installed. The message says how to get it.</summary>
public sealed class SolverUnavailableException(string message, Exception? innerException = null)
    : CmfptException(message, innerException);

/// <summary>A solver would need more than <see cref="AnalysisOptions.MaxMemory"/>, so it was not started.</summary>
public sealed class MemoryLimitException(string message, long predictedBytes, long limitBytes) : CmfptException(message)
{
    /// <summary>The memory that the solver would need.</summary>
    public long PredictedBytes { get; } = predictedBytes;

    /// <summary>The cap that it was held to.</summary>
    public long LimitBytes { get; } = limitBytes;

    /// <summary>The least cap under which any solver can run on this graph, or 0 if that is not known.</summary>
    public long LeastBytes { get; init; }
}

/// <summary>A solver gave no usable estimate, or a native library reported an error.</summary>
public sealed class SolverFailedException(string message, Exception? innerException = null)
    : CmfptException(message, innerException);
