using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Takes out the ids in a table of edges that stand for a missing end or for a total, and would be hubs.
/// </summary>
internal static class StrayNodes
{
    private static readonly string[] Marks =
    [
        .. Cells.Blanks, "N/A", "null", "None", "\\N", "All", "Total", "TOTAL", "total", "Sum", "Grand Total",
    ];

    /// <summary>
    /// The evidence is that the class table lacks the id, or if there is none, that the other ids are numbers.
    /// </summary>
    public static void Remove(RawGraph graph, Lazy<NodeIndex> listed)
    {
        string[] strays = Array.FindAll(Marks, mark => graph.Nodes.Find(mark) >= 0 && !listed.Value.Contains(mark));
        if (strays.Length == 0 || graph.Attributes.Names.Length > 0)
        {
            return;
        }

        // NA is Namibia among the codes of countries.
        string[] others = [.. graph.Nodes.Ids.Except(strays)];
        if (
            !others.All(id => Numbers.Is(id))
            && (
                2 * others.Count(listed.Value.Contains) <= others.Length
                || (strays is ["NA"] && others.All(id => id.Length == 2 && id.All(char.IsUpper)))
            )
        )
        {
            graph.File.Warn(
                $"{List(strays)} was read as a node. If it marks a missing end or a total, remove those rows."
            );
            return;
        }

        NodeIndex nodes = NodeIndex.Of(others)!;
        int before = graph.Edges.Count;
        graph.Edges.Renumber([.. graph.Nodes.Ids.Select(id => nodes.Find(id))]);
        graph.Nodes = nodes;
        graph.File.Warn(
            $"left out {Wording.Count(before - graph.Edges.Count, "edge")} of {List(strays)}, as a "
                + $"missing end or a total. If it is a node, list it in the class table."
        );
    }
}
