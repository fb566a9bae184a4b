using Cmfpt.Formats;

namespace Cmfpt.Runner;

/// <summary>A saved result or a row of a manifest, before it is opened.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Source">Where it is from: a path, or a manifest and its line.</param>
/// <param name="Open">Reads it or runs it. It throws if the entry is bad.</param>
internal sealed record Entry(string Name, string Source, Func<IReadOnlyList<SavedResult>> Open)
{
    /// <summary>Whether a manifest gave the name, which then stands even for a term of Congress.</summary>
    public bool IsNamed { get; init; }

    /// <summary>What a table of outside figures may call it instead.</summary>
    public string Key { get; init; } = "";

    /// <summary>Its value of --group-by; empty if it has none.</summary>
    public string Group { get; init; } = "";

    /// <summary>The same of --unit-by.</summary>
    public string Unit { get; init; } = "";

    /// <summary>For a sample of a long table, the classes of that table; else null.</summary>
    public IReadOnlyList<string>? TableClasses { get; init; }

    /// <summary>The file of a saved result; null for an input that is yet to be analysed.</summary>
    public string? SavedAt { get; init; }

    public static Entry Saved(string path, CancellationToken cancellation)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, CommandOutput.ResultFile) : path;
        return new(NameOf(path), path, Open) { SavedAt = file };

        IReadOnlyList<SavedResult> Open() =>
            file == path || File.Exists(file)
                ? Failure.Reading([file], () => SavedResultReader.Read(path, cancellation))
                : throw new UsageException(
                    $"{path}: the folder has no result.json. Name the {Flag("--out")} folder of a finished run; shards "
                        + $"need cmfpt merge first."
                );
    }

    /// <summary>A folder's name, also for the result.json in it; any other file's name without its ending.</summary>
    public static string NameOf(string path)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            return path;
        }

        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return Directory.Exists(full) ? Path.GetFileName(full)
            : Path.GetFileName(full) == CommandOutput.ResultFile ? Path.GetFileName(Path.GetDirectoryName(full))!
            : Path.GetFileNameWithoutExtension(
                full.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? full[..^3] : full
            );
    }
}

/// <summary>A system that was opened.</summary>
/// <param name="Name">Its name, which no other has.</param>
/// <param name="Source">Where it is from.</param>
/// <param name="Result">Its numbers.</param>
/// <param name="Aliases">Other names by which a table of outside figures may know it.</param>
internal sealed record NamedSystem(string Name, string Source, SavedResult Result, IReadOnlyList<string> Aliases)
{
    public required Entry Entry { get; init; }

    public string Group => Entry.Group;

    public string Unit => Entry.Unit;

    /// <summary>The classes of its long table that it has no node of, once trimmed.</summary>
    public string[] Lacking => [.. Entry.TableClasses?.Except(Result.Main!.TauNormalised.Classes) ?? []];
}

/// <summary>An entry that could not be opened, and why.</summary>
internal sealed record FailedEntry(Entry Entry, Failure Failure)
{
    public string Name => Entry.Name;

    public string Source => Entry.Source;

    public string Group => Entry.Group;

    public bool IsSample => Entry.TableClasses is not null;

    public string Reason => Failure.Reason.Worded();
}
