namespace Cmfpt.Formats;

/// <summary>Reads GraphML. Nested graphs are flattened into the outer one.</summary>
internal sealed class GraphMLReader(XmlWalk xml, RawGraph graph, AttributedGraph parts)
{
    private readonly Dictionary<string, string> nodeKeys = [],
        edgeKeys = [];

    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.GraphML);
        var parts = new AttributedGraph(graph, options, "weight");
        XmlWalk.Read(file, options.GraphTable.Encoding, "graphml", xml =>
            new GraphMLReader(xml, graph, parts).ReadRoot()
        );
        return parts.Finish("GraphML");
    }

    private void ReadRoot()
    {
        int graphs = 0;
        foreach (string child in xml.Children())
        {
            if (child == "key")
            {
                ReadKey();
            }
            else if (child == "graph")
            {
                ReadGraph(
                    ++graphs == 1
                        ? false
                        : throw xml.Error("it holds a second graph. Save each graph in a file of its own.")
                );
            }
        }
    }

    private void ReadKey()
    {
        string id = xml["id"] ?? "",
            name = xml["attr.name"] ?? id;
        bool forNodes = xml["for"] is null or "all" or "node",
            forEdges = xml["for"] is null or "all" or "edge";
        string? fallback = null;
        foreach (string child in xml.Children())
        {
            fallback = child == "default" ? xml.Text() : fallback;
        }

        if (forNodes)
        {
            nodeKeys[id] = name;
        }

        if (forEdges)
        {
            edgeKeys[id] = name;
        }

        if (fallback is not null && forNodes)
        {
            graph.Attributes.SetDefault(name, fallback);
        }

        if (fallback is not null && forEdges)
        {
            parts.Offer(name, fallback, xml.Line, isDefault: true);
        }
    }

    private void ReadGraph(bool outerIsDirected)
    {
        bool directed = xml["edgedefault"] is { } stated
            ? stated.Trim().Equals("directed", StringComparison.OrdinalIgnoreCase)
            : outerIsDirected;
        foreach (string child in xml.Children())
        {
            switch (child)
            {
                case "node":
                    ReadNode(directed);
                    break;
                case "edge":
                    ReadEdge(directed);
                    break;
                case "hyperedge":
                    throw xml.Error("it has a hyperedge, which a walker cannot follow. Replace it by edges.");
            }
        }
    }

    private void ReadNode(bool directed)
    {
        int node = parts.AddNode(xml["id"], xml.Line);
        foreach (string child in xml.Children())
        {
            if (child == "data" && xml["key"] is { } key)
            {
                graph.Attributes[nodeKeys.GetValueOrDefault(key, key), node] = xml.Text();
            }
            else if (child == "graph")
            {
                ReadGraph(directed);
            }
        }
    }

    private void ReadEdge(bool directed)
    {
        var (source, target, line) = (xml["source"], xml["target"], xml.Line);
        directed = xml["directed"] is { } own ? own.Trim().ToLowerInvariant() is "true" or "1" : directed;
        foreach (string child in xml.Children())
        {
            if (child == "data" && xml["key"] is { } key)
            {
                parts.Offer(edgeKeys.GetValueOrDefault(key, key), xml.Text(), xml.Line);
            }
        }

        parts.AddEdge(source, target, directed, line);
    }
}
