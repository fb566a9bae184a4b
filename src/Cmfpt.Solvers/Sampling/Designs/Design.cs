namespace Cmfpt.Solvers;

/// <summary>What is fixed before the first solve: all that a result needs to know of the network and the options.</summary>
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

    /// <summary>The most samples of the observed series: 1 for fixed classes.</summary>
    public required int Realisations { get; init; }

    public required int WalksPerSample { get; init; }

    public required double? Precision { get; init; }

    public required bool IsNullExact { get; init; }

    public required bool StandardDeviations { get; init; }

    public required bool HasUniformSources { get; init; }

    public required NullInfinity NullInfinity { get; init; }

    /// <summary>Each node's source weight, or nothing if all are 1.</summary>
    public double[] SourceWeights { get; init; } = [];

    public bool HasCounts => Classes is ClassCounts;

    public int MostSamples => Math.Max(Permutations, Realisations);

    /// <summary>Whether the null treats all nodes outside the target alike. Weights and lumped classes both break that.</summary>
    public bool PoolsSources => HasUniformSources && Method != PassageMethod.MeanField;

    public static Design Of(Network network, AnalysisOptions options)
    {
        bool hasCounts = network.Classes is ClassCounts;
        int distinct =
            hasCounts || options.Permutations == 0
                ? 0
                : Labellings.CountDistinct(network.Classes.Sizes(), options.Permutations);
        int realisations = hasCounts ? options.Realisations : 1;
        bool decidesInfinity =
            !hasCounts && options.Method != PassageMethod.MeanField && options.Sources == Solvers.SourceWeights.Uniform;
        return new()
        {
            InputFingerprint = Fingerprint.Of(network),
            Settings = Fingerprint.Of(options, hasCounts),
            Classes = network.Classes,
            Nodes = [.. network.Nodes],
            DroppedNodes = network.DroppedNodes,
            Warnings = network.Warnings,
            Seed = options.Seed,
            Method = options.Method,
            Solver = options.Solver,
            Permutations = distinct > 0 ? distinct : options.Permutations,
            Realisations = realisations,
            WalksPerSample = (int)((options.Walks + (realisations - 1L)) / realisations),
            Precision = options.Precision,
            IsNullExact = distinct > 0,
            StandardDeviations = options.StandardDeviations,
            HasUniformSources = options.Sources == Solvers.SourceWeights.Uniform,
            NullInfinity =
                decidesInfinity && !network.IsConnected
                    ? NullInfinity.Of(network.Graph, network.Classes)
                    : NullInfinity.Never,
        };
    }

    public int Limit(Series series) => series == Series.Null ? Permutations : Realisations;

    /// <summary>Fixed classes are not sampled: every shard solves them first.</summary>
    public bool IsSampled(Series series) => series == Series.Null || HasCounts;

    /// <summary>Simulated walks need second moments for their standard errors.</summary>
    public bool HasSecondMoments(Series series) =>
        series == Series.Observed && (StandardDeviations || (Method == PassageMethod.MonteCarlo && !HasCounts));

    public bool HasControl(Series series, int source, int target) =>
        series == Series.Null && source == target && !HasCounts;
}
