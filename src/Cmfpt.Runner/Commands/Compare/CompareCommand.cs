using System.ComponentModel;
using Cmfpt.Formats;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

[Verb(
    "compare",
    HelpText = "Rank cities, samples or other systems by an index, and test it on groups or outside figures."
)]
[Examples(
    "cmfpt compare results/* --index polarisation --versus ratio",
    "cmfpt compare cities.csv --index xi --versus dynamic-xi --outside crime.csv --out ranking",
    "cmfpt compare cells.csv --split-by image --group-by outcome --unit-by donor --points x,y --class-column type"
)]
[Borrows(typeof(RunCommand), "--sd", "--geojson", "--checkpoint-every")]
internal sealed class CompareCommand : StudyCommand, ISurveyFlags
{
    private const string Tables = "Outside figures and manifests",
        Samples = "Samples and groups";
    private static readonly string[] ManifestEndings = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".csv.gz", ".tsv.gz"];

    [Value(
        "RESULTS",
        HelpText = "Saved results, as folders or JSON files; or a manifest, a table with a row of inputs and flags "
            + "for each system; or with --split-by, one long table."
    )]
    public IEnumerable<string> Results { get; set; } = [];

    [Option(
        "index",
        MetaValue = "NAME",
        HelpText = "What to rank by: "
            + ComparisonIndex.Choices
            + ", with dynamic- before it for a city's commuting. "
            + "Default: the first of xi, dynamic-xi, polarisation and mean that most systems have."
    )]
    public string? Index { get; set; }

    [Option(
        "versus",
        MetaValue = "NAME",
        HelpText = "A second index, to see how the ranking moves. Default: dynamic-xi, beside xi."
    ),]
    public string? Versus { get; set; }

    [Option("beside", MetaValue = "NAME,NAME", HelpText = "More indices to correlate with the outside figures.")]
    public string? Beside { get; set; }

    [Option(
        "quantiles",
        MetaValue = "N",
        HelpText = "Cut each system's ordered counts at its own N quantiles, so that all have classes of equal shares."
    )]
    public int? Quantiles { get; set; }

    [Category(Samples)]
    [Option(
        "split-by",
        MetaValue = "C",
        HelpText = "Make a system of each value in this column, or in several, of a table of points or edges."
    )]
    public string? SplitBy { get; set; }

    [Category(Samples)]
    [Option(
        "group-by",
        MetaValue = "C",
        HelpText = "Test the index between the groups in this column of the manifest or the long table."
    )]
    public string? GroupBy { get; set; }

    [Category(Samples)]
    [Option(
        "unit-by",
        MetaValue = "C",
        HelpText = "The column of the units that the test permutes whole, such as donors. Default: each system is one."
    )]
    public string? UnitBy { get; set; }

    [Category("Analysis")]
    [Option("method", MetaValue = "NAME", HelpText = AnalysisFlags.Methods)]
    public string? Method { get; set; }

    [Category("Analysis")]
    [Option("commuting-null", MetaValue = "NAME", HelpText = AnalysisFlags.CommutingNulls)]
    public string? Shuffled { get; set; }

    [Category(Tables)]
    [Option(
        "data",
        MetaValue = "DIR",
        HelpText = "The folder of the inputs that manifests name. Default: each one's own."
    )]
    public string? Data { get; set; }

    [Category(Tables)]
    [Option("manifest", MetaValue = "FILE", HelpText = "A manifest, whatever its file is called.")]
    public string? Manifest { get; set; }

    [Category(Tables)]
    [Option(
        "outside",
        MetaValue = "FILE",
        HelpText = "A table of figures to correlate with, such as crime rates, with a row for each system."
    ),]
    public string? Outside { get; set; }

    [Category(Tables)]
    [Option("outside-columns", MetaValue = "C,C", HelpText = "Its columns of figures. Default: all that hold numbers.")]
    public string? OutsideColumns { get; set; }

    [Category(Tables)]
    [Option(
        "outside-name-column",
        MetaValue = "C",
        HelpText = "Its column of names. Default: name, system, city, term or congress, else the first."
    ),]
    public string? OutsideNameColumn { get; set; }

    [Category(Tables)]
    [Option(
        "outside-where",
        MetaValue = "C=VALUE",
        HelpText = "Take only its rows with this value, such as year=2017."
    )]
    public string? OutsideWhere { get; set; }

    [Category(Tables)]
    [Option("outside-mean", HelpText = "Average its rows where a system has several.")]
    public bool OutsideMean { get; set; }

    [Category(Tables)]
    [Option(
        "decimal",
        MetaValue = "MARK",
        HelpText = "point or comma, where a number such as 1,234 could be read both ways."
    ),]
    public string? DecimalMark { get; set; }

    [Category(Tables)]
    [Option(
        "encoding",
        MetaValue = "NAME",
        HelpText = "Of these tables, such as windows-1250. Default: UTF-8 or UTF-16, else windows-1252."
    ),]
    public string? Encoding { get; set; }

    public int? Resamples { get; set; }

    public string? PeoplePerResponse { get; set; }

    public TableOptions ToTableOptions() =>
        new() { Encoding = Encoding, DecimalMark = FlagValue.Choice<DecimalMark>("--decimal", DecimalMark) };

    /// <summary>Those of its own flags that were given and that hold for each system, without their dashes.</summary>
    public IEnumerable<KeyValuePair<string, string>> SharedFlags(string verb)
    {
        (string Name, object? Value)[] shared =
        [
            ("horizon", Analysis.Horizon),
            ("permutations", Analysis.Permutations),
            ("realisations", Analysis.Realisations),
            ("precision", Analysis.Precision),
            ("seed", Analysis.Seed),
            ("shuffle-within", Analysis.ShuffleWithin),
            ("quantiles", Quantiles),
            ("resamples", Resamples),
            ("people-per-response", verb == "rollcall" ? null : PeoplePerResponse),
            ("no-node-tests", Analysis.SkipsNodeTests ? "yes" : null),
            ("method", Method),
            ("commuting-null", verb == "city" ? Shuffled : null),
            ("solver", Analysis.Solver),
            ("threads", Analysis.Threads),
            ("max-memory", Analysis.MaxMemory),
            ("mkl-path", Analysis.MklPath),
        ];
        return from flag in shared where flag.Value is not null select KeyValuePair.Create(flag.Name, $"{flag.Value}");
    }

    /// <summary>The flags with which cmfpt run would analyse one sample.</summary>
    public IEnumerable<string> FlagsOfRun() =>
        SharedFlags("run")
            .Where(flag => flag.Key != "no-node-tests")
            .Select(flag => $"--{flag.Key}={flag.Value}")
            .Concat(DecimalMark is null ? [] : ["--decimal", DecimalMark])
            .Concat(Encoding is null ? [] : ["--encoding", Encoding])
            .Concat(Borrowed.SelectMany(flag => flag.Words));

    protected override Func<string, CommandOutput> Gather(StudyParts parts, CommandContext context)
    {
        // Whatever can be refused is refused before the first system is analysed.
        _ = Analysis.ToOptions();
        _ = FlagValue.Choice<PassageMethod>("--method", Method);
        _ = FlagValue.Choice<CommutingNull>("--commuting-null", Shuffled);
        ComparisonIndex? index = Index is null ? null : ComparisonIndex.Parse("--index", Index);
        ComparisonIndex? versus = Versus is null ? null : ComparisonIndex.Parse("--versus", Versus);
        IReadOnlyList<ComparisonIndex> beside = ComparisonIndex.ParseList("--beside", Beside);
        OutsideFigures? outside = Failure.Reading([Outside], () => ReadOutside(context));
        var manifests = new ManifestRunner(this, parts, context);
        SampleRunner? samples = SplitBy is null ? null : new(this, LongTable(), context);
        List<Entry> entries = samples?.Entries ?? Entries(manifests, context);
        index ??= samples?.Pair is null ? null : ComparisonIndex.Parse("--index", "polarisation");
        ProtectInputs(entries, context);
        Grouping.Check(this, entries);
        Notice[] ignored =
        [
            .. Unaffected("--quantiles", Quantiles > 0, entries),
            .. Unaffected("--resamples", Resamples > 0, entries),
            .. Unaffected("--horizon", Analysis.Horizon is not null, entries),
            .. Borrowed.SelectMany(flag => Unaffected(flag.Name, true, entries)),
        ];
        _ = manifests.SettlesResampling ? null : Resampling.Check(this, Analysis);

        samples?.Analyse(parts);
        var gathered = new Gathering(entries, context);
        context.ExitCode = gathered.ExitCode;
        return command =>
        {
            SavedResult[] systems = [.. gathered.Systems.Select(system => system.Result)];
            ComparisonIndex chosen = Choose(index, systems, gathered.Failed);
            Notice[] warnings = [.. ignored, .. samples?.Warnings ?? [], .. manifests.Warnings, .. parts.Warnings];
            versus ??= chosen.DefaultPartner(systems);
            Grouping? groups = GroupBy is null ? null : new(this, gathered, chosen, context.Cancellation);
            var standings = new Standings(gathered, chosen, versus, beside, outside, groups, warnings)
            {
                TableSummary = samples?.Summary,
            };
            context.Warn(standings.Warnings);
            var output = new CompareOutput(standings);
            return new("compare", output.Write, output.Write, folder =>
            {
                output.Write(folder);
                folder.WriteReport(() => CompareReport.Build(standings, Outside, command), Title, context);
            });
        };
    }

    /// <summary>The index to rank by. It is refused if no system has it.</summary>
    private static ComparisonIndex Choose(ComparisonIndex? index, SavedResult[] systems, List<FailedEntry> failed)
    {
        if (systems.Length == 0)
        {
            throw new UsageException(
                failed is [var only] ? only.Failure.Reason
                : failed.Count == 0 ? "No system is done yet."
                : "None of the entries could be opened, for the reasons above."
            );
        }

        index ??= ComparisonIndex.Default(systems);
        if (index.Holders(systems) == 0)
        {
            throw new UsageException(
                $"No system has the index {index.Name}. Every index needs two classes and a null model; polarisation "
                    + $"and ratio need two classes or {Flag("--polarisation")}, ratio-size-free a result of cmfpt "
                    + $"rollcall, and xi, moran and gini one of cmfpt city. "
                    + $"Choose another with {Flag("--index")}."
            );
        }

        return index;
    }

    /// <summary>A flag that changes the analysis cannot change one that is saved. It is refused if all are.</summary>
    private static IEnumerable<Notice> Unaffected(string flag, bool isGiven, List<Entry> entries)
    {
        string[] saved = [.. entries.Where(entry => entry.SavedAt is not null).Select(entry => entry.Name)];
        if (isGiven && saved.Length > 0)
        {
            Notice notice =
                $"{Flag(flag)} applies to the inputs of a manifest, and not to saved results: {Wording.List(saved)}. "
                + $"Give it to the command that makes them.";
            yield return saved.Length < entries.Count ? notice : throw new UsageException(notice);
        }
    }

    private OutsideFigures? ReadOutside(CommandContext context) =>
        Outside is not null
            ? OutsideFigures.Read(
                new OutsideSource(Outside)
                {
                    NameColumn = OutsideNameColumn,
                    Columns = OutsideColumns?.Split(',', StringSplitOptions.TrimEntries),
                    Where = OutsideWhere?.Split('=', 2, StringSplitOptions.TrimEntries) switch
                    {
                        null => null,
                        [var column, var value] => (column, value),
                        _ => throw new UsageException(
                            $"{Flag("--outside-where")} takes a column and a value, such as year=2017."
                        ),
                    },
                    AveragesRepeats = OutsideMean,
                    Table = ToTableOptions(),
                },
                context.Cancellation
            )
        : (OutsideColumns ?? OutsideNameColumn ?? OutsideWhere) is null && !OutsideMean ? null
        : throw new UsageException(
            $"{Flag("--outside-columns")} and the like describe a table of figures. Name it with {Flag("--outside")}."
        );

    private string LongTable() =>
        Results.ToArray() is [var path] && (Manifest ?? Data) is null
            ? path
            : throw new UsageException(
                $"{Flag("--split-by")} takes one table of points or edges, with no manifest and no saved results."
            );

    private List<Entry> Entries(ManifestRunner manifests, CommandContext context)
    {
        List<Entry> entries = Manifest is null ? [] : manifests.Entries(Manifest);
        foreach (string path in Results.Distinct())
        {
            try
            {
                bool isManifest =
                    !Directory.Exists(path)
                    && ManifestEndings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
                entries.AddRange(isManifest ? manifests.Entries(path) : [Entry.Saved(path, context.Cancellation)]);
            }
            // Without one of its manifests, a test between groups would be another test.
            catch (InvalidInputException error) when (GroupBy is null)
            {
                entries.Add(new(Entry.NameOf(path), path, () => throw error));
            }
        }

        return entries.Count > 0
            ? entries
            : throw new UsageException("compare needs saved results or a manifest. See cmfpt compare --help.");
    }

    /// <summary>
    /// A result that is being compared must not be written over. An earlier comparison, caught by a wildcard, may be.
    /// </summary>
    private void ProtectInputs(List<Entry> entries, CommandContext context)
    {
        if (Out is null)
        {
            return;
        }

        using var folder = new OutputFolder(Out, context);
        folder.CheckFree(CompareOutput.RankingFile, CompareOutput.CorrelationsFile, CommandOutput.PageFile);
        folder.CheckFree(GroupBy is null ? [] : [GroupOutput.MeansFile, GroupOutput.DifferencesFile]);
        folder.CheckFree(SplitBy is null ? [] : [CompareOutput.PairsFile]);
        string target = Path.Combine(Out, CommandOutput.ResultFile);
        if (
            File.Exists(target)
            && entries.Find(entry => File.Exists(entry.SavedAt) && Paths.AreSame(entry.SavedAt, target)) is { } clash
        )
        {
            _ = File.ReadLines(target).Take(3).Contains("  \"command\": \"compare\",")
                ? entries.Remove(clash)
                : throw new UsageException(
                    $"The output {target} would replace an input. Give another {Flag("--out")}."
                );
        }
    }
}
