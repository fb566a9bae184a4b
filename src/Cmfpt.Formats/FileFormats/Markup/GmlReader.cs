namespace Cmfpt.Formats;

/// <summary>Reads the Graph Modelling Language.</summary>
internal static class GmlReader
{
    private const string Nested = "[...]";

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

            foreach (var (key, value) in tokens.Pairs())
            {
                directed = key == "directed" ? value?.ToLowerInvariant() is "1" or "true" : directed;
                if (key is "node" or "edge" && value is null)
                {
                    Add(key == "node", tokens.Line);
                }
            }
        }

        graph.Edges.Declare(directed);
        return parts.Finish("GML");

        // An attribute may share the key of an id or an end, which comes first.
        void Add(bool isNode, long line)
        {
            ILookup<string, string> fields = tokens.Pairs().ToLookup(pair => pair.Key, pair => pair.Value ?? Nested);
            int node = isNode ? parts.AddNode(fields["id"].FirstOrDefault(), line) : -1;
            foreach (var field in fields.Where(one => isNode ? one.Key != "id" : one.Key is not ("source" or "target")))
            {
                // networkx writes a list by repeating its key.
                string[] items = [.. field.Where(item => item != "_networkx_list_start")];
                string value = items is [var only] ? only : $"[{string.Join(", ", items)}]";
                if (!isNode)
                {
                    parts.Offer(field.Key, value, line);
                }
                else if (value == Nested)
                {
                    file.PassOver($"node attribute {Phrases.Quote(field.Key)}", "which is nested");
                }
                else
                {
                    graph.Attributes[field.Key, node] = value;
                }
            }

            if (!isNode)
            {
                parts.AddEdge(fields["source"].FirstOrDefault(), fields["target"].FirstOrDefault(), null, line);
            }
        }
    }
}
