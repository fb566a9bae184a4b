namespace Cmfpt.Formats;

/// <summary>Reads GEXF 1.1 to 1.3. Nested nodes are flattened, and times are ignored.</summary>
internal sealed class GexfReader(XmlWalk xml, RawGraph graph, AttributedGraph parts)
{
    private readonly Dictionary<string, string> nodeTitles = [],
        edgeTitles = [];
    private bool directed;

    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Gexf);
        var parts = new AttributedGraph(graph, options, "weight");
        XmlWalk.Read(file, options.GraphTable.Encoding, "gexf", xml =>
            new GexfReader(xml, graph, parts).ReadChildren(node: -1)
        );
        return parts.Finish("GEXF", absentWeightIsOne: true);
    }

    private static bool IsDirected(string type) => type.Trim().Equals("directed", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Reads what an element holds. Values belong to <paramref name="node"/>, or to an edge if that is −1.
    /// </summary>
    private void ReadChildren(int node)
    {
        foreach (string child in xml.Children())
        {
            switch (child)
            {
                case "graph":
                    directed = IsDirected(xml["defaultedgetype"] ?? "");
                    if (xml["mode"] == "dynamic")
                    {
                        graph.Warnings.Add(
                            $"{graph.File.Name} is dynamic: all its edges were read as one graph, and "
                                + "each attribute has its last value."
                        );
                    }

                    ReadChildren(-1);
                    break;
                case "attributes":
                    ReadTitles(xml["class"] == "edge");
                    break;
                case "nodes" or "edges" or "attvalues":
                    ReadChildren(node);
                    break;
                case "node":
                    ReadNode();
                    break;
                case "edge":
                    ReadEdge();
                    break;
                case "attvalue" when (xml["for"] ?? xml["id"]) is { } key && node >= 0:
                    graph.Attributes[nodeTitles.GetValueOrDefault(key, key), node] = xml["value"] ?? "";
                    break;
                case "attvalue" when (xml["for"] ?? xml["id"]) is { } key:
                    parts.Offer(edgeTitles.GetValueOrDefault(key, key), xml["value"] ?? "", xml.Line);
                    break;
            }
        }
    }

    private void ReadTitles(bool ofEdges)
    {
        foreach (string _ in xml.Children().Where(child => child == "attribute"))
        {
            string id = xml["id"] ?? "",
                title = (ofEdges ? edgeTitles : nodeTitles)[id] = xml["title"] ?? id;
            foreach (string fallback in xml.Children().Where(child => child == "default").Select(_ => xml.Text()))
            {
                if (ofEdges)
                {
                    parts.Offer(title, fallback, xml.Line, isDefault: true);
                }
                else
                {
                    graph.Attributes.SetDefault(title, fallback);
                }
            }
        }
    }

    private void ReadNode()
    {
        int node = parts.AddNode(xml["id"], xml.Line);
        if (xml["label"] is { } label)
        {
            graph.Attributes["label", node] = label;
        }

        ReadChildren(node);
    }

    private void ReadEdge()
    {
        var (source, target, type, line) = (xml["source"], xml["target"], xml["type"], xml.Line);
        if (xml["weight"] is { } weight)
        {
            parts.Offer("weight", weight, line);
        }

        ReadChildren(-1);
        parts.AddEdge(source, target, type is null ? directed : IsDirected(type), line);
    }
}
