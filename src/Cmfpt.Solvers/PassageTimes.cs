namespace Cmfpt.Solvers;

/// <summary>Class mean first passage times (Bassolas and Nicosia, arXiv:2011.06526).</summary>
/// <remarks>
/// For a target class β, the hitting time is T = 0 on β and (I − Π) T = 1 elsewhere, and the return time is
/// R = 1 + Π T on β. τ[α][β] is the mean of T over class α, or of R if α = β. On the path a–b–c with classes A, A, B,
/// T = (4, 3, 0), so τ[A][B] = 3.5.
/// </remarks>
public static class PassageTimes
{
    /// <summary>Analyses a graph, trimmed by the default <see cref="NetworkOptions"/>.</summary>
    /// <exception cref="InvalidInputException">The graph, the classes or an option cannot be used.</exception>
    /// <exception cref="SolverUnavailableException">The solver asked for is not installed.</exception>
    /// <exception cref="MemoryLimitException">The solver asked for would pass the memory cap.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static PassageResult Analyse(
        Graph graph,
        Membership classes,
        AnalysisOptions? options = null,
        IProgress<AnalysisProgress>? progress = null,
        CancellationToken cancellation = default) => Analyse(Network.Prepare(graph, classes), options, progress, cancellation);

    /// <summary>Analyses a network that is already trimmed.</summary>
    /// <inheritdoc cref="Analyse(Graph, Membership, AnalysisOptions, IProgress{AnalysisProgress}, CancellationToken)"/>
    public static PassageResult Analyse(
        Network network,
        AnalysisOptions? options = null,
        IProgress<AnalysisProgress>? progress = null,
        CancellationToken cancellation = default) => Sample(network, options ?? new(), new(), progress, cancellation).ToResult();

    /// <summary>Runs an analysis, or one shard of it, with checkpoints.</summary>
    /// <exception cref="InvalidStateException">The checkpoint is of another input, other options or another shard.</exception>
    /// <inheritdoc cref="Analyse(Graph, Membership, AnalysisOptions, IProgress{AnalysisProgress}, CancellationToken)"/>
    public static AnalysisState Sample(
        Network network,
        AnalysisOptions options,
        SamplingOptions sampling,
        IProgress<AnalysisProgress>? progress = null,
        CancellationToken cancellation = default) => throw new NotImplementedException();
}
