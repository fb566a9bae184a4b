using System.ComponentModel;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using CommandLine;

namespace Cmfpt.Runner;

[Verb(
    "compare",
    HelpText = "Rank cities, Congresses or other systems by an index, and correlate it with outside figures."
)]
[Examples(
    "cmfpt compare results/* --index polarisation --versus ratio",
    "cmfpt compare cities.csv --index xi --versus dynamic-xi --outside crime.csv --out ranking"
)]
internal sealed class CompareCommand : CommonOptions, INodeFlags
{
    private const string Tables = "Outside figures and manifests";
    private static readonly string[] ManifestEndings = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".csv.gz", ".tsv.gz"];

    public AnalysisFlags Analysis { get; } = new();

    [Value(
        0,
        Max = 999,
        MetaName = "RESULTS",
        HelpText = "Saved results, as folders or JSON files; or a manifest, a table with a row of inputs and flags "
            + "for each system."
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

    public TableOptions ToTableOptions() =>
        new() { Encoding = Encoding, DecimalMark = FlagValue.Choice<DecimalMark>("--decimal", DecimalMark) };

    public override void Execute(CommandContext context)
    {
        // Whatever can be refused is refused before the first system is analysed.
        _ = Analysis.ToOptions();
        ComparisonIndex? index = Index is null ? null : ComparisonIndex.Parse("--index", Index);
        ComparisonIndex? versus = Versus is null ? null : ComparisonIndex.Parse("--versus", Versus);
        OutsideFigures? outside = ReadOutside(context);
        var manifests = new ManifestRunner(this, context);
        List<Entry> entries = Entries(manifests, context);
        ProtectInputs(entries, context);

        var gathered = new Gathering(entries, context);
        SavedResult[] systems = [.. gathered.Systems.Select(system => system.Result)];
        if (systems.Length == 0)
        {
            throw new UsageException(
                gathered.Failed is [var only]
                    ? only.Reason
                    : "None of the entries could be opened, for the reasons above."
            );
        }

        index ??= ComparisonIndex.Default(systems);
        if (index.Holders(systems) == 0)
        {
            throw new UsageException(
                $"No system has the index {index.Name}. Every index needs two classes and a null model; polarisation "
                    + "and ratio need two classes or --polarisation, and xi, moran and gini a result of cmfpt city. "
                    + "Choose another with --index."
            );
        }

        var standings = new Standings(
            gathered,
            index,
            versus ?? index.DefaultPartner(systems),
            outside,
            manifests.Warnings
        );
        context.Warn(standings.Warnings);
        var output = new CompareOutput(standings);
        new CommandOutput("compare", output.Write, output.Write, folder =>
        {
            output.Write(folder);
            CompareReport.Write(folder, standings, Outside, context);
        }).Publish(context, this);
        context.ExitCode = gathered
            .Failed.Select(entry => entry.Failure.Code)
            .Append(context.ExitCode)
            .Where(code => code > 0)
            .DefaultIfEmpty()
            .Min();
    }

    private OutsideFigures? ReadOutside(CommandContext context) =>
        Outside is not null
            ? OutsideFigures.Read(
                Outside,
                OutsideNameColumn,
                OutsideColumns?.Split(',', StringSplitOptions.TrimEntries),
                ToTableOptions(),
                context.Cancellation
            )
        : (OutsideColumns ?? OutsideNameColumn) is null ? null
        : throw new UsageException(
            "--outside-columns and --outside-name-column describe a table of figures. Name it with --outside."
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
            catch (InvalidInputException error)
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
        string target = Path.Combine(Out, CommandOutput.ResultFile);
        if (
            File.Exists(target)
            && entries.Find(entry => File.Exists(entry.SavedAt) && Paths.AreSame(entry.SavedAt, target)) is { } clash
        )
        {
            _ = File.ReadLines(target).Take(3).Contains("  \"command\": \"compare\",")
                ? entries.Remove(clash)
                : throw new UsageException($"The output {target} would replace an input. Give another --out.");
        }
    }
}
