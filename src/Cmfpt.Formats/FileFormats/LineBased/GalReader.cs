using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads GAL: a header, then for each area a line <c>id count</c> and a line of its neighbours.</summary>
internal static class GalReader
{
    /// <summary>Whether text starts with a GAL header and a first area whose count is right.</summary>
    public static bool Fits(string head) =>
        head.Split(['\r', '\n'], 5, StringSplitOptions.RemoveEmptyEntries) is [var first, var second, var third, ..]
        && Words(first) is var header
        && (
            header is [var only] && Numbers.IsWhole(only)
            || (header is ["0", var size, _, var key] && Numbers.IsWhole(size) && !Numbers.Is(key))
        )
        && Words(second) is [_, var count]
        && count == Digits(Words(third).Length)
        && (header.Length > 1 || count != "2");

    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Gal, "GAL") { Direction = Direction.Matrix };
        using var rows = new TextRows(file, options.GraphTable.Encoding, ' ');
        long declared = rows.ReadData() ? rows.Size(rows.Count == 1 ? 0 : 1, "areas", Limits.Nodes) : 0;
        graph.IdVariable = rows.Count == 4 ? rows[3].ToString() : null;
        NodeIndex areas = new(),
            neighbours = new();
        List<long> firstLines = [];
        while (rows.ReadData())
        {
            long count =
                rows.Count == 2
                    ? rows.Size(1, "neighbours", Limits.Nodes)
                    : throw rows.Error("an id and its number of neighbours should stand here. Correct the line.");
            int next = areas.Count,
                area = areas.Add(rows[0]);
            if (area != next)
            {
                throw rows.Error($"area {Quote(rows[0])} is listed twice. Give each area one list.");
            }

            if (count > 0 && (!rows.ReadData() || rows.Count != count))
            {
                throw rows.Error(
                    $"area {Quote(areas.Ids[area])} should have {Wording.Count(count, "neighbour")} on this "
                        + "line. Correct the count or the list."
                );
            }

            for (int column = 0; column < count; column++)
            {
                graph.Edges.Add(area, neighbours.Add(rows[column]));
                firstLines.AddRange(Enumerable.Repeat(rows.Line, neighbours.Count - firstLines.Count));
            }
        }

        if (areas.Count != declared)
        {
            throw file.Error(
                $"it lists {Wording.Count(areas.Count, "area")}, but declares {Digits(declared)}. "
                    + "Check that the file is whole."
            );
        }

        foreach (ref int target in graph.Edges.Targets)
        {
            target = areas.Find(neighbours.Ids[target]) is >= 0 and int area
                ? area
                : throw file.Error(
                    $"the neighbour {Quote(neighbours.Ids[target])} has no list of its own. Add one, or correct the "
                        + "id.",
                    firstLines[target]
                );
        }

        graph.Name(areas);
        return graph;
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
}
