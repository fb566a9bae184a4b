using System.Diagnostics.CodeAnalysis;
using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>Class mean first passage times (Bassolas and Nicosia, arXiv:2011.06526).</summary>
/// <remarks>
/// For a target class β, the hitting time is T = 0 on β and (I − Π) T = 1 elsewhere, and the return time is
/// R = 1 + Π T on β. τ[α][β] is the mean of T over class α, or of R if α = β. On the path a–b–c with classes A, A, B,
/// T = (4, 3, 0), so τ[A][B] = 3.5.
/// </remarks>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first, required parameter.")]
public static class PassageTimes
{
    /// <summary>
    /// Analyses a graph, trimmed by the default <see cref="NetworkOptions"/>. With a horizon, every piece is kept.
    /// </summary>
    /// <exception cref="InvalidInputException">The graph, the classes or an option cannot be used.</exception>
    /// <exception cref="SolverUnavailableException">The solver asked for is not installed.</exception>
    /// <exception cref="MemoryLimitException">The solver asked for would pass the memory cap.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static PassageResult Analyse(
        Graph graph,
        Membership classes,
        AnalysisOptions? options = null,
        IProgress<AnalysisProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ComponentRule pieces = options?.Horizon is null ? ComponentRule.Largest : ComponentRule.All;
        return Analyse(Network.Prepare(graph, classes, new() { Components = pieces }), options, progress, cancellation);
    }

    /// <summary>Analyses a network that is already trimmed.</summary>
    /// <inheritdoc cref="Analyse(Graph, Membership, AnalysisOptions, IProgress{AnalysisProgress}, CancellationToken)"/>
    public static PassageResult Analyse(
        Network network,
        AnalysisOptions? options = null,
        IProgress<AnalysisProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Sample(network, options ?? new(), new(), progress, cancellation).ToResult();

    /// <summary>
    /// Analyses a network at each of some horizons, from one ordering. The results come in their order, and each is
    /// that of its <see cref="AnalysisOptions.Horizon"/> alone.
    /// </summary>
    /// <inheritdoc cref="Analyse(Graph, Membership, AnalysisOptions, IProgress{AnalysisProgress}, CancellationToken)"/>
    public static IReadOnlyList<PassageResult> Profile(
        Network network,
        IEnumerable<double> horizons,
        AnalysisOptions? options = null,
        IProgress<AnalysisProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(network);
        AnalysisOptions[] analyses = [.. horizons.Select(horizon => (options ?? new()) with { Horizon = horizon })];
        Array.ForEach(analyses, one => one.Check(network));
        var sampling = new SamplingOptions { Ordering = new(network.Graph) };
        return [.. analyses.Select(one => Sample(network, one, sampling, progress, cancellation).ToResult())];
    }

    /// <summary>Runs an analysis, or one shard of it, with checkpoints.</summary>
    /// <exception cref="InvalidStateException">The checkpoint is of another input, other options or another shard.</exception>
    /// <inheritdoc cref="Analyse(Graph, Membership, AnalysisOptions, IProgress{AnalysisProgress}, CancellationToken)"/>
    public static AnalysisState Sample(
        Network network,
        AnalysisOptions options,
        SamplingOptions sampling,
        IProgress<AnalysisProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(sampling);
        options.Check(network);
        GraphOrdering ordering = sampling.Ordering ?? new(network.Graph);
        if (ordering.Graph != network.Graph)
        {
            throw new InvalidInputException("The ordering is of another graph than the network's.");
        }

        if (sampling.ResumeFrom is { Samples.Design.ShufflesResidents: false })
        {
            options = options with { CommutingNull = CommutingNull.Paper };
        }

        Commutes? commutes = options.CommutesOf(network);
        var kind = ClassKind.Of(network.Classes, options.Method, commutes);
        NullModel? ofResidents = commutes is null ? null : NullModelOf(network, commutes.Residents, options);
        var (model, realisations) = kind.Sampling(
            (options.Method == PassageMethod.Annealed ? ofResidents : null)
                ?? NullModelOf(network, network.Classes, options),
            options
        );
        NullModel tested = ofResidents ?? model;

        // One thread orders the rows, so another can make the design. A saved state may need no solve.
        Design design = null!;
        int threads = options.Threads ?? Environment.ProcessorCount,
            beside = sampling.ResumeFrom is null ? new RowChunks(network.Graph.NodeCount, threads).Useful : 1;
        Action[] steps =
        [
            () => design = Design.Of(network, options, model, tested, realisations),
            () => ordering.Matrix(threads),
        ];
        Workers.Run(beside, Math.Min(beside, steps.Length), (_, step) => steps[step]());
        CheckShard(sampling, design);
        if (sampling.ResumeFrom is { IsComplete: true })
        {
            return sampling.ResumeFrom;
        }

        if (FactoriserCatalogue.Probe(options.Solver, options.MklPath) is { IsAvailable: false } missing)
        {
            throw new SolverUnavailableException(
                $"The {SolverInfo.NameOf(options.Solver)} solver is not available. {missing.Detail}"
            );
        }

        cancellation.ThrowIfCancellationRequested();
        using var workers = new WorkerPool(network, ordering, options, design, kind, model, tested, cancellation);
        SampleState start = sampling.ResumeFrom is { } earlier
            ? earlier.Samples with { Design = workers.Design }
            : new(workers.Design, sampling.ShardIndex, sampling.ShardCount, PrecisionGoal.First(design));
        return new(new SamplingRun(start, workers, sampling, progress).Run());
    }

    private static UniformShuffle NullModelOf(Network network, Membership moved, AnalysisOptions options) =>
        new(moved, Stratification.Of(network, moved, options.ShuffleWithin));

    private static void CheckShard(SamplingOptions sampling, Design design)
    {
        var (index, count) = (sampling.ShardIndex, sampling.ShardCount);
        if (index < 0 || index >= count)
        {
            throw new InvalidInputException(
                Text($"There is no shard {index}/{count}: shards are numbered from 0 to one below their count.")
            );
        }

        if (count > 1 && design.Precision is not null)
        {
            throw new InvalidInputException(
                "A precision cannot be used with shards, since no shard sees the others' samples."
            );
        }

        if (sampling.ResumeFrom is { } saved)
        {
            Fingerprint.RequireSame(saved.Samples.Design, design, "The checkpoint");
            if ((saved.ShardIndex, saved.ShardCount) != (index, count))
            {
                throw new InvalidStateException(
                    Text($"The checkpoint is of shard {saved.ShardIndex}/{saved.ShardCount}, not {index}/{count}.")
                );
            }
        }
    }
}
