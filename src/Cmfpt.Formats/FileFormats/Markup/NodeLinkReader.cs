using System.Text.Json;

namespace Cmfpt.Formats;

/// <summary>
/// Reads the JSON of networkx and D3: a list of nodes, and one of links, edges or each node's neighbours.
/// </summary>
internal static class NodeLinkReader
{
    public static RawGraph Read(InputFile file, ReadOptions options) =>
        JsonFile.Read(
            file,
            options.GraphTable.Encoding,
            "node-link graph",
            root =>
            {
                var graph = new RawGraph(file, GraphFormat.NodeLink);
                var parts = new AttributedGraph(graph, options, "weight", "value");
                JsonElement[] nodes = root.Member("nodes").Items();
                string? key = ((string[])["id", "key", "name"]).FirstOrDefault(name =>
                    nodes.Length > 0 && nodes.All(node => node.Has(name))
                );
                foreach (var (index, node) in nodes.Index())
                {
                    bool isRecord = node.ValueKind == JsonValueKind.Object;
                    parts.AddNode(
                        !isRecord ? Cells.Text(node)
                            : key is null ? Phrases.Digits(index)
                            : Cells.Text(node.Member(key)),
                        0
                    );
                    foreach (JsonProperty field in node.Fields().Where(field => field.Name != key))
                    {
                        graph.Attributes[field.Name, index] = Cells.Text(field.Value);
                    }
                }

                (JsonElement Source, JsonElement Target, JsonElement Link)[] links =
                [
                    .. root.Member("links").Items()
                        .Concat(root.Member("edges").Items())
                        .Select(link =>
                            link.Has("from")
                                ? (link.Member("from"), link.Member("to"), link)
                                : (link.Member("source"), link.Member("target"), link)
                        ),
                    .. nodes
                        .Zip(root.Member("adjacency").Items())
                        .SelectMany(pair =>
                            pair.Second.Items().Select(link => (pair.First.Member("id"), link.Member("id"), link))
                        ),
                ];

                // Older files give each end as its place in the list, which shows where the ids are not numbers.
                bool byPlace =
                    key is not null
                    && links.All(link =>
                        link.Source.ValueKind == JsonValueKind.Number && link.Target.ValueKind == JsonValueKind.Number
                    )
                    && !links.All(link =>
                        graph.Nodes.Find(Cells.Text(link.Source)) >= 0 && graph.Nodes.Find(Cells.Text(link.Target)) >= 0
                    )
                    && links.All(link => Math.Max(link.Source.GetDouble(), link.Target.GetDouble()) < nodes.Length);
                foreach (var (source, target, link) in links)
                {
                    file.Cancellation.ThrowIfCancellationRequested();
                    foreach (
                        JsonProperty field in link.Fields()
                            .Where(field => field.Name is not ("source" or "target" or "from" or "to"))
                    )
                    {
                        parts.Offer(field.Name, Cells.Text(field.Value), 0);
                    }

                    parts.AddEdge(End(source), End(target), null, 0);
                }

                bool isDirected = root.Member("directed").ValueKind == JsonValueKind.True;
                if (root.Has("adjacency") && !isDirected)
                {
                    graph.Edges.RemoveWhere((source, target) => source > target);
                }

                if (root.Has("directed"))
                {
                    graph.Edges.Declare(isDirected);
                }

                return parts.Finish("node-link JSON");

                string End(JsonElement end) =>
                    byPlace
                        ? graph.Nodes.Ids[end.GetInt32()]
                        : Cells.Text(end.ValueKind == JsonValueKind.Object ? end.Member(key ?? "index") : end);
            }
        );
}
