namespace Cmfpt.Solvers;

/// <summary>
/// What is fixed before the first solve: all that a result needs to know of the network and the options.
/// </summary>
internal sealed record Design
{
    public required string InputFingerprint { get; init; }

    public required string Settings { get; init; }

    public required Membership Classes { get; init; }

    public required int[] Nodes { get; init; }

    public required int DroppedNodes { get; init; }

    public required IReadOnlyList<AnalysisWarning> Warnings { get; init; }

    public required ulong Seed { get; init; }

    public required PassageMethod Method { get; init; }

    public required SolverKind Solver { get; init; }

    /// <summary>The most samples of the null model; all its labellings, if it is exact.</summary>
    public required int Permutations { get; init; }

    /// <summary>The most samples of the observed series. None where τ is exact, and every shard solves it.</summary>
    public required int Realisations { get; init; }

    public required int WalksPerSample { get; init; }

    public required double? Precision { get; init; }

    public required bool IsNullExact { get; init; }

    public required bool StandardDeviations { get; init; }

    public required bool HasUniformSources { get; init; }

    public required NullInfinity NullInfinity { get; init; }

    public double? Horizon { get; init; }

    /// <summary>The number of strata that the classes are shuffled within.</summary>
    public int StratumCount { get; init; } = 1;

    /// <summary>Whether the null model's placing is <see cref="Placing.Exchangeable"/>.</summary>
    public bool IsExchangeable { get; init; } = true;

    /// <summary>Whether the tests shuffle residents and then add the workers.</summary>
    public bool ShufflesResidents { get; init; }

    /// <summary>Each class's mean strength; nothing in a state of format 1.</summary>
    public double[] MeanStrengths { get; init; } = [];

    /// <summary>Each node's source weight, or nothing if all are 1.</summary>
    public double[] SourceWeights { get; init; } = [];

    /// <summary>Whether τ is a mean over realisations.</summary>
    public bool IsRealised => Realisations > 0;

    /// <summary>Whether τ is a mean over simulated walks alone, whose second moments then give its error.</summary>
    public bool IsWalked => Method == PassageMethod.MonteCarlo && !IsRealised;

    /// <summary>Whether shuffles are tested by their annealed times.</summary>
    public bool IsAnnealed => Classes is ClassCounts && Permutations > 0;

    /// <summary>Whether those are solved beside τ, and have sums of their own.</summary>
    public bool AnnealsBeside => IsAnnealed && IsRealised;

    /// <summary>
    /// The relative error that samples are certified to: a hundredth of any precision, within limits.
    /// </summary>
    public double Tolerance => Math.Clamp((Precision ?? 0) / 100, Refinement.SampledTolerance, 1e-4);

    public int MostSamples => Math.Max(Permutations, Realisations);

    /// <summary>
    /// Whether the null treats all nodes outside the target alike. Weights, strata, lumped classes and the shares
    /// of an annealed source break that.
    /// </summary>
    public bool PoolsSources =>
        HasUniformSources && IsExchangeable && Method is (PassageMethod.Exact or PassageMethod.MonteCarlo);

    public static Design Of(
        Network network,
        AnalysisOptions options,
        NullModel model,
        NullModel tested,
        int realisations
    )
    {
        bool decidesInfinity =
            network.Classes is NodeClasses
            && options.Horizon is null
            && options.Method != PassageMethod.MeanField
            && options.Sources == Solvers.SourceWeights.Uniform;
        return new()
        {
            InputFingerprint = Fingerprint.Of(network),
            Settings = Fingerprint.Of(options, realisations) + Fingerprint.Of(options.CommutesOf(network)),
            ShufflesResidents = options.CommutesOf(network) is not null,
            Classes = network.Classes,
            Nodes = [.. network.Nodes],
            DroppedNodes = network.DroppedNodes,
            Warnings =
            [
                .. network.Warnings,
                .. options.Permutations > 0 ? tested.Warnings.Concat(TinyAreaCheck.Warnings(network, options)) : [],
            ],
            StratumCount = model.StratumCount,
            IsExchangeable = model.Placing == Placing.Exchangeable,
            MeanStrengths = Strengths.MeanByClass(network.Graph, network.Classes),
            Seed = options.Seed,
            Horizon = options.Horizon,
            Method = options.Method,
            Solver = options.Solver,
            Permutations = (model as Enumeration)?.Count ?? options.Permutations,
            Realisations = realisations,
            WalksPerSample = 1 + ((options.Walks - 1) / Math.Max(1, realisations)),
            Precision = options.Precision,
            IsNullExact = model is Enumeration,
            StandardDeviations = options.StandardDeviations,
            HasUniformSources = options.Sources == Solvers.SourceWeights.Uniform,
            NullInfinity =
                decidesInfinity && model.Placing == Placing.Exchangeable && !network.IsConnected
                    ? NullInfinity.Of(network.Graph, network.Classes)
                    : NullInfinity.Never,
        };
    }

    public MeanLayout Layout(Series series) =>
        new(Classes.Names.Count, series == Series.Null && PoolsSources, CountsByNode: IsRealised);

    public bool HasSecondMoments => StandardDeviations || IsWalked;

    public int Limit(Series series) => series == Series.Null ? Permutations : Realisations;
}
