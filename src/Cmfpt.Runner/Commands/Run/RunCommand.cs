using System.ComponentModel;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

[Verb("run", HelpText = "Find the mean first passage times between classes, and compare them with chance.")]
[Examples(
    "cmfpt run examples/karate/edges.csv --classes examples/karate/classes.csv",
    "cmfpt run blogs.gml --class-column value --precision 0.001 --out results",
    "cmfpt run tracts.shp --counts income.csv --json",
    "cmfpt run edges.csv --classes classes.csv --horizon 2,5,20,100 --out results",
    "cmfpt run edges.csv --classes classes.csv --permutations 100000 --out results --shard 0/4 --resume"
)]
internal sealed class RunCommand : AnalysisCommand, IResumeFlags, ISurveyFlags
{
    public const string Uniform = "uniform";
    private const string Stationary = "stationary";
    private const string Measures = "Measures";

    // A pass over so many takes some milliseconds, which repays a thread.
    private const int ManyNodes = 1 << 16;

    public RunCommand() => Analysis.TakesProfile = true;

    [Category(Measures)]
    [Option("method", MetaValue = "NAME", HelpText = AnalysisFlags.Methods)]
    public string? Method { get; set; }

    [Category(Measures)]
    [Option(
        "beside",
        MetaValue = "NAME,NAME",
        HelpText = "Set any of mean-field, monte-carlo and annealed beside the exact values."
    )]
    public string? Beside { get; set; }

    [Category(Measures)]
    [Option("walks", MetaValue = "N", HelpText = "Walks from each node, for monte-carlo. Default: 1000.")]
    public int? Walks { get; set; }

    [Category(Measures)]
    [Option("sd", HelpText = "Find the standard deviation of each passage time too.")]
    public bool StandardDeviations { get; set; }

    [Category(Measures)]
    [Option(
        "source-weights",
        MetaValue = "HOW",
        HelpText = "Weight the nodes of a source class: uniform (the default), stationary, or by the column of this "
            + "name."
    )]
    public string Sources { get; set; } = Uniform;

    [Category(Measures)]
    [Option(
        "polarisation",
        MetaValue = "A,B",
        HelpText = "Report the polarisation of these two classes, and rank their nodes by time to the other. "
            + "Done unasked where there are only two."
    )]
    public string? Polarised { get; set; }

    public int? Resamples { get; set; }

    public string? PeoplePerResponse { get; set; }

    public bool Resume { get; set; }

    public bool Restart { get; set; }

    public string? Part { get; set; }

    [Category(Help.LongRuns)]
    [Option("checkpoint-every", MetaValue = "SECONDS", HelpText = "The least time between checkpoints. Default: 3.")]
    public string? CheckpointEvery { get; set; }

    /// <summary>The column that --source-weights names, if it names one.</summary>
    public string? ValueColumn => Sources is Uniform or Stationary ? null : Sources;

    public override void Execute(CommandContext context)
    {
        AnalysisOptions options = Analysis.ToOptions();
        PassageMethod[] methods = Methods();
        options = options with { Walks = FlagValue.AtLeast("--walks", Walks ?? options.Walks, 1) };
        if (Resampling.Check(this, Analysis) is not null && Part is not null)
        {
            throw new UsageException(
                $"{Flag("--resamples")} cannot be used with {Flag("--shard")}, as merge does not read the counts. The "
                    + $"shards of cmfpt compare, which are whole systems, can use it."
            );
        }

        Checkpoints? checkpoints = OpenCheckpoints(context, options);

        LoadedInput input = InputLoader.Load(this, context, ValueColumn);
        // The table of two classes lists their most isolated nodes.
        bool showsNodes =
            Out is not null || (!Json && (Polarised is not null || input.Network.Classes.Names.Count == 2));
        options = Analysis.ToOptions(input.Data.Groups, showsNodes, input.Data.NodeIds) with
        {
            Walks = options.Walks,
            Sources = SourceWeightsOf(input.Data),
        };
        Analysis.Check(input.Network.Classes, methods, context);
        GeoJsonOutput.Check(this, input.Data, context);
        var resampling = Resampling.Of(this, Analysis, input.Data);
        RunDescription description = Describe(context, input, methods, options, checkpoints);
        if (Out is not null)
        {
            using var folder = new OutputFolder(Out, context);
            folder.CheckFree(RunOutput.FileNames(description));
        }

        AnalysisOptions main = options with { Method = methods[0], StandardDeviations = StandardDeviations };
        AnalysisOptions[] analyses =
        [
            main,
            .. methods.Skip(1).Select(method => options with { Method = method, TestsNodes = false }),
            .. (description.Horizons ?? []).Skip(1).Select(later => main with { Horizon = later, TestsNodes = false }),
        ];

        // A saved run does not hold the survey's errors.
        bool postponesReport =
            context.IsScratch
            && (checkpoints, resampling) is (null, null)
            && PostponedReport.Suits(input.Network, analyses.Length);
        bool needsSketch =
            Out is not null
            && description is { Shard: null or { Index: 0 }, LatticeWidth: null, Geometries: null };
        NetworkTies? ties = needsSketch ? NetworkTies.Of(input.Network) : null;
        if (!postponesReport)
        {
            description = description with { Sketch = NetworkSketch.Of(ties, context.Cancellation) };
        }

        using IDisposable? claim = checkpoints?.Claim();
        SavedRun run = Sampler.Run(input.Network, analyses, description, checkpoints, context);
        if (description.Shard is not null)
        {
            checkpoints!.Finish(run);
            checkpoints.ShardOutput(run, options.Threads ?? Environment.ProcessorCount).Publish(context, null, Json);
            return;
        }

        PassageResult[] results = [.. run.States.Select(state => state.ToResult())];
        SurveyErrors? survey = resampling?.ErrorsOf(
            results[0],
            counts => Network.Prepare(input.Data.Graph, counts, ToNetworkOptions()),
            analyses[0],
            context
        );
        new RunOutput(description, results)
        {
            Survey = survey,
            Postpone = postponesReport ? folder => PostponedReport.Write(folder, run, ties) : null,
        }.Publish(context, Out, Json);
        checkpoints?.Finish(run);
    }

    public PassageMethod[] Methods()
    {
        var main = FlagValue.Choice<PassageMethod>("--method", Method);
        var beside = (Beside?.Split(',', StringSplitOptions.TrimEntries) ?? [])
            .Select(word => FlagValue.Choice<PassageMethod>("--beside", word))
            .ToHashSet();
        if (beside.Count > 0 && (main != PassageMethod.Exact || beside.Contains(PassageMethod.Exact)))
        {
            throw new UsageException(
                $"{Flag("--beside")} sets approximations beside the exact values. Use {Flag("--beside")} "
                    + $"mean-field,monte-carlo (or one of them) without {Flag("--method")}."
            );
        }

        PassageMethod[] methods = [main, .. beside.Order()];
        return Walks is null || methods.Contains(PassageMethod.MonteCarlo)
            ? methods
            : throw new UsageException(
                $"{Flag("--walks")} is for {Flag("--method", "monte-carlo")} or {Flag("--beside", "monte-carlo")}."
            );
    }

    private Checkpoints? OpenCheckpoints(CommandContext context, AnalysisOptions options)
    {
        if (Part is not null && options.Precision is not null)
        {
            throw new UsageException(
                $"{Flag("--precision")} cannot be used with {Flag("--shard")}, as no shard sees enough to know when to "
                    + $"stop. Give {Flag("--permutations")} instead."
            );
        }

        if (Resumption.Of(this, Checkpoints.ShardsIn, context) is not { } plan)
        {
            return CheckpointEvery is null ? null : throw Resumption.NeedsFolder("--checkpoint-every");
        }

        TimeSpan interval = CheckpointEvery is null
            ? Checkpoints.UsualInterval
            : TimeSpan.FromSeconds(FlagValue.Between("--checkpoint-every", CheckpointEvery, 0, 1e6));
        if (context.IsScratch && plan.Shard is null)
        {
            return null;
        }

        var checkpoints = new Checkpoints(plan, interval, context);
        if (checkpoints.Exist)
        {
            // Refused before the input is read. A live run's checkpoint must not be met with advice to resume it.
            checkpoints.Claim().Dispose();
        }

        return checkpoints;
    }

    public SourceWeights SourceWeightsOf(NetworkData data) =>
        Sources switch
        {
            Uniform => SourceWeights.Uniform,
            Stationary => SourceWeights.Stationary,
            _ => SourceWeights.FromValues([.. data.Values!]),
        };

    private RunDescription Describe(
        CommandContext context,
        LoadedInput input,
        PassageMethod[] methods,
        AnalysisOptions options,
        Checkpoints? checkpoints
    )
    {
        IReadOnlyList<string> names = input.Network.Classes.Names,
            ids = input.Data.NodeIds;
        (string fingerprint, int? latticeWidth, Baselines? baselines) = ("", null, null);
        Action[] passes =
        [
            () => latticeWidth = Out is null ? null : LatticeShape.Width(input.Data.Graph, ids),
            () => baselines = Baselines.Of(input.Network),
            () => fingerprint = checkpoints is null ? "" : SavedRun.Fingerprint(ids, input.Network.Nodes),
        ];
        Workers.Run(input.Network.Graph.NodeCount > ManyNodes ? context.Threads : 1, passes.Length, (_, pass) =>
            passes[pass]()
        );
        return new()
        {
            Command = CommandContext.ShellLine(Arguments.Essential(context.Arguments)),
            Summary = input.Data.Summary,
            ReadingWarnings = input.Data.Notices.Worded(),
            ReadingWarningParts = [.. input.Data.Notices.Select(FlagWording.ToParts)],
            Format = NameOf(input.Data.Format),
            Directed = input.Network.Graph.IsDirected,
            Edges = input.Network.Graph.EdgeCount,
            NodesFingerprint = fingerprint,
            Methods = methods,
            Horizons = FlagValue.Horizons(Analysis.Horizon) is { Length: > 1 } horizons ? horizons : null,
            Walks = methods.Contains(PassageMethod.MonteCarlo) ? options.Walks : null,
            SourceWeights = Sources,
            Polarisation =
                Polarised is not null ? FlagValue.TwoClasses(Polarised, names)
                : names.Count == 2 ? names
                : null,
            Shard = checkpoints?.Shard,
            GeoJson = GeoJson,
            ShuffleWithin = Analysis.ShuffleWithin,
            SkipsNodeTests = Analysis.SkipsNodeTests,
            LatticeWidth = latticeWidth,
            InDegrees = input.Data.InDegrees,
            Title = Title,
            Variable = input.Data.Variable,
            Baselines = baselines,
            Ids = ids,
            Geometries = input.Data.Geometries,
        };
    }
}
