using System.Collections;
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
    private int position;

    public TableCursor Rows => rows;

    public InputFile File => rows.Table.File;

    public int IdColumn => idColumn;

    public NodeIndex Nodes => nodes;

    /// <summary>Whether several rows may make up one node.</summary>
    public bool Sums => prefix is not null;

    /// <summary>The node of the current row.</summary>
    public int Node { get; private set; }

    /// <summary>A column that is read for another purpose, and so holds no classes; or −1.</summary>
    public int Reserved { get; set; } = -1;

    /// <summary>
    /// Whether marks such as (X) are taken for missing values, as the ACS's negative codes always are.
    /// </summary>
    public bool KnowsJamMarks { get; set; }

    /// <summary>How often each such code or mark was met.</summary>
    public Dictionary<string, int> Jams { get; } = [];

    /// <summary>Called on each row that belongs to a node.</summary>
    public Action? OnRow { get; set; }

    public UnmatchedIds Unmatched => new([.. nodes.Ids.Where((_, node) => !matched[node])], strangers.Ids);

    public static int Find(NodeIndex nodes, ReadOnlySpan<char> id, int? prefix)
    {
        id = CensusIds.Prefix(id, prefix);
        return nodes.Find(id) is >= 0 and int node ? node : nodes.Find(CensusIds.Bare(id));
    }

    public bool Read()
    {
        while (rows.Read())
        {
            Node = idColumn == ByPosition ? position++ : Find(nodes, rows[idColumn], prefix);
            if (Node >= 0 && Node < nodes.Count)
            {
                matched[Node] = true;
                OnRow?.Invoke();
                return true;
            }

            if (Node < 0)
            {
                strangers.Add(
                    rows[idColumn].IsEmpty
                        ? $"(no id, line {Digits(rows.Line)})"
                        : CensusIds.Prefix(rows[idColumn], prefix)
                );
            }
        }

        return idColumn == ByPosition && position != nodes.Count
            ? throw rows.Table.File.Error(
                $"it has no ids and {Wording.Count(position, "row")}, but the graph has "
                    + $"{Wording.Count(nodes.Count, "node")}. Give one row for each node, or add a column of ids."
            )
            : false;
    }

    /// <summary>A cell of the current row; empty if it is one of the values that stand for a missing one.</summary>
    public ReadOnlySpan<char> Cell(int column)
    {
        ReadOnlySpan<char> cell = rows[column];
        for (int index = 0; index < missing.Count; index++)
        {
            cell = cell.SequenceEqual(missing[index]) ? [] : cell;
        }

        return cell;
    }

    /// <summary>A number in the current row; NaN if the cell is empty.</summary>
    public double Number(int column)
    {
        if (Cell(column).IsEmpty)
        {
            return double.NaN;
        }

        bool isNumber = rows.TryNumber(column, out double value);
        if (isNumber ? CensusCodes.IsJam(value) : KnowsJamMarks && CensusCodes.IsJam(rows[column]))
        {
            Jams[rows[column].ToString()] = Jams.GetValueOrDefault(rows[column].ToString()) + 1;
            return double.NaN;
        }

        return isNumber
            ? value
            : throw Error(
                $"{rows.Name(column)} holds {Quote(rows[column])}, where a number is needed. Correct it, or use "
                    + $"{Option.Missing.Set([.. missing, rows[column].ToString()])} if it stands for no value."
            );
    }

    /// <summary>A number that may not be negative; NaN if the cell is empty.</summary>
    public double Amount(int column) =>
        Number(column) is var value and not < 0
            ? value
            : throw Error(
                $"{rows.Name(column)} holds {Quote(rows[column])}, but cannot be negative. Correct it, or use "
                    + $"{Option.Missing.Set([.. missing, rows[column].ToString()])} if it stands for no value."
            );

    /// <summary>An error at the current row, which is named by its node where the file has no lines.</summary>
    public Exception Error(Notice message) =>
        rows.Error(rows.Line > 0 ? message : $"on node {Quote(nodes.Ids[Node])}, {message}");

    /// <summary>The columns other than the ids that have a name or, without a header, any text.</summary>
    public IEnumerable<int> OtherColumns() =>
        Enumerable
            .Range(0, rows.Header.Count)
            .Where(column =>
                column != idColumn
                && column != Reserved
                && rows.Header[column].Length > 0
                && ColumnNames.Key(rows.Header[column]) != "unnamed0"
                && (rows.HasHeader || rows.Sample.Any(row => row[column].Length > 0))
            );
}
