using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads a square matrix of weights from a table. The row is the source, and an empty cell is no edge.
/// </summary>
internal static class MatrixTableReader
{
    public static RawGraph Read(TableFile table, bool isUnweighted)
    {
        var (hasHeader, hasLabels, size) = MatrixLayout.Of(table);
        var graph = new RawGraph(table.File, GraphFormat.Matrix) { Direction = Direction.Matrix };
        using TableCursor rows = table.Read(hasHeader ? 1 : 0);
        int first = hasLabels ? 1 : 0,
            count = 0;
        List<string> labels = [];
        for (; rows.Read(); count++)
        {
            labels.Add(rows[0].ToString());
            if (rows.Width < first + size && table.Separator != '\0')
            {
                throw rows.Error(
                    $"the row has {Wording.Count(rows.Width, "field")}, not {Digits(first + size)}. "
                        + "Give every row of the matrix in full."
                );
            }

            for (int column = 0; column < size; column++)
            {
                ReadOnlySpan<char> cell = rows[first + column];
                double weight = 0;
                if (
                    cell is not ("" or "0")
                    && !(rows.TryNumber(first + column, out weight) && weight >= 0)
                    && !isUnweighted
                )
                {
                    throw EdgeBuffer.BadWeight(table.File, rows.Line, cell);
                }

                if (weight != 0 && double.IsFinite(weight))
                {
                    graph.Edges.Add(count, column, Math.Abs(weight));
                }
            }
        }

        if (count != size || size == 0)
        {
            Notice header = $"If the first row holds ids, use {Option.Header.Set(true)}. ";
            throw table.File.Error(
                $"as a matrix it has {Wording.Count(count, "row")} and {Wording.Count(size, "column")}. "
                    + $"{(count == size + 1 && !hasHeader ? header : null)}Give a square one, without totals, or use "
                    + $"{Option.Format.Set(GraphFormat.Edges)} if it is a list of edges."
            );
        }

        Name(graph, hasLabels ? labels : null, hasHeader ? [.. rows.Header.Skip(first).Take(size)] : null, size);
        table.File.Chose(
            "header",
            hasHeader && hasLabels ? "ids above and before the numbers"
                : hasHeader ? "ids above the numbers"
                : hasLabels ? "ids before the numbers"
                : "no ids",
            table.StatedHeader is null ? "that leaves a square of numbers" : Choices.Asked,
            "--header"
        );
        graph.Notes.Add($"matrix ({table.Kind}{(graph.IdKind == IdKind.RowNumbers ? ", no ids" : "")})");
        rows.WarnOfSkippedLines(graph.Warnings);
        return graph;
    }

    private static void Name(RawGraph graph, List<string>? labels, List<string>? header, int size)
    {
        // R writes V1, V2 or X1, X2 above columns without names, and pandas writes 0, 1.
        bool fromR =
            header is not null
            && header.Index().All(cell => cell.Item is ['V' or 'X', .. var number] && number == Digits(cell.Index + 1));
        bool fromPandas = header is not null && Numbers.CountFrom(0, header);
        if (labels is null && (header is null || fromR || fromPandas))
        {
            graph.Number(fromR ? 1 : 0, size, size, IdKind.RowNumbers);
            return;
        }

        NodeIndex nodes =
            NodeIndex.Of(labels ?? header!) is { } named && named.Count == size
                ? named
                : throw graph.File.Error(
                    "the ids of the matrix are not all there and different. Give each row its own."
                );
        graph.Name(nodes);
        int[] nodeOf =
        [
            .. (header ?? []).Select(name =>
                nodes.Find(name) is >= 0 and int node ? node
                : name is ['X', ..] ? nodes.Find(name.AsSpan(1))
                : -1
            ),
        ];
        if (nodeOf.Length == size && !nodeOf.Contains(-1) && nodeOf.Distinct().Count() == size)
        {
            foreach (ref int target in graph.Edges.Targets)
            {
                target = nodeOf[target];
            }
        }
        else if (
            header is not null
            && !fromR
            && !fromPandas
            && !header.Select(ColumnNames.Key).SequenceEqual(nodes.Ids.Select(ColumnNames.Key))
        )
        {
            throw graph.File.Error(
                $"the columns of the matrix ({List(header, 5)}) do not have the ids of its rows "
                    + $"({List(nodes.Ids, 5)}). Give both the same ids."
            );
        }
    }
}
