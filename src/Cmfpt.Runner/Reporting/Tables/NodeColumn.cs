namespace Cmfpt.Runner;

/// <summary>What a command adds to the tables of nodes, such as the votes that each member cast.</summary>
/// <param name="Title">The column's heading.</param>
/// <param name="Cell">Its text, given a node's number before trimming.</param>
internal sealed record NodeColumn(string Title, Func<int, string> Cell);

internal static class NodeColumns
{
    /// <summary>The row of a node with the column's cell added, or the header if no node is given.</summary>
    public static IEnumerable<string> After(this NodeColumn? column, IEnumerable<string> row, int? node = null) =>
        column is null ? row : row.Append(node is { } number ? column.Cell(number) : column.Title);
}
