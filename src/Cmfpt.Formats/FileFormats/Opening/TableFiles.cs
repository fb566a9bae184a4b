namespace Cmfpt.Formats;

/// <summary>Opens a table in whatever format it is stored.</summary>
internal static class TableFiles
{
    /// <summary>Opens a table. One that is said to be a table is not refused for looking like something else.</summary>
    public static TableFile Open(InputFile file, TableOptions options, bool isSaid = false, bool ofNodes = false) =>
        ChosenRows.Of(Whole(file.Unwrapped(), options, isSaid, ofNodes), options.Where);

    private static TableFile Whole(InputFile file, TableOptions options, bool isSaid, bool ofNodes)
    {
        return Recognition.IsWorkbook(file) ? WorkbookTable.Open(file, options)
            : Recognition.IsDbf(file) ? DbfTable.Open(file, options.Encoding)
            : Recognition.IsNpy(file) ? NpyReader.ReadTable(file)
            : HandedArrays.Fits(file) ? HandedTable.Open(new(file), file, options)
            : Recognition.IsParquet(file) ? ParquetFile.Open(file, ofNodes)
            : isSaid && !file.IsZip && !Recognition.IsJson(file) ? Text(file, options)
            : Recognition.Of(file) switch
            {
                GraphFormat.Pajek => PajekReader.ReadTable(file, options.Encoding),
                var format when PolygonFiles.Holds(format) => PolygonFiles.ReadTable(file, format, options),
                GraphFormat.GraphML
                or GraphFormat.Gexf
                or GraphFormat.Gml
                or GraphFormat.Mtx
                or GraphFormat.Npz
                or GraphFormat.Mat => throw file.Error(
                    $"it is a graph file, where a table is needed. For the attributes of the graph itself, "
                        + $"{Option.ClassColumn} is enough."
                ),
                _ when file.IsZip => throw file.Error(
                    $"the archive holds {Wording.Count(file.Members.Count, "file")}. Unpack the one that you mean."
                ),
                _ when Recognition.IsJson(file) => JsonTable.Open(file, options.Encoding),
                _ => Text(Recognition.RefuseImpostor(file), options),
            };
    }

    /// <summary>Reads a table, which has a header unless the options say not.</summary>
    public static TableCursor Read(InputFile file, TableOptions? options)
    {
        TableFile table = Open(file, options ?? new());
        return table.Read(table.StatedHeader == false || table.CommentedHeader() is not null ? 0 : 1);
    }

    private static TableFile Text(InputFile file, TableOptions options)
    {
        char separator = options.Separator ?? Separators.Find(file, options.Encoding);
        if (separator is '"' or '\n' or '\r' or '\0' or '-' or > '\u007F' || char.IsLetterOrDigit(separator))
        {
            throw file.Error(
                $"{Phrases.Quote([separator])} cannot separate fields. Use a comma, semicolon, tab, space or bar."
            );
        }

        return new TableFile(file, options, Separators.Describe(separator), Open) { Separator = separator };

        Rows Open() => new TextRows(file, options.Encoding, separator);
    }
}
