namespace Cmfpt.Formats;

/// <summary>Opens a table in whatever format it is stored.</summary>
internal static class TableFiles
{
    public static TableFile Open(InputFile file, TableOptions options)
    {
        file = file.Unwrapped();
        return Text(file, options);
    }

    /// <summary>A table that another parser has made, whose first row holds the names of its columns.</summary>
    public static TableFile Listed(InputFile file, string kind, IEnumerable<Row> rows, bool hasIds = true, bool multiLabel = false) =>
        new(file, new() { DecimalMark = DecimalMark.Point }, kind, () => new ListedRows(rows), byHand: false)
        {
            HasIds = hasIds,
            IsMultiLabel = multiLabel,
        };

    private static TableFile Text(InputFile file, TableOptions options)
    {
        char separator = options.Separator ?? Separators.Find(file, options.Encoding);
        if (separator is '"' or '\n' or '\r' or '\0' or '-' or > '\u007F' || char.IsLetterOrDigit(separator))
        {
            throw file.Error($"{Phrases.Quote([separator])} cannot separate fields. Use a comma, semicolon, tab, space or bar.");
        }

        return new TableFile(file, options, Separators.Describe(separator), Rows) { Separator = separator };

        Rows Rows() => separator == ' ' ? new SpacedRows(file, options.Encoding) : Delimited(file, options, separator);
    }

    private static DelimitedRows Delimited(InputFile file, TableOptions options, char separator) =>
        new(file, options.Encoding, separator);
}
