using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// One way to name the nodes of a graph: its own ids (no attribute), or an attribute that differs on every node.
/// </summary>
internal sealed record NodeKey(string? Attribute, NodeIndex Nodes)
{
    /// <summary>What the file calls these ids, if anything.</summary>
    public string? Variable { get; init; } = Attribute;
}

/// <summary>Finds the ways in which the nodes of a graph file can be named.</summary>
internal static class NodeIdChoice
{
    /// <summary>The candidates, the default first.</summary>
    public static List<NodeKey> Keys(RawGraph graph, string? asked)
    {
        string[] names = graph.Attributes.Names;
        if (asked is not null)
        {
            int found = ColumnNames.Find(names, asked);
            return found >= 0 ? [Key(graph, names[found]) ?? throw NoKey(graph, names[found])]
                : ColumnNames.Key(asked) == "id" && graph.IdKind != IdKind.Attribute ? [new(null, graph.Nodes)]
                : throw graph.NoAttribute("nodes", asked, names, Option.GraphIdColumn);
        }

        IEnumerable<NodeKey> keys = names
            .OrderBy(name =>
                (ColumnNames.Rank(name, ColumnNames.Id), graph.Format == GraphFormat.GeoPackage && name == "fid")
            )
            .Where(name =>
                !graph.Attributes.Column(name, graph.Nodes.Count).Take(20).Any(cell => Numbers.IsFraction(cell))
            )
            .Select(name => Key(graph, name))
            .OfType<NodeKey>();
        var own = new NodeKey(null, graph.Nodes) { Variable = graph.IdVariable };
        return graph.IdKind == IdKind.Attribute ? [.. keys.DefaultIfEmpty(own)] : [own, .. keys];
    }

    public static InvalidInputException NoKey(RawGraph graph, string name)
    {
        string? twice = graph
            .Attributes.Column(name, graph.Nodes.Count)
            .CountBy(id => id)
            .FirstOrDefault(id => id.Value > 1 && id.Key.Length > 0)
            .Key;
        string cure = twice is null
            ? ". Fill it in"
            : $": {Quote(twice)} stands more than once. Make its parts one node or area";
        return graph.File.Error(
            $"{Quote(name)} is empty or repeated on some nodes, so it cannot be their id{cure}, or choose another "
                + $"attribute with {Option.GraphIdColumn}."
        );
    }

    /// <summary>Gives the rows of a matrix the ids, attributes and outlines of the rows of another file.</summary>
    public static void Adopt(RawGraph matrix, RawGraph source, bool sort, string? column)
    {
        int count = matrix.Nodes.Count;
        if (matrix.IdKind is IdKind.Named or IdKind.Attribute)
        {
            throw matrix.File.Error(
                $"it has ids of its own, so those of {source.File.Name} are not needed. Leave that file out."
            );
        }

        if (source.Nodes.Count != count)
        {
            throw matrix.File.Error(
                $"it has {Wording.Count(count, "row")}, but {source.File.Name} has "
                    + $"{Wording.Count(source.Nodes.Count, "id")}. Give one id for each row."
            );
        }

        NodeKey key = Keys(source, column)[0];
        if (key.Attribute is null && source.IdKind == IdKind.Attribute)
        {
            throw source.File.Error(
                "no column has a different value in every row, so it gives no ids. Correct the repeated ids."
            );
        }

        int[] order = sort ? Ascending(key.Nodes.Ids) : [.. Enumerable.Range(0, count)];
        matrix.Nodes = NodeIndex.Of(order.Select(node => key.Nodes.Ids[node]))!;
        matrix.IdKind = IdKind.Numbered;
        matrix.Geometries = source.Geometries is { } outlines ? Array.ConvertAll(order, node => outlines[node]) : null;
        foreach (string name in source.Attributes.Names)
        {
            for (int row = 0; row < count; row++)
            {
                matrix.Attributes[name, row] = source.Attributes[name, order[row]];
            }
        }

        matrix.Notes.Add(
            $"rows named by {Quote(key.Attribute ?? "id")} of {source.File.Name} "
                + $"{(sort ? "in ascending order" : "as listed")}"
        );
    }

    /// <summary>
    /// The nodes in ascending order of id: by value if all ids are numbers, else by character, as Python sorts.
    /// </summary>
    public static int[] Ascending(IReadOnlyList<string> ids) =>
        [
            .. Enumerable
                .Range(0, ids.Count)
                .OrderBy(
                    node => ids[node],
                    ids.All(id => Numbers.IsWhole(id)) ? NaturalOrder.Comparer : StringComparer.Ordinal
                ),
        ];

    private static NodeKey? Key(RawGraph graph, string name) =>
        NodeIndex.Of(graph.Attributes.Column(name, graph.Nodes.Count)) is { } nodes ? new(name, nodes) : null;
}
