using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads a graph and its classes from files, in any of the formats of <see cref="GraphFormat"/>.</summary>
/// <example>
/// <code>
/// NetworkData data = NetworkReader.Read("edges.csv", new() { ClassesPath = "classes.csv" });
/// Network network = Network.Prepare(data.Graph, data.Classes!);
/// </code>
/// </example>
public static class NetworkReader
{
    /// <summary>
    /// Reads the graph at <paramref name="path"/>, or from standard input for <c>-</c>, and joins its classes.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// A file is missing, damaged or could be read in two ways. The message names the file, line, cause and way out.
    /// </exception>
    public static NetworkData Read(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options = PointOptions.Settled(path, options ?? new());
        MembershipReader.Check(options);
        if (new[] { path, options.ClassesPath, options.CountsPath, options.NodeIdsPath }.Count(name => name == "-") > 1)
        {
            throw new InvalidInputException("Only one file can come from standard input. Give the others by name.");
        }

        var file = InputFile.At(path, cancellationToken, options.ThreadCount);
        _ = file.Head;
        if (options.Points.Count > 0)
        {
            return Read(OpenPoints(file, options), options);
        }

        TableFile? table = OpenTable(options, cancellationToken);
        Lazy<NodeIndex> listed = new(() => ClassTable.ListedIds(table, options));
        RawGraph raw = GraphFiles.Read(file, options, listed);
        if (PolygonFiles.HoldsPoints(raw))
        {
            options = PointOptions.ForOneTable(options);
            return Read(PointTable.Of(raw, options), options);
        }

        PointOptions.RefuseFor(raw, options);
        if (options.GraphTable.Where.Count > 0 && raw.Format is not (GraphFormat.Edges or GraphFormat.Contacts))
        {
            throw file.Error($"it is no list of edges, whose rows could be chosen. Leave out {Option.GraphWhere}.");
        }

        if (options.NodeIdsPath is { } ids)
        {
            RawGraph source = NodeList.Read(InputFile.At(ids, cancellationToken), options, raw.Nodes.Count);
            NodeIdChoice.Adopt(raw, source, options.SortIds, options.GraphIdColumn);
        }
        else
        {
            ShiftRowNumbers(raw, listed);
        }

        return Finish(raw, table, options);
    }

    /// <summary>Reads the class or count table alone. Its ids are the nodes of a graph without edges.</summary>
    /// <exception cref="InvalidInputException">No table is given, or it cannot be read.</exception>
    public static NetworkData ReadNodes(ReadOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        MembershipReader.Check(options);
        TableFile table = OpenTable(options, cancellationToken)
            ?? throw Refusal($"Give a table with {Option.ClassesPath} or {Option.CountsPath}.");
        var raw = new RawGraph(table.File, GraphFormat.Auto);
        foreach (string id in ClassTable.ListedIds(table, options).Ids.Where(id => id.Length > 0))
        {
            raw.Nodes.Add(CensusIds.Bare(id));
        }

        return Finish(raw, table, options);
    }

    internal static PointTable OpenPoints(InputFile file, ReadOptions options)
    {
        TableOptions layout = options.GraphTable with { Sheet = options.GraphTable.Sheet ?? options.Layer };
        return new(TableFiles.Open(file, layout, ofNodes: true), options.Points);
    }

    internal static NetworkData Read(PointTable points, ReadOptions options)
    {
        TableFile? table = options.HasOtherTable ? OpenTable(options, points.Table.File.Cancellation) : null;
        RawGraph raw = PointReader.Read(points, options);
        ShiftRowNumbers(raw, new(() => ClassTable.ListedIds(table, options)));
        return Finish(raw, table, options);
    }

    /// <summary>R counts rows from 1 and Python from 0, whichever format they were saved in.</summary>
    private static void ShiftRowNumbers(RawGraph raw, Lazy<NodeIndex> listed)
    {
        if (raw.IdKind == IdKind.RowNumbers && listed.Value.Count == raw.Nodes.Count)
        {
            NodeIndex shifted = NodeIndex.Numbered(raw.Nodes.Ids[0] == "0" ? 1 : 0, raw.Nodes.Count);
            raw.Nodes = shifted.Ids.All(listed.Value.Contains) ? shifted : raw.Nodes;
        }
    }

    internal static TableFile? OpenTable(ReadOptions options, CancellationToken cancellationToken) =>
        (options.ClassesPath ?? options.CountsPath) is { } path
            ? TableFiles.Open(
                InputFile.At(path, cancellationToken, options.ThreadCount),
                options.ClassTable,
                ofNodes: true
            )
            : null;

    private static NetworkData Finish(RawGraph raw, TableFile? table, ReadOptions options)
    {
        var labelling = new Labelling(raw, options);
        if (table is null && raw.OwnRows is { } own)
        {
            labelling.FromOwnRows(own);
        }
        else if (table is null)
        {
            labelling.FromAttributes();
        }
        else
        {
            labelling.FromTable(table);
        }

        InputFile[] files = [raw.File, table?.File ?? raw.File];
        IEnumerable<string> names = raw.Nodes.Ids.Concat(labelling.Classes?.Names ?? []);
        if (options.LinkIslands && raw.OwnRows is null)
        {
            Islands.Link(raw);
        }

        Graph graph = GraphBuilder.Build(raw, options);
        string? summary =
            raw.Notes.Count == 0
                ? null
                : $"Read {raw.File.Name} as {string.Join(", ", raw.Notes)}: {Wording.Count(graph.NodeCount, "node")}, "
                    + $"{Wording.Count(graph.EdgeCount, graph.IsDirected ? "directed edge" : "undirected edge")}.";
        return new NetworkData(graph, raw.Nodes.Ids.AsReadOnly())
        {
            Format = raw.Format,
            Classes = labelling.Classes,
            Brackets = labelling.Brackets,
            Variable = labelling.Variable,
            Geometries = raw.Geometries,
            InDegrees = (raw.Geometries as PointList)?.InDegrees,
            Values = labelling.Values,
            Groups = labelling.Groups,
            NodeAttributes = raw.OwnRows?.Names ?? raw.Attributes.Names,
            Summary = [.. new[] { summary, labelling.Summary }.OfType<string>()],
            Notices = [.. files.Distinct().SelectMany(file => file.Warnings(names))],
            Unmatched = labelling.Unmatched,
            Choices = [.. raw.File.Choices.Union(table?.File.Choices ?? [])],
        };
    }
}
