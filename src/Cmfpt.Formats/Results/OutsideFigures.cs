using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Where <see cref="OutsideFigures"/> are, and which of them to take.</summary>
/// <param name="Path">The file.</param>
public sealed record OutsideSource(string Path)
{
    /// <summary>The column of the names. Default: name, system, city, term or congress, else the first.</summary>
    public string? NameColumn { get; init; }

    /// <summary>The columns of figures. Default: every other column in which most cells are numbers.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Only the rows with this value in this column are taken.</summary>
    public (string Column, string Value)? Where { get; init; }

    /// <summary>Whether a system may have several rows, of which each figure is the mean.</summary>
    public bool AveragesRepeats { get; init; }

    /// <summary>How to read the file.</summary>
    public TableOptions? Table { get; init; }
}

/// <summary>A table of figures from elsewhere, such as crime rates, with a row for each system.</summary>
public sealed class OutsideFigures
{
    internal static readonly string[] NameColumns = ["name", "system", "city", "term"];
    private static readonly string[] Missing = ["na", "n/a", "#n/a", "nan", "null", "none"];

    private readonly OrderedDictionary<string, List<double[]>> rows = [];
    private readonly List<string> names = [];

    private OutsideFigures() { }

    /// <summary>The name of the column that names the systems.</summary>
    public string NameColumn { get; private set; } = "";

    /// <summary>The name in each row.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>The names of the columns of figures.</summary>
    public IReadOnlyList<string> Columns { get; private set; } = [];

    /// <summary>What was left out.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>
    /// A figure, by its place in <see cref="Names"/> and in <see cref="Columns"/>. NaN where it is missing.
    /// </summary>
    public double this[int row, int column] =>
        rows.GetAt(row).Value.Select(line => line[column]).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>Reads the table.</summary>
    /// <param name="path">The file.</param>
    /// <param name="nameColumn">As <see cref="OutsideSource.NameColumn"/>.</param>
    /// <param name="columns">As <see cref="OutsideSource.Columns"/>.</param>
    /// <param name="options">How to read the file.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InvalidInputException">A name is repeated, a figure is no number, or there is none.</exception>
    public static OutsideFigures Read(
        string path,
        string? nameColumn = null,
        IEnumerable<string>? columns = null,
        TableOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Read(new(path) { NameColumn = nameColumn, Columns = columns?.ToArray(), Table = options }, cancellationToken);

    /// <summary>Reads the table, or some of its rows.</summary>
    /// <exception cref="InvalidInputException">A name is repeated, a figure is no number, or there is none.</exception>
    public static OutsideFigures Read(OutsideSource source, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(source);
        using TableCursor table = TableFiles.Read(InputFile.At(source.Path, cancellationToken), source.Table);
        InputFile file = table.File;
        int name = source.NameColumn is null
            ? Math.Max(0, table.Find([.. NameColumns, "congress"]))
            : table.Column(source.NameColumn);
        int filter = source.Where is { } where ? table.Column(where.Column) : -1;
        var figures = new OutsideFigures { NameColumn = table.Header[name] };
        int[] chosen = [.. source.Columns?.Select(table.Column).Distinct() ?? Numeric(table, name).Except([filter])];
        MissingCodes[] codes = Array.ConvertAll(chosen, column => new MissingCodes(table, column));
        figures.Columns = [.. chosen.Select(column => table.Header[column])];
        while (table.Read())
        {
            if (filter >= 0 && Key(table[filter].ToString()) != Key(source.Where!.Value.Value))
            {
                continue;
            }

            string system = table[name].ToString();
            if (system.Length == 0)
            {
                file.Warn($"line {Digits(table.Line)} has no name, and is left out.");
                continue;
            }

            if (figures.rows.TryAdd(Key(system), []))
            {
                figures.names.Add(system);
            }
            else if (!source.AveragesRepeats)
            {
                throw table.Error(
                    $"{Quote(system)} has a row already. Choose rows with {Option.Where}, average them with "
                        + $"{Option.AveragesRepeats}, or name another column with {Option.NameColumn}."
                );
            }

            figures.rows[Key(system)].Add([.. chosen.Zip(codes, Figure)]);
        }

        if (figures.names.Count == 0 && source.Where is var (title, value))
        {
            throw file.Error($"no row has {Quote(value)} in column {Quote(title)}. Check {Option.Where}.");
        }

        table.WarnOfSkippedLines();
        figures.Warnings = [.. file.Warnings(figures.names).Select(warning => warning.ToString())];
        return chosen.Length > 0 && figures.names.Count > 0
            ? figures
            : throw file.Error(
                $"it has no figures. It needs a header, a column of names ({Option.NameColumn}) and one of numbers."
            );

        double Figure(int column, MissingCodes among)
        {
            double figure = IsMissing(table[column]) ? double.NaN : table.Number(column);
            bool? isCode = among.IsCode(figure);
            if (isCode != false)
            {
                string reading = isCode == true ? "was read as missing." : "was kept. If it is no value, remove it.";
                file.Warn($"{Quote(table[column])} lies far from the rest of {table.Name(column)}, and {reading}");
            }

            return isCode == true ? double.NaN : figure;
        }
    }

    /// <summary>The row of a system, or −1. Case does not count, and a hyphen or an underscore is as a space.</summary>
    public int RowOf(string name) => rows.IndexOf(Key(name));

    private static string Key(string name) =>
        string.Join(
            ' ',
            Cells.Whole(Spelling.Canonical(name).ToString())
                .ToUpperInvariant()
                .Split([' ', '-', '_'], StringSplitOptions.RemoveEmptyEntries)
        );

    private static bool IsMissing(ReadOnlySpan<char> cell) =>
        CensusCodes.IsNoValue(cell) || Missing.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase);

    /// <summary>The columns in which at least half of the filled cells are numbers.</summary>
    private static IEnumerable<int> Numeric(TableCursor table, int name)
    {
        // A column without a title holds row numbers, as pandas and R write them.
        int[] titled = [.. table.Columns.Where(at => at != name && table.Header[at] != "")];
        int?[] lead = new int?[table.Header.Count];
        using TableCursor pass = table.Again();
        while (pass.Read())
        {
            foreach (int column in titled.Where(column => !IsMissing(pass[column])))
            {
                lead[column] = (lead[column] ?? 0) + (Numbers.Is(pass[column]) ? 1 : -1);
            }
        }

        if (titled.Where(column => lead[column] is null or < 0).Select(table.Key).ToArray() is [_, ..] others)
        {
            pass.File.Warn($"left out {Wording.Count(others.Length, "column")} without numbers: {List(others)}.");
        }

        return titled.Where(column => lead[column] >= 0);
    }
}
