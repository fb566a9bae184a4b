namespace Cmfpt.Formats;

/// <summary>Reads a zip of <c>nodes.csv</c>, whose first column numbers the nodes, and <c>edges.csv</c>.</summary>
internal static class NetzschleuderReader
{
    public static RawGraph Read(InputFile file, ReadOptions options)
    {
        var graph = new RawGraph(file, GraphFormat.Netzschleuder, "Netzschleuder archive");
        using TableCursor nodes = Open("nodes.csv"),
            edges = Open("edges.csv");
        while (nodes.Read())
        {
            int node = graph.Nodes.Count;
            if (nodes[0].IsEmpty || graph.Nodes.Add(nodes[0]) != node)
            {
                throw nodes.Error("the node's id is missing or repeated. Give each node one row.");
            }

            // _pos is where the site draws the node.
            foreach (var (column, name) in nodes.Header.Index().Skip(1).Where(pair => pair.Item is not ("" or "_pos")))
            {
                graph.Attributes[name, node] = nodes[column].ToString();
            }
        }

        EdgeListReader.Read(edges, options, graph, new(() => graph.Nodes));
        if (options.Directed is null)
        {
            graph.Warnings.Add(
                $"{file.Name} does not say whether its edges are directed, and was read as undirected. Choose with "
                    + $"{Option.Directed.Set(true)} or {Option.Directed.Set(false)}."
            );
        }

        return graph;

        // The header is a comment, and quotes inside a field have a backslash before them.
        TableCursor Open(string name)
        {
            InputFile member =
                (file.IsZip ? file.Members : []).Find(member =>
                    member.Name.EndsWith("/" + name, StringComparison.OrdinalIgnoreCase)
                ) ?? throw file.Error($"it is no zip archive with {name}. Name another format with {Option.Format}.");
            byte[] bytes = member.ReadAll();
            for (int at = 0; at + 1 < bytes.Length; at++)
            {
                bytes[at] = bytes[at] == '\\' && bytes[at + 1] == '"' ? (byte)'"' : bytes[at];
                at += bytes[at] == '\\' ? 1 : 0;
            }

            int start = bytes is [(byte)'#', ..] ? 1 : 0;
            var plain = file.Part(member.Name, () => new MemoryStream(bytes, start, bytes.Length - start), _ => null);
            return TableFiles.Open(plain, options.GraphTable with { Separator = ',', Header = true }).Read(1);
        }
    }
}
