namespace Cmfpt.Formats;

/// <summary>Recognises a graph file and hands it to its reader.</summary>
internal static class GraphFiles
{
    /// <summary>Reads a graph. The <paramref name="listed"/> ids, from another file, help to settle an unclear table.</summary>
    public static RawGraph Read(InputFile file, ReadOptions options, Lazy<HashSet<string>> listed)
    {
        file = file.Unwrapped();
        RawGraph graph = ReadTable(TableFiles.Open(file, options.GraphTable), options, listed);
        return graph.Edges.Count > 0 ? graph : throw file.Error(
            "no edges were read. Check that the file is whole, and name its format with --format if need be.");
    }

    private static RawGraph ReadTable(TableFile table, ReadOptions options, Lazy<HashSet<string>> listed)
    {
        if (table.Sample.Count == 0)
        {
            return new RawGraph(table.File, GraphFormat.Edges);
        }

        bool unsaid = options is { Format: GraphFormat.Auto, SourceColumn: null, TargetColumn: null }
            && (options.WeightColumn is null || EdgeListReader.IsUnweighted(options));
        List<string> warnings = [];
        using TableReader rows = table.Read(EdgeHeader.IsPresent(table, options, listed, warnings) ? 1 : 0);
        bool contacts = options.Format == GraphFormat.Contacts || (unsaid && ContactEvidence.IsContactList(rows, listed));
        var graph = new RawGraph(table.File, contacts ? GraphFormat.Contacts : GraphFormat.Edges);
        graph.Warnings.AddRange(warnings);
        if (contacts)
        {
            ContactReader.Read(rows, options, graph);
        }
        else
        {
            EdgeListReader.Read(rows, options, graph);
        }

        return graph;
    }
}
