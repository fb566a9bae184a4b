using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Recognises a graph file and hands it to its reader.</summary>
internal static class GraphFiles
{
    /// <summary>
    /// Reads a graph. The <paramref name="listed"/> ids, from another file, help to settle an unclear table.
    /// </summary>
    public static RawGraph Read(InputFile file, ReadOptions options, Lazy<NodeIndex> listed)
    {
        file = file.Unwrapped();
        GraphFormat format = options.Format == GraphFormat.Auto ? Recognition.Of(file) : options.Format;
        if (
            format == GraphFormat.Sif
            && options is { Format: GraphFormat.Auto } and ({ SourceColumn: not null } or { TargetColumn: not null })
        )
        {
            format = GraphFormat.Edges;
        }
        RawGraph graph = format switch
        {
            GraphFormat.GraphML or GraphFormat.Gexf => XmlGraphReader.Read(file, options, format),
            GraphFormat.Gml => GmlReader.Read(file, options),
            GraphFormat.Pajek => PajekReader.Read(file, options),
            GraphFormat.Mtx => MatrixMarketReader.Read(file, options),
            GraphFormat.Gal => GalReader.Read(file, options),
            GraphFormat.Matrix when Recognition.IsNpy(file) => ArrayGraph.Read(file, format, options, listed),
            GraphFormat.Npz when HandedArrays.Fits(file) => HandedGraph.Read(file, options),
            GraphFormat.Npz or GraphFormat.Mat => ArrayGraph.Read(file, format, options, listed),
            GraphFormat.NodeLink => NodeLinkReader.Read(file, options),
            GraphFormat.AdjList => NeighbourLists.ReadAdjacencyList(file, options, options.GraphTable.Separator),
            GraphFormat.Lgl => NeighbourLists.ReadLgl(file, options),
            GraphFormat.Sif => NeighbourLists.ReadSif(file, options),
            GraphFormat.Gwt => GwtReader.Read(file, options),
            GraphFormat.Netzschleuder => NetzschleuderReader.Read(file, options),
            _ when PolygonFiles.Holds(format) =>
                PolygonFiles.Connect(PolygonFiles.Read(file, format, options), options),
            _ => ReadTable(
                TableFiles.Open(file, options.GraphTable, isSaid: format != GraphFormat.Auto),
                options,
                listed
            ),
        };
        if (PolygonFiles.HoldsPoints(graph))
        {
            return graph;
        }

        ApplyColumns(graph, options);
        graph.Edges.AccountForMissingEntries();
        if (
            graph.Format is GraphFormat.Edges or GraphFormat.Contacts or GraphFormat.Matrix
            && graph.IdKind == IdKind.Named
        )
        {
            StrayNodes.Remove(graph, listed);
        }

        file.Chose(
            "format",
            graph.Notes.FirstOrDefault() ?? "",
            options.Format == GraphFormat.Auto ? "its content and name" : Choices.Asked,
            "--format"
        );
        return graph.Edges.Count > 0 || options.LinkIslands
            ? graph
            : throw file.Error(
                $"no edges were read. Check that the file is whole, and name its format with {Option.Format} "
                    + $"if need be."
            );
    }

    /// <summary>Honours or refuses the column options in formats that have no columns.</summary>
    private static void ApplyColumns(RawGraph graph, ReadOptions options)
    {
        bool isList = graph.Format is GraphFormat.Edges or GraphFormat.Contacts or GraphFormat.Netzschleuder,
            hasAttributes = graph.ChoosesWeights;
        if (options.IsUnweighted && !isList && !hasAttributes)
        {
            graph.Edges.DropWeights();
            graph.Notes.Add("unweighted");
        }
        else if (
            (!isList && (options.SourceColumn ?? options.TargetColumn) is not null)
            || (!isList && !hasAttributes && options.WeightColumn is not null)
        )
        {
            Remedy[] asked =
                options.WeightColumn is null || hasAttributes
                    ? [Option.SourceColumn, Option.TargetColumn]
                    : [Option.WeightColumn];
            throw graph.File.Error(
                $"it was read as {graph.Notes[0]}, which has no such column to choose. Leave out "
                    + $"{Notice.Join(" and ", asked)}."
            );
        }
    }

    public static RawGraph ReadTable(TableFile table, ReadOptions options, Lazy<NodeIndex> listed)
    {
        if (table.Sample.Count == 0)
        {
            return new RawGraph(table.File, GraphFormat.Edges);
        }

        bool unsaid =
            options is { Format: GraphFormat.Auto, SourceColumn: null, TargetColumn: null }
            && (options.WeightColumn is null || options.IsUnweighted);
        if (unsaid && NeighbourLists.IsAdjacencyList(table, listed))
        {
            return NeighbourLists.ReadAdjacencyList(table.File, options, table.Separator);
        }

        if (options.Format == GraphFormat.Matrix || (unsaid && MatrixLayout.IsMatrix(table)))
        {
            return MatrixTableReader.Read(table, options.IsUnweighted);
        }

        var (hasHeader, evidence) = EdgeHeader.Find(table, options, listed);
        table.File.Chose("header", hasHeader ? "the first row" : "none among the rows", evidence, "--header");
        using TableCursor rows = table.Read(hasHeader ? 1 : 0);
        bool contacts =
            options.Format == GraphFormat.Contacts || (unsaid && ContactEvidence.IsContactList(rows, listed));
        var graph = new RawGraph(table.File, contacts ? GraphFormat.Contacts : GraphFormat.Edges);
        if (contacts)
        {
            ContactReader.Read(rows, options, graph);
        }
        else
        {
            EdgeListReader.Read(rows, options, graph, listed);
            if (unsaid && ColumnNames.FindEnds(rows.Header) is null && PointColumns.AreAmong(rows))
            {
                table.File.Warn($"it was read as a list of edges, but has columns of coordinates. {PointOptions.Hint}");
            }
        }

        return graph;
    }
}
