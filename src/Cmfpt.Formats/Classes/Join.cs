using System.Collections;
using System.Runtime.CompilerServices;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Walks the rows of a table that belong to a node, matching ids by value, and keeps what is left over.
/// </summary>
internal sealed class Join(TableCursor rows, int idColumn, NodeIndex nodes, int? prefix, IReadOnlyList<string> missing)
{
    /// <summary>The id column of a table whose rows are the nodes in order.</summary>
    public const int ByPosition = -1;

    private readonly BitArray matched = new(nodes.Count);
    private readonly NodeIndex strangers = new();
    private readonly string[] marks = [.. missing];
    private readonly MissingCodes?[] codes = new MissingCodes?[rows.Header.Count];
    private readonly Dictionary<string, int> cleared = [];
    private string? flagged;
    private int position,
        row;

    public TableCursor Rows => rows;

    public InputFile File => rows.File;

    public int IdColumn => idColumn;

    public NodeIndex Nodes => nodes;

    /// <summary>Whether several rows may make up one node.</summary>
    public bool Sums => prefix is not null;

    /// <summary>The node of the current row.</summary>
    public int Node { get; private set; }

    /// <summary>A column that is read for another purpose, and so holds no classes; or −1.</summary>
    public int Reserved { get; set; } = -1;

    /// <summary>The columns of coordinates and of the points' ids, which hold no classes.</summary>
    public int[] Taken { get; init; } = [];

    /// <summary>Where rows go by position, −1 for each that is no node.</summary>
    public List<int> NodeOfRow { get; init; } = [];

    /// <summary>Whether signs such as (X) or a colon are taken for missing values.</summary>
    public bool KnowsSigns { get; set; }

    /// <summary>Called on each row that belongs to a node.</summary>
    public Action? OnRow { get; set; }

    public UnmatchedIds Unmatched =>
        new(
            matched.HasAllSet() ? [] : [.. Enumerable.Range(0, nodes.Count).Where(node => !matched[node]).Select(Id)],
            strangers.Ids
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Find(NodeIndex nodes, KeyedText id, int? prefix) =>
        prefix is null && nodes.Find(id) is >= 0 and int node ? node : FindCensusId(nodes, id.Text, prefix);

    public bool Read()
    {
        while (rows.Read())
        {
            if (row < NodeOfRow.Count && NodeOfRow[row++] < 0)
            {
                continue;
            }

            if (idColumn == ByPosition)
            {
                Node = position++;
            }
            else
            {
                nodes.Expect(rows, idColumn);
                Node = Find(nodes, rows.Keyed(idColumn), prefix);
            }

            if (Node >= 0 && Node < nodes.Count)
            {
                matched[Node] = true;
                OnRow?.Invoke();
                return true;
            }

            if (Node < 0)
            {
                AddStranger();
            }
        }

        Finish();
        return false;
    }

    /// <summary>A cell of the current row; empty if it is one of the values that stand for a missing one.</summary>
    public ReadOnlySpan<char> Cell(int column) => rows[column] is var cell && IsMissing(cell) ? [] : cell;

    /// <inheritdoc cref="Cell"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KeyedText Keyed(int column) =>
        rows.Keyed(column) is var cell && IsMissing(cell.Text) ? KeyedText.Empty : cell;

    /// <summary>A number in the current row; NaN if the cell is empty.</summary>
    public double Number(int column)
    {
        KeyedText cell = Keyed(column);
        return cell.IsEmpty ? double.NaN
            : rows.TryNumber(column, cell, out double value) && codes[column]?.IsInside(value) == true ? value
            : Unusual(column);
    }

    /// <summary>A number that may not be negative; NaN if the cell is empty.</summary>
    public double Amount(int column) => Number(column) is var value and not < 0 ? value : throw Negative(column);

    public Notice AsMissing(ReadOnlySpan<char> cell) =>
        $"use {Option.Missing.Set([.. marks, cell.ToString()])} if it stands for no value.";

    /// <summary>An error at the current row, which is named by its node where the file has no lines.</summary>
    public Exception Error(Notice message) =>
        rows.Error(rows.Line > 0 ? message : $"on node {Quote(nodes.Ids[Node])}, {message}");

    /// <summary>The columns other than the ids that have a name or, without a header, any text.</summary>
    public IEnumerable<int> OtherColumns() =>
        rows.Columns.Except([idColumn, Reserved, .. Taken]).Where(column =>
            rows.HasHeader
                ? rows.Header[column].Length > 0 && ColumnNames.Key(rows.Header[column]) != "unnamed0"
                : rows.Filled(column).Any()
        );

    public Exception Unfit(int column, Notice why) => Error($"{rows.Name(column)} holds {Quote(rows[column])}, {why}");

    /// <summary>The error for the first node that has a class but nothing in a column, if there is one.</summary>
    public Exception? Lacking(string? column, Membership? classes, Func<int, bool> isEmpty) =>
        Enumerable.Range(0, nodes.Count).Where(at => isEmpty(at) && classes?.ClassOf(at) >= 0).Select(Id)
            .FirstOrDefault() is { } id
            ? File.Error($"node {Quote(id)} has no value in column {Quote(column)}. Give every node with a class one.")
            : null;

    private static int FindCensusId(NodeIndex nodes, ReadOnlySpan<char> id, int? prefix)
    {
        id = CensusIds.Prefix(id, prefix);
        return prefix is not null && nodes.Find(id) is >= 0 and int node ? node
            : CensusIds.Bare(id) is var bare && bare != id ? nodes.Find(bare)
            : -1;
    }

    private string Id(int node) => nodes.Ids[node];

    private void AddStranger() =>
        strangers.Add(
            rows[idColumn].IsEmpty ? $"(no id, line {Digits(rows.Line)})" : CensusIds.Prefix(rows[idColumn], prefix)
        );

    private void Finish()
    {
        if (cleared.Count > 0)
        {
            string count = Wording.Count(cleared.Values.Sum(), "code");
            File.Warn($"read {count} for no value ({List(cleared.Keys)}) as missing.");
        }

        if (idColumn == ByPosition && position != nodes.Count)
        {
            throw rows.File.Error(
                $"it has no ids and {Wording.Count(position, "row")}, but the graph has "
                    + $"{Wording.Count(nodes.Count, "node")}. Give one row for each node, or add a column of ids."
            );
        }
    }

    private bool IsMissing(ReadOnlySpan<char> cell)
    {
        foreach (string mark in marks)
        {
            if (cell.SequenceEqual(mark))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A cell that is no number, or lies outside the numbers of its column so far.</summary>
    private double Unusual(int column)
    {
        ReadOnlySpan<char> cell = rows[column];
        bool isNumber = rows.TryNumber(column, out double value);
        if (!isNumber && CensusCodes.Unflagged(cell) is var bare && bare.Length < cell.Length)
        {
            File.Warn($"read values such as {flagged ??= Quote(cell)} without the flags that follow them.");
            isNumber = rows.TryNumber(column, cell = bare, out value);
        }

        bool? isCode = isNumber
            ? (codes[column] ??= new(FirstValues(column))).IsCode(value)
            : IsMissing(cell) || (KnowsSigns && CensusCodes.IsNoValue(cell));
        if (isCode is null)
        {
            File.Warn($"{Quote(cell)} was read as it stands, but lies far from the other values: {AsMissing(cell)}");
        }
        else if (isCode.Value)
        {
            cleared[cell.ToString()] = cleared.GetValueOrDefault(cell.ToString()) + 1;
            return double.NaN;
        }

        // A cell with digits has a value, which must not be thrown away, unless it is withheld as in <5.
        return isNumber ? value
            : cell[0] is not ('<' or '#') && cell.ToString().Any(char.IsDigit)
                ? throw Unfit(column, "where a plain number is needed. Correct it.")
            : throw Unfit(column, $"where a number is needed. Correct it, or {AsMissing(cell)}");
    }

    private Exception Negative(int column) =>
        Unfit(column, $"but cannot be negative. Correct it, or {AsMissing(rows[column])}");

    // A row of totals would make any code look near.
    private IEnumerable<double> FirstValues(int column) =>
        rows.Sample.Where(row => idColumn == ByPosition || Find(nodes, row[idColumn], prefix) >= 0)
            .Select(row => Numbers.Value(row[column]));
}
