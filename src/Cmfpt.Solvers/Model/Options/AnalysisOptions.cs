namespace Cmfpt.Solvers;

/// <summary>How passage times are found.</summary>
public enum PassageMethod
{
    /// <summary>Certified solves of the linear systems.</summary>
    Exact,

    /// <summary>Each class collapses to one node, in the observed labelling and in the null model alike.</summary>
    MeanField,

    /// <summary>The observed times are means over simulated walks. The null model is still solved exactly.</summary>
    MonteCarlo,

    /// <summary>
    /// For class counts: certified solves of a walk in which every visit draws the node's class afresh from its shares.
    /// It needs no realisations, and is the time that counts are tested by in any case.
    /// </summary>
    Annealed,
}

/// <summary>What is shuffled to test a population of residents plus workers.</summary>
public enum CommutingNull
{
    /// <summary>
    /// The residents' shares, after which the workers are added again. Every node keeps its number of residents.
    /// </summary>
    Residents,

    /// <summary>
    /// The shares of residents plus workers, as in the paper. That gives centres of work mixes which no commuting
    /// could, so its tests seldom find anything.
    /// </summary>
    Paper,
}

/// <summary>The settings of one analysis. The defaults are those of the command.</summary>
public sealed record AnalysisOptions
{
    /// <summary>The longest <see cref="Horizon"/>.</summary>
    public const double MaxHorizon = 1e18;

    /// <summary>
    /// H, above 1: the walker gives up after each step with chance 1 / H, and waits at a dead end. A time is then the
    /// mean number of steps until it arrives or gives up, so it is at most H on any graph. Null for the paper's walk.
    /// </summary>
    public double? Horizon { get; init; }

    /// <summary>
    /// Samples of the null model; 0 skips it. If there are no more labellings than this, each is used once.
    /// </summary>
    public int Permutations { get; init; } = 1000;

    /// <summary>Draws of a class for each node, where the classes are <see cref="ClassCounts"/>.</summary>
    public int Realisations { get; init; } = 1000;

    /// <summary>
    /// Stops sampling once every normalised time has this relative standard error. <see cref="Permutations"/> and
    /// <see cref="Realisations"/> are then upper limits.
    /// </summary>
    public double? Precision { get; init; }

    /// <summary>Sample k depends on this and k alone, whatever the threads or shards.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The linear solver.</summary>
    public SolverKind Solver { get; init; }

    /// <summary>The most threads to use. The default is every processor.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The cap, in bytes, on the solvers' factors and workspaces, and on the nodes' sums over realisations. The
    /// default is a quarter of the memory.
    /// </summary>
    public long? MaxMemory { get; init; }

    /// <summary>The file or folder of Intel's mkl_rt library, for <see cref="SolverKind.Pardiso"/>.</summary>
    public string? MklPath { get; init; }

    /// <summary>Exact solves, one of the paper's two approximations, or annealed times.</summary>
    public PassageMethod Method { get; init; }

    /// <summary>
    /// Walks from each node, for <see cref="PassageMethod.MonteCarlo"/>, shared among any realisations.
    /// </summary>
    public int Walks { get; init; } = 1000;

    /// <summary>Whether to find the standard deviation of each passage time too, at one more solve per class.</summary>
    public bool StandardDeviations { get; init; }

    /// <summary>How the nodes of a source class are weighted in its mean.</summary>
    public SourceWeights Sources { get; init; } = SourceWeights.Uniform;

    /// <summary>The groups of nodes within which the classes are shuffled.</summary>
    public Strata ShuffleWithin { get; init; } = Strata.None;

    /// <summary>
    /// The null model of the tests, for classes from <see cref="ClassCounts.WithWorkers"/>. τ̃ is normalised by the
    /// paper's in either case, unless the times are annealed. A state resumes under the paper's if it was begun so.
    /// </summary>
    public CommutingNull CommutingNull { get; init; }

    /// <summary>Whether to set each node against its own null too, for <c>PassageResult.NodeTests</c>.</summary>
    public bool TestsNodes { get; init; }

    /// <summary>What warnings call each node of the graph as it was given. The default is its number.</summary>
    public IReadOnlyList<string>? NodeNames { get; init; }

    /// <summary>Forces a vector width of 128, 256 or 512 bits. The default is the widest that is accelerated.</summary>
    internal int? VectorBits { get; init; }

    internal string NameOf(int node) => NodeNames?.ElementAtOrDefault(node) ?? Wording.Text($"node {node}");

    /// <summary>The residents that the tests shuffle; null if they shuffle the classes as given.</summary>
    internal Commutes? CommutesOf(Network network) =>
        CommutingNull == CommutingNull.Residents ? (network.Classes as ClassCounts)?.Commutes : null;

    /// <exception cref="InvalidInputException">An option is out of range, or does not suit the network.</exception>
    internal void Check(Network network)
    {
        bool hasCounts = network.Classes is ClassCounts;
        int given = network.Nodes.Count + network.DroppedNodes;
        string? problem = this switch
        {
            { Horizon: not (null or (> 1 and <= MaxHorizon)) } =>
                "The horizon is a mean number of steps, above 1 and at most 1e18.",
            { Permutations: < 0 } => "The number of permutations cannot be negative.",
            { Realisations: < 1, Method: not PassageMethod.Annealed } when hasCounts =>
                "There must be at least one realisation.",
            { Method: PassageMethod.Annealed } when !hasCounts =>
                "Annealed times are for class counts. With one class on each node, they are the exact times.",
            { Precision: not (null or (> 0 and < 1)) } =>
                "The precision is a relative standard error, above 0 and below 1.",
            { Precision: not null, Permutations: 0 } =>
                "A precision applies to normalised times, so it needs permutations.",
            { Precision: not null, Method: PassageMethod.MonteCarlo } when !hasCounts =>
                "A precision cannot be set for simulated walks, whose error depends on their number.",
            _ when (network.Nodes.Count + 1L) * network.Classes.Names.Count > Array.MaxLength =>
                "A time is kept for each node and class, and these pass 2^31. Merge some classes.",
            { Threads: < 1 } => "There must be at least one thread.",
            { MaxMemory: < 1 } => "The memory cap must be positive.",
            { Walks: < 1 } => "There must be at least one walk from each node.",
            { Sources: null } => "The source weights cannot be null.",
            { Sources.Values.Length: int length } when length != given =>
                $"The graph has {Wording.Count(given, "node")}, but there are "
                    + $"{Wording.Count(length, "source weight")}.",
            { ShuffleWithin: null } => "The strata cannot be null.",
            _ when ShuffleWithin == Strata.Population && !hasCounts =>
                "Strata of population are for class counts: with one class on each node, there is no population.",
            { ShuffleWithin.Groups.Length: int length } when length != given =>
                $"The graph has {Wording.Count(given, "node")}, but strata are given for "
                    + $"{Wording.Count(length, "node")}.",
            _ when !Enum.IsDefined(CommutingNull) => "There is no such null model for commuting.",
            _ => Enum.IsDefined(Solver) && Enum.IsDefined(Method) ? null : "There is no such solver or method.",
        };
        if (problem is not null)
        {
            throw new InvalidInputException(problem);
        }
    }
}
