namespace Cmfpt.Formats;

/// <summary>How <see cref="FlowReader"/> reads a table of flows. Whatever is not set is found from the file.</summary>
public sealed record FlowOptions
{
    /// <summary>The format of the file.</summary>
    public GraphFormat Format { get; init; }

    /// <summary>The column of origins (homes).</summary>
    public string? SourceColumn { get; init; }

    /// <summary>The column of destinations (workplaces).</summary>
    public string? TargetColumn { get; init; }

    /// <summary>The column that holds the size of each flow.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>
    /// Cuts ids to this many characters and sums the flows. LODES blocks are cut to the length of the node ids unasked.
    /// </summary>
    public int? IdPrefix { get; init; }

    /// <summary>For a matrix without ids: a table or polygon file with a row for each of its rows.</summary>
    public string? NodeIdsPath { get; init; }

    /// <summary>The column of <see cref="NodeIdsPath"/> that holds the ids.</summary>
    public string? IdColumn { get; init; }

    /// <summary>
    /// For a matrix without ids: its rows follow the ids (of the nodes, if no file gives any) in ascending order.
    /// </summary>
    public bool SortIds { get; init; }

    /// <summary>How the table is written.</summary>
    public TableOptions Table { get; init; } = new();
}
