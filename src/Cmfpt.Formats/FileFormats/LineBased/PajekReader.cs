using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads Pajek networks (.net), partitions (.clu), vectors (.vec) and projects that hold them all (.paj).
/// </summary>
internal sealed class PajekReader(RawGraph graph, TextRows rows, bool inList, bool isUnweighted)
{
    private readonly List<(string Name, List<Row> Values)> lists = [];
    private string section = "",
        listName = "class";
    private long vertices = -1,
        listed,
        expected,
        position;

    // The vertices of the first of two modes, or 0.
    private long firstMode;

    private static Notice NoVertices =>
        $"a line such as *Vertices 34 should come first. Add it, or name another format with {Option.Format}.";

    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Pajek, "Pajek");
        bool asTable = file.Extension is ".clu" or ".vec";
        PajekReader reader = Parse(graph, options.GraphTable.Encoding, asTable, options.IsUnweighted);
        graph.Number(1, Math.Max(0, reader.vertices), reader.listed, IdKind.Numbered);
        foreach (var (name, values) in reader.lists.Where(_ => reader.vertices >= 0))
        {
            if (values.Count != reader.vertices)
            {
                graph.File.Warn(
                    $"ignored {Quote(name)}, which has {Wording.Count(values.Count, "value")} "
                        + $"for {Wording.Count(reader.vertices, "node")}."
                );
                continue;
            }

            for (int node = 0; node < values.Count; node++)
            {
                graph.Attributes[name, node] = values[node][0];
            }
        }

        return graph;
    }

    /// <summary>The partitions and vectors of a file, as columns of a table without ids.</summary>
    public static TableFile ReadTable(InputFile file, string? encoding)
    {
        var lists = Parse(new(file, GraphFormat.Pajek), encoding, asTable: file.Extension != ".net").lists;
        if (lists.Count == 0 || lists.Exists(list => list.Values.Count != lists[0].Values.Count))
        {
            throw file.Error("it holds no Pajek partition, or several of different lengths. Give a .clu file.");
        }

        IEnumerable<Row> table = lists[0]
            .Values.Select((first, node) => new Row(first.Line, [.. lists.Select(list => list.Values[node][0])]))
            .Prepend(new(0, [.. lists.Select(list => list.Name)]));
        return TableFile.Listed(file, "Pajek partition", table, hasIds: false);
    }

    private static PajekReader Parse(RawGraph graph, string? encoding, bool asTable, bool isUnweighted = false)
    {
        using var rows = new TextRows(graph.File, encoding, ' ');
        var reader = new PajekReader(graph, rows, asTable, isUnweighted);
        while (rows.ReadData())
        {
            if (rows[0] is ['*', ..])
            {
                reader.EndSection();
                reader.StartSection();
            }
            else
            {
                reader.ReadLine();
            }
        }

        reader.EndSection();
        return reader.section.Length > 0 ? reader : throw graph.File.Error(NoVertices);
    }

    private void StartSection()
    {
        (section, position, expected) = (rows[0][1..].ToString().ToLowerInvariant(), 0, 0);
        switch (section)
        {
            case "partition" or "vector" or "permutation" or "cluster" or "hierarchy":
                (inList, listName) = (
                    true,
                    section is not ("partition" or "vector") ? ""
                    : rows.Count > 1 ? string.Join(' ', rows.Keep().Cells[1..])
                    : section
                );
                break;
            case "network":
                inList =
                    vertices < 0
                        ? false
                        : throw rows.Error("it holds a second network. Save each in a file of its own.");
                break;
            case "vertices" when inList && listName.Length == 0:
                section = "skipped";
                break;
            case "vertices" when inList:
                (section, expected) = ("values", rows.Size(1, "vertices", Limits.Nodes));
                bool isTaken = lists.Exists(list => list.Name == listName);
                lists.Add((isTaken ? $"{listName} {Digits(lists.Count + 1)}" : listName, []));
                break;
            case "vertices":
                vertices =
                    vertices < 0
                        ? rows.Size(1, "vertices", Limits.Nodes)
                        : throw rows.Error("it declares its vertices twice. Remove one list.");
                firstMode = Numbers.IsWhole(rows[2]) ? rows.Size(2, "vertices", vertices) % Math.Max(1, vertices) : 0;
                break;
            case "edges" or "arcs" or "edgeslist" or "arcslist" or "matrix":
                expected =
                    vertices < 0 ? throw rows.Error("edges come before *Vertices. Add that line, with their number.")
                    : section == "matrix" ? (firstMode > 0 ? firstMode : vertices) * (vertices - firstMode)
                    : 0;
                graph.Direction =
                    section == "matrix" && firstMode == 0 && graph.Edges.Count == 0
                        ? Direction.Matrix
                        : Direction.Unstated;
                break;
            default:
                throw rows.Error(
                    $"{Quote(rows[0])} is no section of a Pajek network. Correct it, or name another format with "
                        + $"{Option.Format}."
                );
        }
    }

    private void EndSection()
    {
        if (section is "values" or "matrix" && position != expected)
        {
            throw rows.Error(
                $"a section ends after {Wording.Count(position, "value")}, where {Digits(expected)} were "
                    + "declared. Check that the file is whole."
            );
        }
    }

    private void ReadLine()
    {
        bool directed = section.StartsWith("arcs", StringComparison.Ordinal);
        switch (section)
        {
            case "vertices":
                ReadVertex();
                break;
            case "edges" or "arcs":
                // A relation such as "2:" may come first. After the ends comes a weight, or times or drawing options.
                int at = rows[0] is [.., ':'] ? 1 : 0;
                bool weighted =
                    rows[at + 2] is [not '[' and var first, ..]
                    && (!char.IsLetter(first) || Numbers.IsMeant(rows[at + 2].ToString()));
                graph.Edges.Add(
                    rows.Vertex(at, vertices),
                    rows.Vertex(at + 1, vertices),
                    weighted ? EdgeBuffer.ParseWeight(graph.File, rows.Line, rows[at + 2], isUnweighted) : 1,
                    directed
                );
                break;
            case "edgeslist" or "arcslist":
                for (int column = 1; column < rows.Count; column++)
                {
                    graph.Edges.Add(rows.Vertex(0, vertices), rows.Vertex(column, vertices), 1, directed);
                }

                break;
            case "matrix":
                for (int column = 0; column < rows.Count; column++, position++)
                {
                    if (position < expected)
                    {
                        var (row, other) = Math.DivRem(position, vertices - firstMode);
                        var place = ((int)row, (int)(firstMode + other), firstMode == 0);
                        graph.AddEntry(place, rows[column], rows.Line, isUnweighted);
                    }
                }

                break;
            case "values":
                lists[^1].Values.AddRange(rows.Keep().Cells.Select(cell => new Row(rows.Line, [cell])));
                position += rows.Count;
                break;
            case "network" or "partition" or "vector":
                throw rows.Error(NoVertices);
        }
    }

    // number "label" x y z shape key value key value ...
    private void ReadVertex()
    {
        int node = rows.Vertex(0, vertices),
            column = 2;
        graph.Attributes["label", node] = rows[1].ToString();
        listed++;
        while (Numbers.Is(rows[column]))
        {
            column++;
        }

        int count = Enumerable
            .Range(column, Math.Max(0, rows.Count - column))
            .FirstOrDefault(at => rows[at] is ['[', ..] && rows[rows.Count - 1] is [.., ']'], rows.Count);
        for (column += (count - column) % 2 == 1 ? 1 : 0; column + 1 < count; column += 2)
        {
            graph.Attributes[rows[column].ToString(), node] = rows[column + 1].ToString();
        }
    }
}
