using System.Collections;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Chooses the column of a table and the ids of a graph that belong together, by how many values they share.
/// </summary>
internal static class IdMatch
{
    public static (NodeKey Key, int Column) Choose(
        TableCursor rows,
        List<NodeKey> keys,
        RawGraph graph,
        ReadOptions options
    )
    {
        int usual = options.IdColumn is { } asked ? rows.Column(asked) : ClassTable.DefaultIdColumn(rows);
        usual = options.IdColumn is null && options.Points.Any(name => rows.Find(name) == usual) ? 0 : usual;
        int[] columns = options.IdColumn is null
            ? [usual, .. Candidates(rows, options).Where(column => column != usual)]
            : [usual];
        if (keys.Count == 1 && columns.Length == 1 && graph.IdKind != IdKind.Attribute)
        {
            return (keys[0], usual);
        }

        Pair[] pairs = [.. keys.SelectMany(key => columns.Select(column => new Pair(key, column)))];
        int total = 0;
        using (TableCursor again = rows.Again())
        {
            for (; again.Read(); total++)
            {
                foreach (Pair pair in pairs)
                {
                    pair.Key.Nodes.Expect(again, pair.Column);
                    pair.Add(again.PeekKeyed(pair.Column), total, options.IdPrefix);
                }
            }
        }

        // Row numbers match each other by accident, so real codes that match fairly well come before them. Small
        // numbers count only where the columns are meant as ids, or match in full.
        int possible = Math.Min(total, graph.Nodes.Count);
        Pair[] codes = [.. pairs.Where(pair => pair.HasCodes && 2 * pair.Matches >= possible && pair.Matches > 0)];
        if (codes.Length == 0 && usual == 1 && pairs.FirstOrDefault(IsIndex) is { } index && IsData(rows, options))
        {
            if (pairs[0].Matches == total && !IsAsked(rows, usual, options))
            {
                rows.File.Warn(
                    $"joined its nameless first column, and took {rows.Name(usual)} for data. If that holds the ids, "
                        + $"use {Option.IdColumn.Set(rows.Key(usual))}."
                );
            }

            return (index.Key, 0);
        }

        Pair[] fit =
            codes.Length > 0
                ? codes
                :
                [
                    .. pairs.Where(pair =>
                        pair.Matches > 0
                        && (
                            pair.HasCodes
                                ? pairs[0].Matches == 0 && 10 * pair.Matches >= possible
                                : IsMeant(pair, rows, usual)
                                    || (pair.Matches == possible && 2 * pairs[0].Matches < possible)
                                    || (IsIndex(pair) && rows.Header[0] is "" && 5 * pairs[0].Matches < 4 * possible)
                        )
                    ),
                ];
        if (fit.Length == 0)
        {
            RefuseRepeats(rows, usual, graph, options);
            return (keys[0], usual);
        }

        Pair best = fit.MaxBy(pair => (pair.Matches, NameEvidence(pair, rows)))!;

        // Counts that were copied from the map match it too. If the index pairs the rows alike, they stay counts.
        if (best.Key.Attribute is not null && ClassTable.MayBeCounts(rows, best.Column, options))
        {
            best = pairs.FirstOrDefault(pair => IsIndex(pair) && pair.Mapping == best.Mapping, best);
        }

        IEnumerable<Pair> rivals = pairs.Where(pair =>
            pair.Matches == best.Matches
            && pair.Mapping != best.Mapping
            && NameEvidence(pair, rows) >= NameEvidence(best, rows)
            && (
                fit.Contains(pair)
                || (
                    pair.Matches == possible
                    && possible > 4
                    && rows.Header.Count > 2
                    && !best.HasCodes
                    && pair.Key == best.Key
                )
            )
        );
        if (rivals.FirstOrDefault() is { } rival)
        {
            // A node of networkx becomes a label in these formats and an attribute in igraph, and its place the id.
            if (
                (graph.Format, rival.Key.Attribute)
                    is (GraphFormat.Gml or GraphFormat.Pajek, "label") or (_, "_nx_name")
                && rival.Column == best.Column
                && best.Matches == possible
                && best.Key.Attribute is null
            )
            {
                rows.File.Warn(
                    $"joined {rival.Describe(rows)}, though the graph's \"id\" matches too, in "
                        + $"another order. Confirm or change that with {Option.GraphIdColumn}."
                );
                return (rival.Key, rival.Column);
            }

            throw rows.File.Ambiguous(
                "it can be joined to the graph in two ways, which pair its rows with different nodes",
                rivals.Prepend(best).Select(pair => (pair.Describe(rows), pair.Remedies(rows)))
            );
        }

        if (
            graph.IdKind == IdKind.Attribute
            && !best.HasCodes
            && options.GraphIdColumn is null
            && ColumnNames.Key(best.Key.Attribute ?? "") != ColumnNames.Key(rows.Header[best.Column])
        )
        {
            rows.File.Warn(
                $"joined {best.Describe(rows)}, though both may be mere row numbers. Confirm "
                    + $"or change that with {Option.IdColumn} and {Option.GraphIdColumn}."
            );
        }

        return (best.Key, best.Column);

        bool IsIndex(Pair pair) => pair is { Column: 0, Key.Attribute: null } && pair.Matches == total;
    }

    /// <summary>
    /// Whether the numbers beside a saved index are data, though they may be nodes too. So they are if they repeat. A
    /// few counts can all differ by chance.
    /// </summary>
    private static bool IsData(TableCursor rows, ReadOptions options) =>
        rows.Header[0] is ""
        && !ColumnNames.IsOneOf(rows.Header[1], ColumnNames.Id)
        && (
            IsAsked(rows, 1, options)
            || NodeIndex.Of(rows.Sample.Select(row => row[1])) is null
            || (ClassTable.MayBeCounts(rows, 1, options) && rows.Sample.Count() < 8)
        );

    /// <summary>Whether an option names a column for the classes, the counts or the weights.</summary>
    private static bool IsAsked(TableCursor rows, int column, ReadOptions options) =>
        (options.ClassColumn is { } asked && rows.Column(asked) == column)
        || options.AmountColumns.Any(name => rows.Find(name) == column);

    private static bool IsMeant(Pair pair, TableCursor rows, int usual) =>
        (pair.Column == usual || ColumnNames.IsOneOf(rows.Header[pair.Column], ColumnNames.Id))
        && (
            pair.Key.Attribute is not { } name
            || ColumnNames.Key(name) is "label" or "nxname"
            || ColumnNames.IsOneOf(name, ColumnNames.Id)
            || ColumnNames.Key(name) == ColumnNames.Key(rows.Header[pair.Column])
        );

    /// <summary>
    /// How strongly the names say that a column holds the ids. Nameless row numbers are the least likely.
    /// </summary>
    private static int NameEvidence(Pair pair, TableCursor rows) =>
        ColumnNames.Key(rows.Header[pair.Column]) switch
        {
            "" or "unnamed0" or "x" when rows.CountsUp(pair.Column) => -1,
            var name when name == ColumnNames.Key(pair.Key.Variable ?? " ") && name is not ("" or "label" or "id") => 3,
            "node" or "nodeid" => 2,
            var name => ColumnNames.Id.Contains(name) ? 1 : 0,
        };

    /// <summary>Names the repeated value, where that alone keeps an attribute of a map from being its ids.</summary>
    private static void RefuseRepeats(TableCursor rows, int column, RawGraph graph, ReadOptions options)
    {
        HashSet<string> ids =
        [
            .. rows
                .Sample.Select(row => CensusIds.Bare(CensusIds.Prefix(row[column], options.IdPrefix)).ToString())
                .Where(id => id.Length > 0),
        ];
        bool isOpen = graph.IdKind == IdKind.Attribute && options.GraphIdColumn is null;
        foreach (string name in isOpen ? graph.Attributes.Names : [])
        {
            string[] values = [.. graph.Attributes.Column(name, graph.Nodes.Count)];
            if (
                NodeIndex.Of(values) is null
                && 2 * values.Distinct().Count(ids.Contains) > Math.Min(ids.Count, values.Length)
            )
            {
                throw NodeIdChoice.NoKey(graph, name);
            }
        }
    }

    /// <summary>
    /// The columns that may hold ids: those with a usual name, and those whose first values all differ. In a long table
    /// they repeat, so where no name helps, any words among counts may do.
    /// </summary>
    private static IEnumerable<int> Candidates(TableCursor rows, ReadOptions options) =>
        Enumerable
            .Range(0, rows.HasHeader ? rows.Header.Count : 0)
            .Where(column =>
                ColumnNames.Key(rows.Header[column]) != "class"
                && (
                    ColumnNames.IsOneOf(rows.Header[column], ColumnNames.Id)
                    || (column == 0 && rows.Header[0].Length > 0)
                    || NodeIndex.Of(rows.Filled(column)) is not null
                    || (options.CountsPath is not null && rows.Find(ColumnNames.Id) < 0 && !rows.IsNumeric(column))
                )
                && !IsAsked(rows, column, options)
                && !options.Points.Any(name => rows.Find(name) == column)
            )
            .Take(50);

    private sealed class Pair(NodeKey key, int column)
    {
        private readonly BitArray seen = new(key.Nodes.Count);
        private long largest;
        private int rows;

        public NodeKey Key => key;

        public int Column => column;

        public int Matches { get; private set; }

        /// <summary>Whether a matched id is anything but a number small enough to be a row number.</summary>
        public bool HasCodes => largest > 2L * Math.Max(seen.Length, rows);

        /// <summary>A hash of which row goes with which node.</summary>
        public int Mapping { get; private set; }

        public void Add(KeyedText id, int row, int? prefix)
        {
            rows = row + 1;
            if (Join.Find(key.Nodes, id, prefix) is >= 0 and int node && !seen[node])
            {
                (seen[node], Mapping) = (true, HashCode.Combine(Mapping, row, node));
                Matches++;
                largest = Math.Max(largest, KeyedText.Plain(id.Key) is >= 0 and long number ? number : long.MaxValue);
            }
        }

        public Remedy[] Remedies(TableCursor table) =>
            [Option.IdColumn.Set(table.Key(column)), Option.GraphIdColumn.Set(key.Attribute ?? "id")];

        public string Describe(TableCursor table) =>
            $"its {table.Name(column)} with the graph's {Quote(key.Attribute ?? "id")}";
    }
}
