using System.Runtime.CompilerServices;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads a table with one edge in each row.</summary>
internal static class EdgeListReader
{
    private static Notice ChooseWeights => $"Name the weights with {Option.WeightColumn}, or none if there are none.";

    /// <summary>The kind in a KONECT file's first line, as in <c>% asym posweighted</c>; else null.</summary>
    public static string? KonectKind(TableFile table) =>
        table.Comments.Count > 0
        && string.Join(' ', table.Comments[0].Cells).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            is ["%", var kind and ("sym" or "asym" or "bip"), ..]
            ? kind
            : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static KeyedText End(TableCursor rows, int column) =>
        rows.Keyed(column) is { IsEmpty: false } id ? id : throw NoEnd(rows, column);

    public static void Read(TableCursor rows, ReadOptions options, RawGraph graph, Lazy<NodeIndex> listed)
    {
        var (source, targets) = EdgeEnds.Choose(rows, options, listed);
        bool inBraces = rows.Sample.FirstOrDefault()?.Cells is [_, _, ['{', ..], ..] and [.., [.., '}']];
        int[] ends = [source, .. targets];
        int type = rows.Columns.Except(ends).FirstOrDefault(column => HoldsDirections(rows, column), -1);
        int weight = options.IsUnweighted ? -1 : inBraces ? 2 : WeightColumn(rows, options, ends, type);
        string? konect = KonectKind(rows.Table);
        bool? directed = konect is null ? null : konect == "asym";
        if (konect == "bip")
        {
            throw graph.File.Error(
                "it is a two-mode network whose sides reuse the same numbers. Give the two sides "
                    + "different ids, and remove its first line.",
                rows.Table.Comments[0].Line
            );
        }

        if (!inBraces && rows.Header.Count > 1 + targets.Length + (weight < 0 ? 0 : 1))
        {
            rows.Watch(ends, Option.GraphWhere, areSummed: true);
        }

        bool weightSeen = false;
        MissingCodes? codes = weight < 0 || inBraces ? null : new(rows, weight);
        var (nodes, edges) = (graph.Nodes, graph.Edges);
        while (rows.Read())
        {
            AddRow();
        }

        if (inBraces && weight >= 0 && !weightSeen && options.WeightColumn is not null)
        {
            throw graph.File.Error(
                $"no edge has the attribute {Quote(options.WeightColumn)}. Check {Option.WeightColumn}."
            );
        }

        if (inBraces && weight >= 0 && !weightSeen && rows.Sample.FirstOrDefault(row => row[2] != "{}") is { } keyed)
        {
            graph.File.PassOver($"attributes such as {Short(keyed[2])}", "which are not named weight", ChooseWeights);
        }

        graph.Notes.Add($"edge list ({rows.Table.Kind}{(rows.HasHeader ? "" : ", no header")})");
        graph.Notes.Add($"{rows.Name(source)} to {List(targets.Select(rows.Name))}");
        string evidence =
            weight < 0 ? "no column is named or placed as weights are"
            : inBraces || (rows.HasHeader && !ColumnNames.AreNumbered(rows.Header)) ? "its name"
            : "numbers after the ends, in a file without names";
        graph.NoteWeights(weight < 0 || (inBraces && !weightSeen) ? null : rows.Name(weight), options, evidence);
        rows.WarnOfSkippedLines();
        WarnOfHints(rows, options, graph);

        // A method that is called for each row gets compiled anew with all that it calls, which a long loop does not.
        void AddRow()
        {
            nodes.Expect(rows, source);
            nodes.Expect(rows, targets[0]);
            KeyedText from = End(rows, source),
                to = targets.Length == 1 ? End(rows, targets[0]) : KeyedText.Empty;
            double value =
                weight < 0 ? 1
                : codes is null ? WeightInBraces(rows, weight, options, ref weightSeen)
                : Weight(rows, weight, codes);
            foreach (int target in targets)
            {
                // pandas writes 7.0 in a column where some rows name nobody.
                if (!(to = targets.Length == 1 ? to : Cells.Whole(rows[target].ToString())).IsEmpty)
                {
                    edges.Add(nodes.Add(from), nodes.Add(to), value, type < 0 ? directed : IsDirected(rows[type]));
                }
            }
        }
    }

    private static InvalidInputException NoEnd(TableCursor rows, int column) =>
        rows.Error(
            $"{rows.Name(column)} is empty, but an edge needs two ends. "
                + "Complete the row, or start it with # to leave it out."
        );

    private static double Weight(TableCursor rows, int column, MissingCodes codes)
    {
        if (!(rows.TryNumber(column, out double value) && value >= 0))
        {
            throw EdgeBuffer.BadWeight(rows.File, rows.Line, rows[column]);
        }

        if (codes.IsCode(value) != false)
        {
            WarnOfCode(rows.File, value);
        }

        return value;
    }

    private static void WarnOfCode(InputFile file, double weight) =>
        file.Warn($"the weight {weight} lies far from the others. If it means none, remove those rows.");

    private static double WeightInBraces(TableCursor rows, int first, ReadOptions options, ref bool isSeen)
    {
        ReadOnlySpan<char> text = [];

        // Commas between the dictionary's entries may have split it over several cells.
        for (int column = first; text.IsEmpty && column < rows.Header.Count; column++)
        {
            text = InBraces(rows[column], options.WeightColumn ?? "weight");
        }

        isSeen |= !text.IsEmpty;
        return text.IsEmpty ? 1 : EdgeBuffer.ParseWeight(rows.File, rows.Line, text);
    }

    /// <summary>Gephi's Type or another column of those words, or a column "directed" of true and false.</summary>
    private static bool HoldsDirections(TableCursor rows, int column) =>
        rows.Filled(column).ToArray() is var cells
        && (column == rows.Find("directed", "isdirected") || cells.Any(IsWord))
        && 2 * cells.Count(cell => IsDirected(cell) is not null) > cells.Length;

    private static bool IsWord(string cell) => cell.EndsWith("directed", StringComparison.OrdinalIgnoreCase);

    private static bool? IsDirected(ReadOnlySpan<char> type) =>
        type switch
        {
            "Directed" or "directed" or "DIRECTED" or "True" or "true" or "TRUE" or "1" => true,
            "Undirected" or "undirected" or "UNDIRECTED" or "Mutual" or "mutual" or "MUTUAL" => false,
            "False" or "false" or "FALSE" or "0" => false,
            _ => null,
        };

    private static int WeightColumn(TableCursor rows, ReadOptions options, int[] ends, int type)
    {
        if (options.WeightColumn is { } asked)
        {
            return rows.Column(asked);
        }

        int[] others = [.. rows.Columns.Except([type, .. ends])];
        bool named = rows.HasHeader && !ColumnNames.AreNumbered(rows.Header);
        int weight = named ? ColumnNames.FindWeight(rows.Header) : ends.Max() + 1;
        if (others.Contains(weight) && (named || HoldsBareWeights(rows, weight)))
        {
            if (!named && KonectKind(rows.Table) is null && rows.Filled(weight + 1).Any())
            {
                rows.File.Warn(
                    $"it has no {(rows.HasHeader ? "column names" : "header")}, so its columns "
                        + $"were taken for source, target and weight, and the rest ignored. Confirm that with "
                        + $"{Option.WeightColumn}, or use {Option.Format.Set(GraphFormat.Contacts)} for \"t i j\"."
                );
            }

            if (
                ColumnNames.Rank(rows.Header[weight], ColumnNames.Weight) > 1
                && others.Where(other => other != weight && ColumnNames.IsOneOf(rows.Header[other], ColumnNames.Weight))
                    .ToArray() is [_, ..] rivals
            )
            {
                rows.File.PassOver(
                    List(rivals.Select(rows.Name)),
                    $"which could hold the weights as well as {rows.Name(weight)}",
                    ChooseWeights
                );
            }

            return rows.HasHeader ? rows.Column(rows.Header[weight]) : weight;
        }

        string[] unused =
        [
            .. others
                .Where(column =>
                    rows.Header[column].Length > 0
                    && ColumnNames.Key(rows.Header[column]) is not ("id" or "key" or "unnamed0")
                    && !(column == 0 && rows.CountsUp(0))
                    && (rows.HasHeader ? rows.IsNumeric(column) : rows.Filled(column).Any())
                )
                .Select(column => rows.Header[column]),
        ];
        if (unused.Length > 0)
        {
            rows.File.Warn(
                $"every edge has weight 1, and {(unused.Length == 1 ? "column" : "columns")} "
                    + $"{List(unused)} went unused. Name a column of weights with {Option.WeightColumn}, or none to "
                    + $"say there is none."
            );
        }

        return -1;
    }

    private static bool HoldsBareWeights(TableCursor rows, int column)
    {
        // Seconds since 1970, from 1980 to 2040.
        if (
            rows.Sample.Count() > 2
            && rows.Sample.All(row =>
                Numbers.TryWhole(row[column], out long value) && value is > 315_000_000 and < 2_209_000_000
            )
        )
        {
            throw rows.File.Ambiguous(
                $"{rows.Name(column)} looks like Unix times, not weights",
                [
                    ("counting the rows of each pair", [Option.WeightColumn.Set("none")]),
                    ("weights", [Option.WeightColumn.Set(rows.Key(column))]),
                ]
            );
        }

        return rows.Sample.Any(row => Numbers.IsMeant(row[column]));
    }

    /// <summary>The value of a key in a Python dictionary, such as 4 in <c>{'weight': np.int64(4)}</c>.</summary>
    public static ReadOnlySpan<char> InBraces(ReadOnlySpan<char> cell, string key)
    {
        while (cell.IndexOf(key, StringComparison.OrdinalIgnoreCase) is >= 0 and int at)
        {
            bool isQuoted = cell[..at] is [.., '\'' or '"'];
            cell = cell[(at + key.Length)..];
            if (isQuoted && cell is ['\'' or '"', ':', .. var rest])
            {
                int end = rest.IndexOfAny(',', '}', ')') is >= 0 and int stop ? stop : rest.Length;
                return rest[(rest[..end].IndexOf('(') + 1)..end].Trim();
            }
        }

        return [];
    }

    private static void WarnOfHints(TableCursor rows, ReadOptions options, RawGraph graph)
    {
        if (
            options.Directed is null
            && rows.Table.Comments.Exists(row =>
                string.Join(' ', row.Cells).StartsWith("# Directed", StringComparison.Ordinal)
            )
        )
        {
            graph.Warnings.Add(
                $"{graph.File.Name} says in a comment that it is directed, but was read as undirected. Choose with "
                    + $"{Option.Directed.Set(true)} or {Option.Directed.Set(false)}."
            );
        }

        Row first = rows.Table.Sample[0];
        string edges = Digits(graph.Edges.Count - 1);

        // Either "nodes edges", or "rows columns entries" as in a Matrix Market file without its banner.
        if (
            !rows.HasHeader
            && rows.Table.StatedHeader is null
            && (
                (graph.Edges.Count > 10 && first[1] == edges)
                || (graph.Edges.Count > 4 && first[0] == first[1] && first[2] == edges)
            )
            && Numbers.TryWhole(first[0], out long nodes)
            && Math.Abs(nodes - graph.Nodes.Count) <= 2
        )
        {
            throw graph.File.Ambiguous(
                "the first row could be an edge, or the numbers of nodes and edges",
                [("leaving it out", [Option.Header.Set(true)]), ("an edge", [Option.Header.Set(false)])],
                first.Line
            );
        }
    }
}
