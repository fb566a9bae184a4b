namespace Cmfpt.Formats;

/// <summary>The table whose rows are the nodes of a graph, and which may hold their classes too.</summary>
/// <param name="Table">The table.</param>
/// <param name="HeaderRows">Its number of rows of names.</param>
/// <param name="NodeOfRow">The node of each row, or −1.</param>
/// <param name="Taken">The columns of coordinates and ids, which hold no classes.</param>
internal sealed record OwnRows(TableFile Table, int HeaderRows, List<int> NodeOfRow, int[] Taken)
{
    /// <summary>The names of the columns that are no coordinates.</summary>
    public string[] Names { get; init; } = [];
}
