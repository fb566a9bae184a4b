using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads a matrix of weights from a table. The row is the source. Where rows and columns share some ids but not all,
/// as in a crosstab, the nodes are the ids of both.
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
                double value =
                    rows.TryNumber(first + column, out double number) ? number
                    : Cells.Word(cell) ?? (isUnweighted ? double.NaN : throw rows.Error(
                        $"{Quote(cell)} stands in the matrix, where a number is needed. Write 0 for no edge."
                    ));
                if (!graph.Edges.TryAddEntry(count, column, value, isUnweighted))
                {
                    throw EdgeBuffer.BadWeight(table.File, rows.Line, cell);
                }
            }
        }

        if ((count != size && !(hasHeader && hasLabels)) || size == 0)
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
        rows.WarnOfSkippedLines();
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

        NodeIndex nodes = Distinct(labels ?? header!);
        int rows = nodes.Count;
        int[] nodeOf = [.. (header ?? [.. nodes.Ids]).Select(name => nodes.Find(name))];
        var unmatched = Enumerable.Range(0, rows).Except(nodeOf).ToLookup(row => Respelt(nodes.Ids[row]));
        foreach (int column in Enumerable.Range(0, size).Where(column => nodeOf[column] < 0))
        {
            nodeOf[column] = unmatched[Respelt(header![column])].ToArray() is [int row] ? row : -1;
        }

        int shared = nodeOf.Count(node => node >= 0);

        // Columns that are only numbered, or are spelt like the rows in turn, stand in the order of the rows.
        bool followsRows = rows == size && shared < size
            && (fromR || (fromPandas && (2 * shared < size || Numbers.CountFrom(1, nodes.Ids)))
                || header!.Select(Respelt).SequenceEqual(nodes.Ids.Select(Respelt)));
        if (!followsRows)
        {
            nodeOf = shared > 0
                ? [.. nodeOf.Select((node, at) => node >= 0 ? node : nodes.Add(header![at]))]
                : throw graph.File.Error(
                    $"the columns of the matrix ({List(header!, 5)}) do not have the ids of its rows "
                        + $"({List(nodes.Ids, 5)}). Give both the same ids."
                );
            _ = Distinct(nodeOf.Select(node => nodes.Ids[node]));
            foreach (ref int target in graph.Edges.Targets)
            {
                target = nodeOf[target];
            }
        }

        graph.Name(nodes);
        if (!followsRows && shared < nodes.Count)
        {
            var lone = Enumerable.Range(0, rows).Except(nodeOf).Concat(nodeOf.Where(node => node >= rows));
            graph.File.Warn(
                $"the matrix has only a row or only a column for "
                    + $"{List(lone.Select(node => nodes.Ids[node]), 5)}, and the other was taken as zeros. Check that "
                    + "rows and columns name the same kind of node, in the same spelling and without totals."
            );
        }

        NodeIndex Distinct(IEnumerable<string> ids) =>
            NodeIndex.Of(ids)
            ?? throw graph.File.Error("the ids of the matrix are not all there and different. Give each its own.");
    }

    // R puts an X before a name that starts with no letter.
    private static string Respelt(string id) =>
        MatrixLayout.Spelt(id is ['X', var next, ..] && !char.IsLetter(next) ? id[1..] : id);
}
