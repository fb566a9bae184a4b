namespace Cmfpt.Formats;

/// <summary>Reads the Graph Modelling Language.</summary>
internal static class GmlReader
{
    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Gml);
        var parts = new AttributedGraph(graph, options, "weight", "value");
        using TextReader text = file.OpenText(options.GraphTable.Encoding);
        var tokens = new GmlTokens(file, text);
        bool directed = false;
        foreach (var (index, _) in tokens.Pairs().Where(pair => pair is ("graph", null)).Index())
        {
            if (index > 0)
            {
                throw file.Error("it holds a second graph. Save each graph in a file of its own.", tokens.Line);
            }

            foreach (var pair in tokens.Pairs())
            {
                directed = pair.Key == "directed" ? pair.Value?.ToLowerInvariant() is "1" or "true" : directed;
                if (pair is ("node", null))
                {
                    ReadNode(tokens, parts, graph.Attributes);
                }
                else if (pair is ("edge", null))
                {
                    ReadEdge(tokens, parts);
                }
            }
        }

        graph.Edges.Declare(directed);
        return parts.Finish("GML");
    }

    private static void ReadNode(GmlTokens tokens, AttributedGraph parts, AttributeTable attributes)
    {
        long line = tokens.Line;
        var pairs = tokens.Pairs().Where(pair => pair.Value is not null).ToList();
        int node = parts.AddNode(pairs.Find(pair => pair.Key == "id").Value, line);
        foreach (var (key, value) in pairs.Where(pair => pair.Key != "id"))
        {
            attributes[key, node] = value!;
        }
    }

    private static void ReadEdge(GmlTokens tokens, AttributedGraph parts)
    {
        long line = tokens.Line;
        string? source = null,
            target = null;
        foreach (var (key, value) in tokens.Pairs())
        {
            (source, target) = (key == "source" ? value : source, key == "target" ? value : target);
            if (key is not ("source" or "target") && value is not null)
            {
                parts.Offer(key, value, tokens.Line);
            }
        }

        parts.AddEdge(source, target, null, line);
    }
}
