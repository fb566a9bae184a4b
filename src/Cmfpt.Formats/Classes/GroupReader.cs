using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Reads a group for each node, such as its county: from the class table, or else from the graph's attributes.
/// </summary>
internal sealed class GroupReader
{
    private const int LeastMeanSize = 6;

    private readonly string?[] groups;
    private readonly string name;
    private readonly Join source;
    private readonly bool isOptional;

    // The first reason why the column does not give each node one group.
    private Exception? fault;

    private GroupReader(Join table, RawGraph graph, string name, bool isAttribute, bool isOptional)
    {
        (groups, this.name, this.isOptional) = (new string?[graph.Nodes.Count], name, isOptional);
        using TableCursor? attributes = isAttribute ? graph.AttributesAsTable("node attributes").Read(1) : null;
        source = attributes is null ? table : new(attributes, Join.ByPosition, graph.Nodes, null, []);
        source.Reserved = source.Rows.Column(name);
        source.OnRow += Take;
        while (isAttribute && source.Read()) { }
    }

    /// <summary>Null if there are none to read. From the table, the groups are taken as its rows go by.</summary>
    public static GroupReader? Of(Join table, RawGraph graph, ReadOptions options)
    {
        if (options.GroupColumn is not { } name)
        {
            return null;
        }

        bool isColumn = table.Rows.Find(name) >= 0,
            isAttribute = !isColumn && ColumnNames.Find(graph.Attributes.Names, name) >= 0;
        return isColumn || isAttribute || !options.GroupsAreOptional
            ? new(table, graph, name, isAttribute, options.GroupsAreOptional)
            : null;
    }

    /// <exception cref="InvalidInputException">A node with a class has no group, or two.</exception>
    public string?[]? Finish(Membership? classes)
    {
        fault ??= source.Lacking(name, classes, node => groups[node] is null);
        string[] values = [.. groups.OfType<string>()];
        bool isQuantity =
            isOptional
            && classes is ClassCounts
            && 2 * values.Count(value => value.Any(char.IsLetter) && !Numbers.Is(value)) <= values.Length
            && (fault is not null || LeastMeanSize * values.Distinct().Count() > values.Length);
        return isQuantity ? null
            : fault is null ? groups
            : throw fault;
    }

    private void Take()
    {
        string group = Spelling.Canonical(source.Cell(source.Reserved)).ToString();
        if (group.Length > 0 && (groups[source.Node] ??= group) != group)
        {
            fault ??= source.Error(
                $"node {Quote(source.Nodes.Ids[source.Node])} has both {Quote(groups[source.Node])} and {Quote(group)} "
                    + $"in column {Quote(name)}. Give each node one value."
            );
            if (!isOptional)
            {
                throw fault;
            }
        }
    }
}
