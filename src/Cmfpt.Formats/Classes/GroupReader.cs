using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads a group for each node, such as its county: from the class table, or else from the graph's attributes.
/// </summary>
internal sealed class GroupReader
{
    private readonly string?[] groups;
    private readonly string name;
    private readonly Join source;

    /// <summary>From the table, the groups are taken as its rows go by.</summary>
    public GroupReader(Join table, RawGraph graph, string name)
    {
        (groups, this.name) = (new string?[graph.Nodes.Count], name);
        bool isAttribute = table.Rows.Find(name) < 0 && ColumnNames.Find(graph.Attributes.Names, name) >= 0;
        using TableCursor? attributes = isAttribute ? graph.AttributesAsTable("node attributes").Read(1) : null;
        source = attributes is null ? table : new(attributes, Join.ByPosition, graph.Nodes, null, []);
        source.Reserved = source.Rows.Column(name);
        source.OnRow += Take;
        while (isAttribute && source.Read()) { }
    }

    /// <exception cref="InvalidInputException">A node with a class has no group.</exception>
    public string?[] Finish(Membership? classes) =>
        Enumerable
            .Range(0, groups.Length)
            .FirstOrDefault(node => groups[node] is null && classes?.ClassOf(node) >= 0, -1)
            is >= 0
                and int lacking
            ? throw source.Rows.Table.File.Error(
                $"node {Quote(source.Nodes.Ids[lacking])} has no value in column {Quote(name)}. Give every node with "
                    + "a class one."
            )
            : groups;

    private void Take()
    {
        string group = Spelling.Canonical(source.Cell(source.Reserved)).ToString();
        if (group.Length > 0 && (groups[source.Node] ??= group) != group)
        {
            throw source.Error(
                $"node {Quote(source.Nodes.Ids[source.Node])} has both {Quote(groups[source.Node])} and {Quote(group)} "
                    + $"in column {Quote(name)}. Give each node one value."
            );
        }
    }
}
