using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads the formats that list a node and then its neighbours: adjacency lists, LGL and SIF.</summary>
internal static class NeighbourLists
{
    /// <summary>
    /// Whether there are lines <c># node</c> above lines <c>neighbour [weight]</c>, and they are no mere comments.
    /// </summary>
    public static bool IsLgl(string head)
    {
        string[][] lines = Lines(head),
            data = Array.FindAll(lines, line => line[0][0] != '#');
        return lines is [["#", _], ..]
            && data.Length > 0
            && lines.All(line =>
                line is ["#", _]
                || (line[0][0] != '#' && (line.Length == 1 || (line.Length == 2 && Numbers.Is(line[1]))))
            )
            && lines
                .SkipWhile(line => line[0] == "#")
                .Any(line => line[0] == "#" && (data[0].Length == 1 || data.Any(other => other[0] == line[1])))
            && !data.Any(line => line[0].AsSpan().ContainsAny(",;|"));
    }

    /// <summary>Whether the second word of each line is one of Cytoscape's kinds of interaction.</summary>
    public static bool IsSif(string head) =>
        Lines(head) is [[_, _, _, ..], ..] lines
        && lines.All(line => line is [_] or [_, "pp" or "pd" or "pr" or "rc" or "cr" or "gl" or "pm" or "mp", _, ..])
        && !lines.All(line => line is [_, _, var weight] && Numbers.Is(weight) && !Numbers.Is(line[0]));

    /// <summary>
    /// Whether a table's rows differ in length, start with different ids, and go on with ids where weights would stand.
    /// </summary>
    /// <exception cref="Solvers.InvalidInputException">They could also be edges, some of which have weights.</exception>
    public static bool IsAdjacencyList(TableFile table, Lazy<NodeIndex> listed)
    {
        List<Row> rows = [.. table.Title, .. table.Sample];
        int[] widths = [.. rows.Select(row => row.Cells.Length).Distinct()];
        if (
            table.Separator == '\0'
            || widths.Length < 2
            || widths.Max() < 3
            || table.StatedHeader == true
            || NodeIndex.Of(rows.Select(row => row[0])) is null
            || ColumnNames.AreUsual(rows[0].Cells)
            || table.HeaderIsShort
            || rows.Exists(row => row.Cells.Any(cell => Numbers.IsFraction(cell)))
        )
        {
            return false;
        }

        HashSet<string> ends = [.. rows.SelectMany(row => row.Cells.Take(2))];
        string[] further = [.. rows.SelectMany(row => row.Cells.Skip(2)).Where(cell => cell.Length > 0)];
        return further.Length > 0
            && (
                widths.Length > 3
                || 10 * further.Count(cell => ends.Contains(cell) || listed.Value.Contains(cell)) >= 7 * further.Length
            )
            && (
                widths.Max() > 3 || !further.All(cell => Numbers.Is(cell))
                    ? table.WordsAboveNumbers().Count == 0
                    : throw table.File.Ambiguous(
                        "its rows differ in length, so it could be an adjacency list",
                        [
                            ("a node and its neighbours in each row", [Option.Format.Set(GraphFormat.AdjList)]),
                            (
                                "edges with their weights ignored",
                                [Option.Format.Set(GraphFormat.Edges), Option.WeightColumn.Set("none")]
                            ),
                        ]
                    )
            );
    }

    public static RawGraph ReadAdjacencyList(InputFile file, ReadOptions options, char? separator)
    {
        var graph = new RawGraph(file, GraphFormat.AdjList, "adjacency list");
        string[][] lines = Array.FindAll(Lines(file.HeadText), line => line[0][0] != '#');
        if (lines.Take(50).Any(line => line is [_, ['{', ..], ..]))
        {
            return ReadMultiline(graph, options);
        }

        separator ??= ",;|".FirstOrDefault(mark => lines.Any(line => line[0].Contains(mark)), ' ');
        using Rows rows = new TextRows(file, options.GraphTable.Encoding, separator.Value);
        while (rows.ReadData())
        {
            AddNeighbours(graph, rows, rows[0].TrimEnd(':'), 1);
        }

        return graph;
    }

    /// <summary><c>node kind neighbour neighbour</c>. With any tab in the file, names may hold spaces.</summary>
    public static RawGraph ReadSif(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Sif, "SIF");
        char separator = options.GraphTable.Separator ?? (file.HeadText.Contains('\t') ? '\t' : ' ');
        using Rows rows = new TextRows(file, options.GraphTable.Encoding, separator);
        for (bool isFirst = true; rows.ReadData(); isFirst = false)
        {
            if (rows.HasTextFrom(1) && !rows.HasTextFrom(2))
            {
                throw file.Error(
                    $"a line needs a node, a kind of interaction and another node. Complete it, or use "
                        + $"{Option.Format.Set(GraphFormat.Edges)} for a list of pairs.",
                    rows.Line
                );
            }

            if (!isFirst || !(options.GraphTable.Header ?? IsSifHeader(rows[0].ToString(), rows[1])))
            {
                AddNeighbours(graph, rows, rows[0], 2);
            }
        }

        return graph;
    }

    public static RawGraph ReadLgl(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Lgl, "LGL");
        using var rows = new TextRows(file, options.GraphTable.Encoding, ' ');
        for (int node = -1; rows.Read();)
        {
            if (rows.Count > 2 || (rows.Count > 0 && (rows.Start == '#' ? rows[rows.Count - 1] is "#" : node < 0)))
            {
                throw rows.Error(
                    $"\"# node\" should stand here, or below that \"neighbour weight\". Correct the line, or name "
                        + $"another format with {Option.Format}."
                );
            }

            if (rows.Start == '#')
            {
                node = graph.Nodes.Add(rows.Count == 2 ? rows[1] : rows[0][1..]);
            }
            else if (rows.Count > 0)
            {
                graph.Edges.Add(
                    node,
                    graph.Nodes.Add(rows[0]),
                    rows.Count == 1 ? 1 : EdgeBuffer.ParseWeight(file, rows.Line, rows[1], options.IsUnweighted)
                );
            }
        }

        return graph;
    }

    private static bool IsSifHeader(string first, ReadOnlySpan<char> second) =>
        second.Contains("interaction", StringComparison.OrdinalIgnoreCase)
        && (ColumnNames.IsSource(first)
            || first.StartsWith("PARTICIPANT", StringComparison.Ordinal)
            || first.StartsWith("node", StringComparison.OrdinalIgnoreCase));

    /// <summary>networkx's <c>node count</c>, and then that many lines <c>neighbour {attributes}</c>.</summary>
    private static RawGraph ReadMultiline(RawGraph graph, ReadOptions options)
    {
        using var rows = new TextRows(graph.File, options.GraphTable.Encoding, ' ');
        string key = options.WeightColumn ?? "weight";
        bool isSeen = false;
        while (rows.ReadData())
        {
            int node = graph.Nodes.Add(rows[0]);
            for (long left = rows.Size(1, "neighbours", Limits.Edges); left > 0; left--)
            {
                if (!rows.ReadData() || rows.Count > 2 || (rows.Count == 2 && rows[1] is not ['{', .., '}']))
                {
                    throw rows.Error(
                        $"a neighbour of {Quote(graph.Nodes.Ids[node])} should stand here. Check that the file is "
                            + "whole."
                    );
                }

                ReadOnlySpan<char> weight = options.IsUnweighted ? [] : EdgeListReader.InBraces(rows[1], key);
                isSeen |= !weight.IsEmpty;
                graph.Edges.Add(
                    node,
                    graph.Nodes.Add(rows[0]),
                    weight.IsEmpty ? 1 : EdgeBuffer.ParseWeight(graph.File, rows.Line, weight)
                );
            }
        }

        graph.Notes.Add(isSeen ? $"weights from {Quote(key)}" : "unweighted");
        graph.ChoosesWeights = isSeen || options.IsUnweighted;
        return graph;
    }

    private static void AddNeighbours(RawGraph graph, Rows rows, ReadOnlySpan<char> id, int first)
    {
        int node = id.IsEmpty
            ? throw graph.File.Error("the line starts with no node. Complete it.", rows.Line)
            : graph.Nodes.Add(id);
        for (int column = first; column < rows.Count; column++)
        {
            if (!rows[column].IsEmpty)
            {
                graph.Edges.Add(node, graph.Nodes.Add(rows[column]));
            }
        }
    }

    /// <summary>The words of each line in a file's head, but for a last one that may be cut.</summary>
    private static string[][] Lines(string head) =>
        [
            .. head.Split(['\r', '\n'])
                .SkipLast(head.Length > 1000 ? 1 : 0)
                .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                .Where(line => line.Length > 0),
        ];
}
