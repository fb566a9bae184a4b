namespace Cmfpt.Formats;

/// <summary>
/// Adds edges to a graph, and looks up their short text ids a batch at a time. The processor can then wait for many
/// slots of the hash table at once. Nodes are still numbered in the order they come.
/// </summary>
internal sealed class EdgeBatch(RawGraph graph)
{
    private readonly ShortIds.Key[] keys = new ShortIds.Key[128];
    private int count;

    public void Add(ReadOnlySpan<char> source, ReadOnlySpan<char> target, double weight, bool? directed)
    {
        if (NodeIndex.TryPack(source, out keys[count]) && NodeIndex.TryPack(target, out keys[count + 1]))
        {
            graph.Edges.Add(-1, -1, weight, directed);
            count += 2;
            if (count == keys.Length)
            {
                Flush();
            }
        }
        else
        {
            Flush();
            graph.Edges.Add(graph.Nodes.Add(source), graph.Nodes.Add(target), weight, directed);
        }
    }

    /// <summary>Gives the edges that are waiting their ends.</summary>
    public void Flush()
    {
        if (count == 0)
        {
            return;
        }

        Span<int> nodes = stackalloc int[count];
        graph.Nodes.Add(keys.AsSpan(0, count), nodes);
        for (int edge = graph.Edges.Count - 1; count > 0; edge--, count -= 2)
        {
            (graph.Edges.Sources[edge], graph.Edges.Targets[edge]) = (nodes[count - 2], nodes[count - 1]);
        }
    }
}
