using System.Globalization;
using System.Text;
using Cmfpt.Formats;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Turns the rows of manifests into command lines, and runs them in this process.</summary>
/// <param name="options">
/// The compare command, whose analysis flags hold for every row that does not set its own.
/// </param>
/// <param name="parts">Keeps the rows that are done.</param>
/// <param name="context">Its context.</param>
internal sealed class ManifestRunner(CompareCommand options, StudyParts parts, CommandContext context)
{
    public const string SystemsFolder = "systems";
    private static readonly CommandSet Commands = new(
        typeof(RunCommand),
        typeof(CityCommand),
        typeof(RollCallCommand),
        typeof(EpidemicCommand)
    );

    /// <summary>A manifest is data: it may not choose where files are written, nor name a library to load.</summary>
    private static readonly string[] Barred =
    [
        "out",
        "json",
        "shard",
        "resume",
        "restart",
        "checkpoint-every",
        "mkl-path",
    ];
    private static readonly string[] Yes = ["yes", "y", "true", "1", "x"],
        No = ["no", "n", "false", "0"];

    private readonly HashSet<string> folders = new(StringComparer.OrdinalIgnoreCase);

    // Whether a saved row shows that the study was begun when the paper's null was the only one for commuting.
    private bool isBegunOnPaper;

    public List<string> Warnings { get; } = [];

    /// <summary>Whether a row sets a flag of resampling or is of roll calls, so that one flag may do.</summary>
    public bool SettlesResampling { get; private set; }

    /// <exception cref="InvalidInputException">The file is no manifest.</exception>
    public List<Entry> Entries(string path)
    {
        TableOptions table = options.ToTableOptions();
        var rows = Failure.Reading(
            [path],
            () => Manifest.ReadGrouped(path, options.GroupBy, options.UnitBy, table, context.Cancellation)
        );
        string[] known =
        [
            .. Commands.All.SelectMany(command => command.Flags).Select(flag => flag.Option.LongName).Except(Barred),
        ];
        var unknown = rows.SelectMany(row => row.Flags).Select(flag => flag.Key).Except(known);
        foreach (string column in unknown.Where(column => !IsNamed(column, options.GroupBy, options.UnitBy)))
        {
            Warnings.Add(
                $"{path}: the column \"{column}\" is not a flag that a manifest can set, and is "
                    + $"ignored.{Typos.Suggest(column, known).Worded()}"
            );
        }

        var ofSaved = rows.Where(row => row.Result.Length > 0)
            .SelectMany(row => row.Flags, (row, flag) => (row.Line, flag.Key))
            .Where(cell => known.Contains(cell.Key) && !IsNamed(cell.Key, options.GroupBy, options.UnitBy))
            .ToArray();
        if (ofSaved.Length > 0)
        {
            string flags = Wording.List(ofSaved.Select(cell => cell.Key).Distinct()),
                lines = Wording.List(ofSaved.Select(cell => $"line {cell.Line}").Distinct());
            Warnings.Add($"{path}: flags cannot change a saved result, so these are ignored on {lines}: {flags}.");
        }

        context.Warn(Warnings);
        SettlesResampling |= rows.Any(row =>
            VerbOf(row) == "rollcall" || row.Flags.Any(flag => flag.Key is "resamples" or "people-per-response")
        );
        return [.. rows.Select(row => ToEntry(path, row, [.. row.Flags.Where(flag => known.Contains(flag.Key))]))];
    }

    /// <summary>Whether a column, in the form of a flag, is one of those that the user has named.</summary>
    private static bool IsNamed(string column, params string?[] names) =>
        names
            .Select(name => name?.ToLowerInvariant().Where(char.IsLetterOrDigit) ?? [])
            .Any(column.Where(char.IsLetterOrDigit).SequenceEqual);

    /// <summary>
    /// A path of the manifest's is taken from a folder, and is never mistaken for a flag or for standard input. A file
    /// that has been gzipped since is still found.
    /// </summary>
    private static string Beside(string folder, string path)
    {
        string joined = Path.Combine(folder, path);
        joined = joined.StartsWith('-') ? Path.Combine(".", joined) : joined;
        return !Path.Exists(joined) && File.Exists(joined + ".gz") ? joined + ".gz" : joined;
    }

    private static IEnumerable<string> Words(string folder, CommandSyntax command, string name, string value)
    {
        FlagSyntax flag = command.Flags.FirstOrDefault(one => one.Option.LongName == name)
            ?? throw new UsageException(
                $"{command.Verb.Name} has no flag {Flag($"--{name}")}. Leave it out, or set the column command."
            );
        if (flag.IsSwitch)
        {
            return Yes.Contains(value, StringComparer.OrdinalIgnoreCase) ? [flag.Name]
                : No.Contains(value, StringComparer.OrdinalIgnoreCase) ? []
                : throw new UsageException($"the column {name} takes yes or no, not \"{value}\".");
        }

        // pandas writes 12 as 12.0 in a column that has empty cells. 1.000 may be a thousand, and is refused.
        if (
            (flag.ValueType == typeof(int) || flag.ValueType == typeof(ulong))
            && decimal.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && decimal.IsInteger(number)
            && !value.EndsWith(".000", StringComparison.Ordinal)
        )
        {
            value = number.ToString("F0", CultureInfo.InvariantCulture);
        }

        return flag.Option.MetaValue switch
        {
            "FILE,FILE" when !File.Exists(Beside(folder, value)) =>
            [
                flag.Name,
                string.Join(',', value.Split(',').Select(one => Beside(folder, one))),
            ],
            "FILE" or "FILE,FILE" => [flag.Name, Beside(folder, value)],
            _ => value.StartsWith('-') ? [$"{flag.Name}={value}"] : [flag.Name, value],
        };
    }

    private Entry ToEntry(string manifest, ManifestEntry row, KeyValuePair<string, string>[] flags)
    {
        string source = $"{manifest}, line {row.Line}";
        Entry entry = row switch
        {
            { Problem: { } problem } => new(source, source, () => throw new InvalidInputException(problem)),
            { Result.Length: > 0, Input.Length: > 0 } => Refused("give an input or a result, not both."),
            { Result.Length: 0, Input.Length: 0 } when flags.All(flag => flag.Key != "flows") =>
                Refused("the row has neither an input nor a result."),
            { Result.Length: > 0 } => Entry.Saved(
                Beside(Path.GetDirectoryName(manifest) ?? "", row.Result),
                context.Cancellation
            ),
            _ => new(
                row.Input.Length > 0 ? Entry.NameOf(row.Input) : source,
                source,
                () => Run(manifest, row, flags, source)
            ),
        };
        entry = entry with { Key = row.Key, Group = row.Group, Unit = row.Unit };
        return row.Name.Length > 0 ? entry with { Name = row.Name, IsNamed = true } : entry;

        Entry Refused(string reason) => new(source, source, () => throw new UsageException($"{source}: {reason}"));
    }

    private IReadOnlyList<SavedResult> Run(
        string manifest,
        ManifestEntry row,
        KeyValuePair<string, string>[] flags,
        string source
    )
    {
        string name = row.Name.Length > 0 ? row.Name : Entry.NameOf(row.Input);
        using var notes = new StringWriter();
        try
        {
            string[] arguments = [.. CommandLine(manifest, row, flags, name)];
            bool leavesNullOpen = arguments[0] == "city" && !arguments.Contains("--commuting-null");
            string? json = parts.Next(name, () => RowFingerprint.Of(arguments), Analyse, Write, Unchanged);
            IReadOnlyList<SavedResult> results = json is null ? [] : SavedResultReader.Parse(json, source);
            isBegunOnPaper |= leavesNullOpen && results is [{ Dynamic.ShufflesResidents: false }];
            return results;

            string Analyse()
            {
                using var stdout = new StringWriter();
                context.Note($"Analysing {name} ({source}).");
                Screen screen = Screen.None with { IsSupervised = context.Screen.IsSupervised };
                string[] line =
                    isBegunOnPaper && leavesNullOpen ? [.. arguments, "--commuting-null", "paper"] : arguments;
                var own = new CommandContext(line, stdout, notes, screen, context.Cancellation)
                {
                    Threads = context.Threads,
                };
                Arguments.Parse(Commands, line).Execute(own);
                context.ExitCode = Math.Max(context.ExitCode, own.ExitCode);
                return stdout.ToString();
            }

            static void Write(string result, BinaryWriter writer) => writer.Write(Encoding.UTF8.GetBytes(result));

            // The system's own outputs must still be those of that analysis.
            string? Unchanged(BinaryReader reader) =>
                Path.Combine(arguments[Array.LastIndexOf(arguments, "--out") + 1], CommandOutput.ResultFile) is var file
                && File.Exists(file)
                && new StreamReader(reader.BaseStream).ReadToEnd() is var saved
                && Encoding.UTF8.GetString(BusyFiles.ReadAll(file)) == saved
                    ? saved
                    : null;
        }
        catch (Exception error)
            when (!context.Cancellation.IsCancellationRequested && Failure.Of(error, interrupted: false) is var failure)
        {
            throw new EntryException(failure with { Reason = $"{source}: {failure.Reason}" });
        }
        finally
        {
            foreach (string line in notes.ToString().Split(notes.NewLine, StringSplitOptions.RemoveEmptyEntries))
            {
                context.Note("  " + line);
            }
        }
    }

    private IEnumerable<string> CommandLine(
        string manifest,
        ManifestEntry row,
        KeyValuePair<string, string>[] flags,
        string name
    )
    {
        string verb = VerbOf(row);
        string[] verbs = [.. Commands.All.Select(one => one.Verb.Name)];
        CommandSyntax command = verbs.Contains(verb)
            ? Commands.Find(verb)
            : throw new UsageException($"the column command takes one of {string.Join(", ", verbs)}, not \"{verb}\".");
        string folder = options.Data ?? Path.GetDirectoryName(manifest) ?? "";
        var settings = flags
            .Concat(options.SharedFlags(verb))
            .Concat(row.Name.Length > 0 ? [KeyValuePair.Create("title", row.Name)] : []);
        return
        [
            verb,
            .. row.Input.Length > 0 ? [Beside(folder, row.Input)] : Array.Empty<string>(),
            .. settings.DistinctBy(flag => flag.Key).SelectMany(flag => Words(folder, command, flag.Key, flag.Value)),
            .. options
                .Borrowed.Where(given => flags.All(flag => $"--{flag.Key}" != given.Name))
                .SelectMany(given => given.Words),
            "--json",
            // A comparison that was interrupted starts its last system again.
            .. parts.Folder is null
                ? Array.Empty<string>()
                : ["--out", FolderFor(name), .. verb == "run" ? ["--restart"] : Array.Empty<string>()],
        ];
    }

    private static string VerbOf(ManifestEntry row) =>
        row.Command.Length > 0 ? row.Command : Implied([.. row.Flags.Select(flag => flag.Key)], row.Input);

    private static string Implied(string[] flags, string input) =>
        flags.Contains("flows") ? "city"
        : flags.Contains("members")
        || input.Contains("_votes.csv", StringComparison.Ordinal)
        || input.EndsWith(".ord", StringComparison.Ordinal)
        || input.EndsWith(".ord.gz", StringComparison.Ordinal)
            ? "rollcall"
        : "run";

    /// <summary>A folder of the system's own inside --out, whatever its name holds.</summary>
    private string FolderFor(string name)
    {
        string stem = string.Concat(name.Take(60).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'))
            .Trim('-');
        stem = stem.Length > 0 ? stem : "system";
        string free = Enumerable
            .Range(2, int.MaxValue - 2)
            .Select(number => $"{stem}-{number}")
            .Prepend(stem)
            .First(folders.Add);
        return Path.Combine(parts.Folder!, SystemsFolder, free);
    }
}
