namespace Cmfpt.Formats;

/// <summary>
/// Reads GraphML, and GEXF 1.1 to 1.3, which has the same parts under other names. Nested graphs are flattened into
/// the outer one, and times are ignored.
/// </summary>
internal sealed class XmlGraphReader(XmlWalk xml, RawGraph graph, AttributedGraph parts, bool isGexf)
{
    // What values belong to, if not to a node.
    private const int Edge = -1,
        Nothing = -2;

    private readonly Dictionary<(bool OfEdges, string Id), string> names = [];
    private int graphs;

    public static RawGraph Read(InputFile file, ReadOptions options, GraphFormat format)
    {
        bool isGexf = format == GraphFormat.Gexf;
        var graph = new RawGraph(file, format);
        var parts = new AttributedGraph(graph, options, "weight");
        XmlWalk.Read(file, options.GraphTable.Encoding, isGexf ? "gexf" : "graphml", xml =>
            new XmlGraphReader(xml, graph, parts, isGexf).ReadChildren(Nothing, directed: false)
        );
        return parts.Finish(isGexf ? "GEXF" : "GraphML", absentWeightIsOne: isGexf);
    }

    private static bool? IsDirected(string? word) =>
        word is null ? null : word.Trim().ToLowerInvariant() is "directed" or "true" or "1";

    private void ReadChildren(int owner, bool directed)
    {
        foreach (string child in xml.Children())
        {
            switch (child)
            {
                case "key":
                    Declare(xml["attr.name"], xml["for"] ?? "all");
                    break;
                case "attributes":
                    string kind = xml["class"] ?? "node";
                    foreach (string _ in xml.Children().Where(name => name == "attribute"))
                    {
                        Declare(xml["title"], kind);
                    }

                    break;
                case "graph" when owner == Edge || (owner == Nothing && ++graphs > 1):
                    throw xml.Error("it holds a second graph. Save each graph in a file of its own.");
                case "graph":
                    if (xml["mode"] == "dynamic")
                    {
                        graph.Warnings.Add(
                            $"{graph.File.Name} is dynamic: all its edges were read as one graph, and "
                                + "each attribute has its last value."
                        );
                    }

                    ReadChildren(Nothing, IsDirected(xml["edgedefault"] ?? xml["defaultedgetype"]) ?? directed);
                    break;
                case "nodes" or "edges" or "attvalues":
                    ReadChildren(owner, directed);
                    break;
                case "node":
                    int node = parts.AddNode(xml["id"], xml.Line);
                    Set(node, "label", isGexf ? xml["label"] : null);
                    ReadChildren(node, directed);
                    break;
                case "edge":
                    var (source, target, line) = (xml["source"], xml["target"], xml.Line);
                    bool own = IsDirected(xml[isGexf ? "type" : "directed"]) ?? directed;
                    Set(Edge, "weight", xml["weight"]);
                    ReadChildren(Edge, directed);
                    parts.AddEdge(source, target, own, line);
                    break;
                case "hyperedge":
                    throw xml.Error("it has a hyperedge, which a walker cannot follow. Replace it by edges.");
                case "data" or "attvalue" when (xml["key"] ?? xml["for"] ?? xml["id"]) is { } key:
                    Set(owner, names.GetValueOrDefault((owner == Edge, key), key), xml["value"] ?? xml.Text());
                    break;
            }
        }
    }

    private void Declare(string? name, string kind)
    {
        string id = xml["id"] ?? "";
        string[] defaults = [.. xml.Children().Where(child => child == "default").Select(_ => xml.Text())];
        if (kind is "node" or "all")
        {
            names[(false, id)] = name ?? id;
            Array.ForEach(defaults, value => graph.Attributes.SetDefault(name ?? id, value));
        }

        if (kind is "edge" or "all")
        {
            names[(true, id)] = name ?? id;
            Array.ForEach(defaults, value => parts.Offer(name ?? id, value, xml.Line, isDefault: true));
        }
    }

    private void Set(int owner, string name, string? value)
    {
        if (value is not null && owner == Edge)
        {
            parts.Offer(name, value, xml.Line);
        }
        else if (value is not null && owner >= 0)
        {
            graph.Attributes[name, owner] = value;
        }
    }
}
