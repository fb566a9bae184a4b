using System.ComponentModel;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// The flags of every command that solves for passage times. A command takes them all on by implementing
/// <see cref="ISolvingFlags.Analysis"/>, where their values land.
/// </summary>
[Category("Analysis")]
internal interface IAnalysisFlags : ISolvingFlags
{
    [Option(
        "permutations",
        MetaValue = "N",
        HelpText = "Shuffles of the classes for the null model; 0 skips it. Default: 1000, or up to 100000 with "
            + "--precision."
    )]
    int? Permutations
    {
        get => Analysis.Permutations;
        set => Analysis.Permutations = value;
    }

    [Option(
        "realisations",
        MetaValue = "N",
        HelpText = "Draws of a class for each node, where nodes hold counts. Default: as for --permutations."
    )]
    int? Realisations
    {
        get => Analysis.Realisations;
        set => Analysis.Realisations = value;
    }

    [Option(
        "precision",
        MetaValue = "R",
        HelpText = "Stop sampling once every normalised time has this relative standard error, such as 0.001."
    )]
    string? Precision
    {
        get => Analysis.Precision;
        set => Analysis.Precision = value;
    }

    [Option("solver", MetaValue = "NAME", HelpText = "The linear solver; cmfpt solvers lists them. Default: auto.")]
    string? Solver
    {
        get => Analysis.Solver;
        set => Analysis.Solver = value;
    }
}

/// <summary>Those of the commands whose nodes come from a file.</summary>
[Category("Analysis")]
internal interface INodeFlags : IAnalysisFlags
{
    [Option(
        "shuffle-within",
        MetaValue = "HOW",
        HelpText = "Shuffle the classes only among nodes of like strength, of like population (for counts), or with "
            + "the same value in the column of this name."
    )]
    string? ShuffleWithin
    {
        get => Analysis.ShuffleWithin;
        set => Analysis.ShuffleWithin = value;
    }

    [Option("no-node-tests", HelpText = "Do not set each node against its own null, which node outputs otherwise do.")]
    bool SkipsNodeTests
    {
        get => Analysis.SkipsNodeTests;
        set => Analysis.SkipsNodeTests = value;
    }
}

/// <summary>Those of the <see cref="IAnalysisFlags"/> that a comparison of solvers takes too.</summary>
[Category("Analysis")]
internal interface ISolvingFlags
{
    AnalysisFlags Analysis { get; }

    [Option(
        "horizon",
        MetaValue = "H",
        HelpText = "The walker gives up after each step with chance 1/H, so every time is finite and no piece of the "
            + "graph is dropped. For run, a list such as 2,5,20,100 gives a profile."
    )]
    string? Horizon
    {
        get => Analysis.Horizon;
        set => Analysis.Horizon = value;
    }

    [Option(
        "seed",
        MetaValue = "N",
        HelpText = "One seed gives the same numbers on any number of threads. Default: 1."
    )]
    ulong? Seed
    {
        get => Analysis.Seed;
        set => Analysis.Seed = value;
    }

    [Option("threads", MetaValue = "N", HelpText = "Default: every processor, or as many as the scheduler granted.")]
    int? Threads
    {
        get => Analysis.Threads;
        set => Analysis.Threads = value;
    }

    [Option(
        "max-memory",
        MetaValue = "SIZE",
        HelpText = "The cap on the solvers' memory, such as 512M or 4G. Default: a quarter of the machine's."
    )]
    string? MaxMemory
    {
        get => Analysis.MaxMemory;
        set => Analysis.MaxMemory = value;
    }

    [Option("mkl-path", MetaValue = "PATH", HelpText = "Intel's mkl_rt library or its folder, for --solver pardiso.")]
    string? MklPath
    {
        get => Analysis.MklPath;
        set => Analysis.MklPath = value;
    }
}

/// <summary>The values of <see cref="IAnalysisFlags"/>; null where a flag was not given.</summary>
internal sealed class AnalysisFlags
{
    public const string Methods =
        "exact (the default); annealed, which for counts is exact without realisations; or the approximations "
        + "mean-field and monte-carlo.";

    public const string CommutingNulls =
        "What the dynamic tests shuffle: residents (the default), before they commute; or paper, residents plus "
        + "workers, which misses most segregation.";

    /// <summary>The strata of like population, unless a column of this name holds groups.</summary>
    public const string Population = "population";

    private const int SamplesWithPrecision = 100_000;

    public string? Horizon { get; set; }

    /// <summary>Whether <see cref="Horizon"/> may be a list, of which the options then hold the first.</summary>
    public bool TakesProfile { get; set; }

    public int? Permutations { get; set; }

    public int? Realisations { get; set; }

    public string? Precision { get; set; }

    public ulong? Seed { get; set; }

    public string? Solver { get; set; }

    public int? Threads { get; set; }

    /// <summary>As the flag or else a scheduler says; null for every processor.</summary>
    public int? ThreadsAllowed =>
        Threads is { } threads ? FlagValue.AtLeast("--threads", threads, 1) : Scheduler.Current.Threads();

    public string? MaxMemory { get; set; }

    public string? MklPath { get; set; }

    public string? ShuffleWithin { get; set; }

    public bool SkipsNodeTests { get; set; }

    /// <summary>The column that --shuffle-within names, if it names one.</summary>
    public string? StrataColumn => ShuffleWithin is null or "strength" ? null : ShuffleWithin;

    /// <summary>The options once the input is read.</summary>
    /// <param name="groups">Each node's value in <see cref="StrataColumn"/>.</param>
    /// <param name="showsNodes">Whether any output is about single nodes.</param>
    /// <param name="ids">The nodes' ids, for warnings to name.</param>
    public AnalysisOptions ToOptions(
        IEnumerable<string?>? groups,
        bool showsNodes,
        IReadOnlyList<string>? ids = null
    ) =>
        ToOptions() with
        {
            ShuffleWithin =
                ShuffleWithin is null ? Strata.None
                : StrataColumn is null ? Strata.Strength
                : groups is null && ShuffleWithin == Population ? Strata.Population
                : Strata.FromNames(groups!),
            NodeNames = ids,
            TestsNodes = showsNodes && !SkipsNodeTests,
        };

    /// <summary>Refuses, or warns of, flags that do not suit the classes that were read.</summary>
    public void Check(Membership classes, PassageMethod[] methods, CommandContext context)
    {
        if (classes is not ClassCounts && methods.Contains(PassageMethod.Annealed))
        {
            throw new UsageException(
                $"Annealed times are for {Flag("--counts")}. With one class on each node they are the exact times, "
                    + $"which are the default."
            );
        }

        if (ShuffleWithin == Population && classes is ClassCounts { LooksLikeShares: true })
        {
            context.Warn(
                $"The counts look like shares, so they hold no populations for {Flag("--shuffle-within", Population)} "
                    + $"to go by. Give numbers of people."
            );
        }

        if (Realisations is not null && (classes is not ClassCounts || methods is [PassageMethod.Annealed]))
        {
            context.Warn(
                classes is ClassCounts
                    ? (Notice)$"{Flag("--realisations")} has no effect, as annealed times need none."
                    : $"{Flag("--realisations")} has no effect, as each node has one class. It is for "
                        + $"{Flag("--counts")}."
            );
        }
    }

    /// <summary>Checks the values and fills in the defaults. Call it before reading any file.</summary>
    /// <exception cref="InvalidInputException">A value cannot be used.</exception>
    public AnalysisOptions ToOptions()
    {
        AnalysisOptions defaults = Precision is null
            ? new()
            : new() { Permutations = SamplesWithPrecision, Realisations = SamplesWithPrecision };
        if (Precision is not null && Permutations == 0)
        {
            throw new UsageException(
                $"{Flag("--precision")} is about the normalised times, which {Flag("--permutations", "0")} leaves out."
            );
        }

        return new()
        {
            Horizon = FlagValue.Horizons(Horizon) switch
            {
                [] => null,
                [var one] => one,
                [var first, ..] when TakesProfile => first,
                _ => throw new UsageException(
                    $"{Flag("--horizon")} takes one number here, not \"{Horizon}\": only run makes a profile of "
                        + $"several. Give this command once for each."
                ),
            },
            Permutations = FlagValue.AtLeast("--permutations", Permutations ?? defaults.Permutations, 0),
            Realisations = FlagValue.AtLeast("--realisations", Realisations ?? defaults.Realisations, 1),
            Precision = Precision is null ? null : FlagValue.Between("--precision", Precision, 0, 1),
            Seed = Seed ?? defaults.Seed,
            Solver = Solver is null ? defaults.Solver : SolverInfo.Parse(Solver),
            Threads = ThreadsAllowed,
            MaxMemory = MaxMemory is null
                ? Scheduler.Current.MemoryCap(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
                : FlagValue.Bytes("--max-memory", MaxMemory),
            MklPath = MklPath,
        };
    }
}
