namespace Cmfpt.Formats;

/// <summary>Reads GWT: a header as in GAL, then a line <c>id neighbour value</c> for each ordered pair.</summary>
internal static class GwtReader
{
    public static bool Fits(string head) =>
        head.Split(['\r', '\n'], 3, StringSplitOptions.RemoveEmptyEntries) is [var first, var second, ..]
        && first.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["0", var size, _, var key]
        && Numbers.IsWhole(size)
        && !Numbers.IsMeant(key)
        && second.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, var value]
        && Numbers.Is(value);

    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Gwt, "GWT")
        {
            Direction = Direction.Matrix,
            ChoosesWeights = options.WeightColumn is "3",
        };
        using var rows = new TextRows(file, options.GraphTable.Encoding, ' ');
        long declared = rows.ReadData() ? rows.Size(rows.Count == 1 ? 0 : 1, "areas", Limits.Nodes) : 0;
        graph.IdVariable = rows.Count > 3 ? rows[rows.Count - 1].ToString() : null;
        bool varies = false;
        while (rows.ReadData())
        {
            double value =
                rows.Count != 3 ? throw rows.Error("two ids and a number should stand here. Correct the line.")
                : options.IsUnweighted ? 1
                : EdgeBuffer.ParseWeight(file, rows.Line, rows[2]);
            graph.Edges.Add(graph.Nodes.Add(rows[0]), graph.Nodes.Add(rows[1]), value);
            varies |= value > 0 && value != graph.Edges.Weight(0);
        }

        if (graph.Nodes.Count > declared)
        {
            throw file.Error(
                $"it lists {Wording.Count(graph.Nodes.Count, "area")}, but declares {Phrases.Digits(declared)}. "
                    + "Correct the first line."
            );
        }

        return varies && options.WeightColumn is null
            ? throw file.Ambiguous(
                "its numbers differ, and may be distances, as GeoDa writes, or weights, as PySAL does",
                [
                    ("distances, so that all neighbours count alike", [Option.WeightColumn.Set("none")]),
                    ("weights", [Option.WeightColumn.Set("3")]),
                ]
            )
            : graph;
    }
}
