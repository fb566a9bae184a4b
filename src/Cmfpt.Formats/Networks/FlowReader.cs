using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads directed flows, such as commuters from home to work, between known nodes.</summary>
public static class FlowReader
{
    private const int BlockIdLength = 15;

    // The graph readers refer to the options of a graph file; these are their counterparts for a file of flows.
    private static readonly Dictionary<string, string> Counterparts = new()
    {
        [Option.Format.Option] = nameof(FlowOptions.Format),
        [Option.SourceColumn.Option] = nameof(FlowOptions.SourceColumn),
        [Option.TargetColumn.Option] = nameof(FlowOptions.TargetColumn),
        [Option.WeightColumn.Option] = nameof(FlowOptions.WeightColumn),
        [Option.IdPrefix.Option] = nameof(FlowOptions.IdPrefix),
        [Option.NodeIdsPath.Option] = nameof(FlowOptions.NodeIdsPath),
        [Option.GraphIdColumn.Option] = nameof(FlowOptions.IdColumn),
        [Option.GraphWhere.Option] = "Table.Where",
        [Option.SortIds.Option] = nameof(FlowOptions.SortIds),
    };

    /// <summary>
    /// Reads an edge list, a LODES origin-destination table or a square matrix whose rows are homes. Flows from or to
    /// a place that is not among <paramref name="nodeIds"/> are left out, with a warning.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read, or none of its flows joins two of the nodes.
    /// </exception>
    public static FlowData Read(
        string path,
        IReadOnlyList<string> nodeIds,
        FlowOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(nodeIds);
        options ??= new();
        NodeIndex nodes = NodeIndex.Of(nodeIds)
            ?? throw new ArgumentException("The ids must be distinct and not empty.", nameof(nodeIds));
        if (options.IdPrefix < 1)
        {
            throw Refusal(ForFlows($"{Option.IdPrefix} must be 1 or more."));
        }

        try
        {
            RawGraph raw = ReadRaw(InputFile.At(path, cancellationToken), nodeIds, options);
            return OnNodes(raw, nodes, options.IdPrefix ?? BlockPrefix(raw.Nodes.Ids, nodeIds));
        }
        catch (InvalidInputException error) when (error.Notice.Remedies.Any())
        {
            throw Refusal(ForFlows(error.Notice), error);
        }
    }

    private static Notice ForFlows(Notice notice) =>
        Notice.Join("", notice.Parts.Select(part =>
            part is Remedy remedy && Counterparts.TryGetValue(remedy.Option, out string? property)
                ? remedy with { Option = $"{nameof(FlowOptions)}.{property}" }
                : part
        ));

    private static RawGraph ReadRaw(InputFile file, IReadOnlyList<string> nodeIds, FlowOptions options)
    {
        var reading = new ReadOptions
        {
            Format = options.Format,
            Directed = true,
            SourceColumn = options.SourceColumn,
            TargetColumn = options.TargetColumn,
            WeightColumn = options.WeightColumn,
            GraphIdColumn = options.IdColumn,
            GraphTable = options.Table,
        };
        RawGraph raw = GraphFiles.Read(file, reading, new(() => NodeIndex.Of(nodeIds)!));
        if (options.NodeIdsPath is { } path)
        {
            RawGraph source = NodeList.Read(InputFile.At(path, file.Cancellation), reading, raw.Nodes.Count);
            NodeIdChoice.Adopt(raw, source, options.SortIds, options.IdColumn);
        }
        else if (raw.IdKind == IdKind.RowNumbers && options.SortIds && raw.Nodes.Count == nodeIds.Count)
        {
            raw.Nodes = NodeIndex.Of(NodeIdChoice.Ascending(nodeIds).Select(node => nodeIds[node]))!;
            raw.Notes.Add("rows in ascending order of id");
        }
        else if (raw.IdKind == IdKind.RowNumbers && !raw.Nodes.Ids.ToHashSet().SetEquals(nodeIds))
        {
            throw file.Error(
                $"the matrix has {Wording.Count(raw.Nodes.Count, "row")} and no ids, and there are "
                    + $"{Wording.Count(nodeIds.Count, "node")}. If its rows are those nodes in ascending order of id, "
                    + $"use {Option.SortIds}; else name a file of its ids with {Option.NodeIdsPath}."
            );
        }
        else if (raw.IdKind == IdKind.RowNumbers)
        {
            raw.Warnings.Add($"{file.Name} has no ids, so its rows were taken for the nodes {List(raw.Nodes.Ids, 3)}.");
        }

        return raw;
    }

    /// <summary>The length of the node ids, if they are census areas and the flows are between blocks.</summary>
    private static int? BlockPrefix(IdList places, IReadOnlyList<string> nodeIds) =>
        places.All(id => id.Length == BlockIdLength && Numbers.IsWhole(id))
        && nodeIds.Count > 0
        && nodeIds[0].Length is 2 or 5 or 11 or 12
        && nodeIds.All(id => id.Length == nodeIds[0].Length)
            ? nodeIds[0].Length
            : null;

    private static FlowData OnNodes(RawGraph raw, NodeIndex nodes, int? prefix)
    {
        EdgeBuffer edges = raw.Edges;
        if (raw.Direction == Direction.Mutual || edges.StatedUndirected > 0)
        {
            edges.MirrorUndirected();
        }

        int[] nodeOf = [.. raw.Nodes.Ids.Select(id => Join.Find(nodes, id, prefix))];
        double kept = 0,
            lost = 0;
        for (int edge = 0; edge < edges.Count; edge++)
        {
            (nodeOf[edges.Sources[edge]] < 0 || nodeOf[edges.Targets[edge]] < 0 ? ref lost : ref kept) += edges.Weight(
                edge
            );
        }

        edges.Renumber(nodeOf);
        string[] outside =
        [
            .. raw
                .Nodes.Ids.Where((_, place) => nodeOf[place] < 0)
                .Select(id => CensusIds.Prefix(id, prefix).ToString())
                .Distinct(),
        ];
        Notice? cause = new UnmatchedIds(
            [.. nodes.Ids.Except(nodeOf.Where(node => node >= 0).Select(node => nodes.Ids[node]))],
            outside
        ).Cause;
        if (kept == 0)
        {
            throw raw.File.Error(
                $"none of its flows joins two nodes. It has ids such as {List(raw.Nodes.Ids.Take(3))}, and the nodes "
                    + $"are {List(nodes.Ids, 3)}.{After(cause)}"
            );
        }

        if (lost > 0)
        {
            raw.File.Warn(
                $"left out a flow of {lost:#,0.##} ({100 * lost / (kept + lost):0.#}% of all) from or "
                    + $"to {Wording.Count(outside.Length, "place")} not among the nodes "
                    + $"({List(outside, 5)}).{After(cause)}"
            );
        }

        Graph flows = edges.ToGraph(nodes.Count, new() { Directed = true });
        string summed = prefix is int length ? $", summed over ids cut to {Wording.Count(length, "character")}" : "";
        return new FlowData(
            flows,
            $"Read {raw.File.Name} as {string.Join(", ", raw.Notes)}{summed}: "
                + $"{Wording.Count(flows.EdgeCount, "flow")}, "
                + Wording.Text($"{kept:#,0.##} in all."),
            [.. raw.File.Warnings(raw.Nodes.Ids).Select(ForFlows)]
        );
    }
}
