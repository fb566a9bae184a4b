using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>A row of a <see cref="Manifest"/>: one system to analyse, or a saved result.</summary>
public sealed class ManifestEntry
{
    internal ManifestEntry() { }

    /// <summary>The line of the file.</summary>
    public long Line { get; internal init; }

    /// <summary>What to call the system; empty if the row does not say.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Another name, such as a code, by which outside figures know it; empty if there is none.</summary>
    public string Key { get; internal init; } = "";

    /// <summary>The command that analyses it; empty if the row does not say.</summary>
    public string Command { get; internal init; } = "";

    /// <summary>The graph or the votes, as written; empty if there is none.</summary>
    public string Input { get; internal init; } = "";

    /// <summary>A saved result to use instead, as written; empty if there is none.</summary>
    public string Result { get; internal init; } = "";

    /// <summary>
    /// The other cells that are not empty, each under the name of its column in the form of a flag: <c>id-column</c>.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, string>> Flags { get; internal init; } = [];

    /// <summary>Its cell in the column of groups; empty if that was not asked for, or is empty or NA.</summary>
    public string Group { get; internal init; } = "";

    /// <summary>The same in the column of units.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Why the row could not be read, with the file and line; null if it could.</summary>
    public string? Problem { get; internal init; }
}

/// <summary>Reads a table with a row for each system to compare.</summary>
public static class Manifest
{
    /// <summary>The name of the row whose cells fill the empty ones below it.</summary>
    private const string Defaults = "*";

    /// <summary>
    /// Reads every row. One that has too many cells is returned with its problem, so that the others are not lost.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file is no table, has no rows, or has no column that names a file.
    /// </exception>
    public static IReadOnlyList<ManifestEntry> Read(
        string path,
        TableOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ReadGrouped(path, null, null, options, cancellationToken);

    /// <summary>As <see cref="Read"/>, with each row's group and unit from the columns of these names.</summary>
    /// <exception cref="InvalidInputException">As for <see cref="Read"/>, or there is no such column.</exception>
    public static IReadOnlyList<ManifestEntry> ReadGrouped(
        string path,
        string? groupColumn,
        string? unitColumn,
        TableOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        using TableCursor table = TableFiles.Read(InputFile.At(path, cancellationToken), options);
        InputFile file = table.Table.File;
        bool hasIndex = table.Header[0].Length == 0 && !TableFile.IsNumeric(table.Sample, 0);
        int name = table.Find(OutsideFigures.NameColumns) is var found && found < 0 && hasIndex ? 0 : found,
            command = table.Find("command"),
            key = table.Find("key");
        int input = table.Find("input", "graph", "edges", "votes", "file"),
            result = table.Find("result", "results");
        if (input < 0 && result < 0 && table.Find("flows") < 0)
        {
            throw file.Error(
                $"a manifest needs a column called input or result. It has {List(table.Header)}. If it holds the "
                    + $"points or edges of many samples, name their column with {Option.SplitBy}."
            );
        }

        int group = groupColumn is null ? -1 : table.Column(groupColumn),
            unit = unitColumn is null ? -1 : table.Column(unitColumn);
        string[] flags =
        [
            // Without a title the first column numbers the rows, and any other goes by its number.
            .. table
                .Header.Select((title, column) => title.Length > 0 || column == 0 ? title : Digits(column + 1))
                .Select(title => title.ToLowerInvariant().Split(['-', '_', ' '], StringSplitOptions.RemoveEmptyEntries))
                .Select(words => string.Join('-', words)),
        ];
        if (flags.CountBy(flag => flag).FirstOrDefault(count => count is { Key: not "", Value: > 1 }).Key is { } twice)
        {
            throw file.Error($"two columns are called {Quote(twice)}. Remove one.");
        }

        List<ManifestEntry> entries = [];
        string[] defaults = [.. flags.Select(_ => "")];
        while (true)
        {
            long before = table.Line;
            try
            {
                if (!table.Read())
                {
                    return entries.Count > 0 ? entries : throw file.Error("it has no rows. Add one for each system.");
                }
            }
            catch (InvalidInputException error)
                when (table.Line > before && table.Width != flags.Length && table.Width > 1)
            {
                entries.Add(new() { Line = table.Line, Name = Cell(name), Problem = error.Message });
                continue;
            }

            if (name >= 0 && table[name] is Defaults)
            {
                defaults = [.. flags.Select((_, column) => column == name ? "" : table[column].ToString())];
                continue;
            }

            // A column that the defaults quote is part of their paths, and no flag.
            var others = Enumerable
                .Range(0, flags.Length)
                .Except([name, command, input, result, key])
                .Where(column => !defaults.Any(cell => cell.Contains(Mark(column), StringComparison.Ordinal)))
                .Where(column => flags[column].Length > 0 && Cell(column).Length > 0);
            entries.Add(
                new()
                {
                    Line = table.Line,
                    Name = Cell(name),
                    Key = Cell(key),
                    Command = Cell(command).ToLowerInvariant(),
                    Input = Cell(input),
                    Result = Cell(result),
                    Group = GroupCells.Name(Cell(group)).ToString(),
                    Unit = GroupCells.Name(Cell(unit)).ToString(),
                    Flags = [.. others.Select(column => KeyValuePair.Create(flags[column], Cell(column)))],
                }
            );
        }

        string Mark(int column) => $"{{{table.Header[column]}}}";

        string Cell(int column) =>
            column < 0 ? ""
            : !table[column].IsEmpty ? table[column].ToString()
            : Enumerable
                .Range(0, flags.Length)
                .Aggregate(defaults[column], (text, other) =>
                    text.Replace(Mark(other), table[other].ToString(), StringComparison.Ordinal)
                );
    }
}
