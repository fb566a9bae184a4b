using System.Globalization;
using System.Text.Json;

namespace Cmfpt.Formats;

/// <summary>
/// Reads the JSON of networkx, D3, vis.js and graphology: a list of nodes, and one of links, edges or each node's
/// neighbours.
/// </summary>
internal static class NodeLinkReader
{
    private static readonly string[] Keys = ["id", "key", "name"];

    public static RawGraph Read(InputFile file, ReadOptions options) =>
        JsonFile.Read(file, options.GraphTable.Encoding, "node-link graph", root => Read(file, options, root));

    private static RawGraph Read(InputFile file, ReadOptions options, JsonElement root)
    {
        var graph = new RawGraph(file, GraphFormat.NodeLink);
        var parts = new AttributedGraph(graph, options, "weight", "value");
        JsonElement[] nodes = root.Member("nodes").Items();
        JsonElement[] links = (root.Member("links"), root.Member("edges")) switch
        {
            var (one, other) when one.Items() is [] => other.Items(),
            var (one, other) when other.Items() is [] || JsonElement.DeepEquals(one, other) => one.Items(),
            _ => throw file.Error("it has both \"links\" and \"edges\", which differ. Remove one, or join them."),
        };

        // The ends are the keys that name the nodes, whatever other attributes are called. Older files give each end
        // as its place in the list, for which the key is null.
        string?[] keys = [.. Keys.Where(name => nodes.Length > 0 && nodes.All(node => node.Has(name))), null];
        var pairs = ColumnNames.Ends.Where(ends => links.Any(link => link.Has(ends.Source) && link.Has(ends.Target)));
        var readings = keys.SelectMany(_ => pairs.DefaultIfEmpty(ColumnNames.Ends[0]), (name, ends) => (name, ends));
        var (named, (from, to)) = readings.FirstOrDefault(one => Fits(one.name, one.ends), readings.First());
        string? key = named ?? keys[0];
        foreach (var (index, node) in nodes.Index())
        {
            parts.AddNode(Id(key, index), 0);
            foreach (JsonProperty field in Attributes(node).Where(field => field.Name != key))
            {
                graph.Attributes[field.Name, index] = Cells.Text(field.Value);
            }
        }

        Array.ForEach(links, link => Add(Node(link.Member(from)), Node(link.Member(to)), link));
        foreach (var (index, neighbours) in root.Member("adjacency").Items().Take(nodes.Length).Index())
        {
            Array.ForEach(neighbours.Items(), link => Add(Id(key, index), Cells.Text(link.Member(key ?? "id")), link));
        }

        JsonElement stated = root.Has("directed") ? root.Member("directed") : root.Member("options").Member("type");
        bool isDirected = Cells.Text(stated).ToLowerInvariant() is "true" or "1" or "directed";
        if (root.Has("adjacency") && !isDirected)
        {
            graph.Edges.RemoveWhere((source, target) => source > target);
        }

        if (Cells.Text(stated) is not ("" or "mixed"))
        {
            graph.Edges.Declare(isDirected);
        }

        return parts.Finish("node-link JSON");

        string Id(string? name, int node) =>
            name is not null ? Cells.Text(nodes[node].Member(name))
            : nodes[node].ValueKind == JsonValueKind.Object ? Phrases.Digits(node)
            : Cells.Text(nodes[node]);

        bool Fits(string? name, (string Source, string Target) ends)
        {
            var ids = NodeIndex.Of(nodes.Select((_, node) => Id(name, node)));
            return links.All(link => Names(link.Member(ends.Source)) && Names(link.Member(ends.Target)));

            bool Names(JsonElement end) => ids?.Find(End(end, name)) >= 0;
        }

        string Node(JsonElement end) =>
            named == key ? End(end, key) : graph.Nodes.Ids[int.Parse(End(end, null), CultureInfo.InvariantCulture)];

        void Add(string source, string target, JsonElement link)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            foreach (JsonProperty field in Attributes(link).Where(field => field.Name != from && field.Name != to))
            {
                parts.Offer(field.Name, Cells.Text(field.Value), 0);
            }

            parts.AddEdge(source, target, null, 0);
        }
    }

    /// <summary>Once D3 has laid a graph out, each end is the node itself.</summary>
    private static string End(JsonElement end, string? key) =>
        Cells.Text(end.ValueKind == JsonValueKind.Object ? end.Member(key ?? "index") : end);

    /// <summary>Some tools put the attributes in an object of their own.</summary>
    private static IEnumerable<JsonProperty> Attributes(JsonElement owner) =>
        owner
            .Fields()
            .SelectMany(field =>
                field is { Name: "attributes" or "data" or "properties", Value.ValueKind: JsonValueKind.Object }
                    ? field.Value.Fields().Where(one => !owner.Has(one.Name))
                    : [field]
            );
}
