using System.Text.RegularExpressions;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// The rows of a table, sorted into samples in one pass. The columns of samples, groups and units are taken out, so
/// that no reader can mistake them for ends, weights, ids or counts.
/// </summary>
internal sealed partial class LongTable
{
    private readonly TableFile table;
    private readonly string[] header;
    private readonly int[] kept;

    /// <param name="rows">A pass that has not begun.</param>
    /// <param name="splitBy">The columns that together name a sample.</param>
    /// <param name="about">The columns that must have one value in each sample; −1 for one that is absent.</param>
    /// <param name="needless">More columns that need not be kept.</param>
    /// <param name="missing">Values that stand for an empty cell.</param>
    public LongTable(TableCursor rows, int[] splitBy, int[] about, int[] needless, IReadOnlyList<string> missing)
    {
        (table, header) = (rows.Table, [.. rows.Header]);
        kept = [.. rows.Columns.Except([.. splitBy, .. about, .. needless])];
        var byName = Samples.GetAlternateLookup<ReadOnlySpan<char>>();
        (long First, int Count) nameless = default;
        while (rows.Read())
        {
            ReadOnlySpan<char> name = Spelling.Canonical(
                splitBy is [var only] ? rows[only] : string.Join('/', splitBy.Select(at => rows[at].ToString()))
            );
            if (Array.Exists(splitBy, column => IsMissing(rows[column])))
            {
                nameless = (nameless.Count == 0 ? rows.Line : nameless.First, nameless.Count + 1);
                continue;
            }

            if (!byName.TryGetValue(name, out Part? part))
            {
                byName[name] = part = new(name.ToString(), new(kept), Array.ConvertAll(about, _ => ""));
            }

            part.Rows.Add(rows);
            for (int index = 0; index < about.Length; index++)
            {
                ReadOnlySpan<char> value = about[index] < 0 ? [] : GroupCells.Name(rows[about[index]]);
                if (!IsMissing(value) && !value.SequenceEqual(part.About[index]))
                {
                    part.About[index] = part.About[index] is ""
                        ? value.ToString()
                        : throw rows.Error(
                            $"sample {Quote(name)} has {Quote(value)} in {rows.Name(about[index])} here, but "
                                + $"{Quote(part.About[index])} before. Give each sample one value. If these are "
                                + $"different samples, split by both columns: "
                                + $"{Option.SplitBy.Set([.. splitBy.Prepend(about[index]).Select(rows.Key)])}."
                        );
                }
            }
        }

        string columns = string.Join(" and ", splitBy.Select(rows.Name));
        Origin = $"{Wording.Count(Samples.Count, "sample")} by {columns}";
        if (Samples.Count == 0)
        {
            throw File.Error($"no row has a value in {columns}. Check that the export finished.");
        }

        if (nameless.Count > 0)
        {
            File.Warn(
                $"left out {Wording.Count(nameless.Count, "row")} with no value in {columns}"
                    + $"{(nameless.First > 0 ? $", the first being line {Digits(nameless.First)}" : "")}."
            );
        }

        if (Samples.Keys.FirstOrDefault(name => GroupCells.Name(name).IsEmpty) is { } mark)
        {
            File.Warn($"{Quote(mark)} was read as a sample. For none, use {Option.Missing.Set([.. missing, mark])}.");
        }

        Spelling.WarnOfTwins(File, Samples.Keys, "samples");
        rows.WarnOfSkippedLines();

        bool IsMissing(ReadOnlySpan<char> cell) =>
            cell.IsEmpty || (missing.Count > 0 && missing.Contains(cell.ToString()));
    }

    public InputFile File => table.File;

    public Dictionary<string, Part> Samples { get; } = new(StringComparer.Ordinal);

    /// <summary>How many samples there are, and by which columns.</summary>
    public string Origin { get; }

    /// <summary>A node's id among those of all the samples.</summary>
    public static string Qualified(ReadOnlySpan<char> id, string sample) => $"{id} in {sample}";

    /// <summary>An option's columns, with any numbers counted among the columns that are kept.</summary>
    public string? Renumbered(string? asked) =>
        asked is null || !ColumnNumbers().IsMatch(asked) || ColumnNames.Find(header, asked) >= 0
            ? asked
            : Number().Replace(asked, number =>
                Numbers.TryWhole(number.Value, out long place) && Array.IndexOf(kept, (int)place - 1) is >= 0 and int at
                    ? Digits(at + 1)
                    : throw File.Error($"it has no column {number.Value}, but for those of samples and groups.")
            );

    public string[] Renumbered(IEnumerable<string> asked) => [.. asked.Select(one => Renumbered(one)!)];

    public TableFile Whole(int ids = -1, int? prefix = null) => TableOf([.. Samples.Values], File, ids, prefix);

    /// <summary>The rows of some samples, one sample after the other, as a table.</summary>
    /// <param name="parts">The samples.</param>
    /// <param name="file">What takes its warnings.</param>
    /// <param name="ids">A column whose ids are to be <see cref="Qualified"/>, or −1.</param>
    /// <param name="prefix">The length to which those are cut before.</param>
    public TableFile TableOf(IReadOnlyList<Part> parts, InputFile file, int ids = -1, int? prefix = null)
    {
        var top = new Row(table.Sample[0].Line, [.. kept.Select(column => header[column])]);
        TableOptions options = table.Options with { Header = true };
        var own = new TableFile(file, options, table.Kind, () => new PartRows(top, parts, ids, prefix), table.IsByHand)
        {
            Separator = table.Separator,
        };
        return table.ChosenBy is ([_, ..] terms, var columns)
            ? own.Narrowed(all => all, (terms, [.. columns.Intersect(kept).Select(at => Array.IndexOf(kept, at))]))
            : own;
    }

    [GeneratedRegex(@"^(.*=)?\d+((\.\.|[,+-])\d+)*$")]
    private static partial Regex ColumnNumbers();

    [GeneratedRegex(@"\d+(?!.*=)")]
    private static partial Regex Number();

    /// <summary>One sample: its name, its rows, and its value in each column that is about samples.</summary>
    internal sealed record Part(string Name, StoredRows Rows, string[] About);

    private sealed class PartRows(Row top, IReadOnlyList<Part> parts, int ids, int? prefix) : Rows
    {
        private int part,
            row = -2;

        public override bool Read()
        {
            if (part < parts.Count && ++row == parts[part].Rows.Count)
            {
                (part, row) = (part + 1, 0);
            }

            Count = top.Cells.Length;
            Line = row < 0 || part == parts.Count ? top.Line : parts[part].Rows.LineOf(row);
            return part < parts.Count;
        }

        public override void Dispose() { }

        protected override ReadOnlySpan<char> Cell(int column) =>
            row < 0 ? top[column]
            : column == ids ? Qualified(CensusIds.Prefix(parts[part].Rows[row, column], prefix), parts[part].Name)
            : parts[part].Rows[row, column];
    }
}
