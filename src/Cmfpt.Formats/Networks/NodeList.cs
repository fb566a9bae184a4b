namespace Cmfpt.Formats;

/// <summary>Reads the file that names the rows of a matrix.</summary>
internal static class NodeList
{
    /// <summary>The rows of a table or the polygons of a map, as nodes with attributes.</summary>
    public static RawGraph Read(InputFile file, ReadOptions options, int expected)
    {
        if (Recognition.Of(file) is var format && PolygonFiles.Holds(format))
        {
            // Points only name the rows, as nothing has settled whether they are degrees.
            RawGraph map = PolygonFiles.Read(file, format, options);
            map.Geometries = PolygonFiles.HoldsPoints(map) ? null : map.Geometries;
            return map;
        }

        bool isOther = (options.ClassesPath ?? options.CountsPath ?? file.Name) != file.Name;
        TableFile table = TableFiles.Open(file, isOther ? options.ClassTable with { Where = [] } : options.ClassTable);

        // The size of the matrix says whether there is a header, unless the first row plainly is one.
        int headerRows = ClassTable.HeaderRows(table, new() { IdColumn = options.GraphIdColumn }, _ => false);
        if (
            headerRows > 0
            && table.StatedHeader is null
            && !ColumnNames.AreUsual(table.Sample[0].Cells)
            && table.WordsAboveNumbers().Count == 0
        )
        {
            headerRows = table.CountRows() == expected ? 0 : headerRows;
        }

        using TableCursor rows = table.Read(headerRows);
        var graph = new RawGraph(file, GraphFormat.Auto) { IdKind = IdKind.Attribute };
        int count = 0;
        for (; rows.Read(); count++)
        {
            for (int column = 0; column < rows.Header.Count; column++)
            {
                if (rows.Header[column].Length > 0)
                {
                    graph.Attributes[rows.Header[column], count] = rows.Peek(column).ToString();
                }
            }
        }

        graph.Nodes = NodeIndex.Numbered(1, count);
        return graph;
    }
}
