using System.ComponentModel;
using System.Text.RegularExpressions;
using Cmfpt.Formats;

namespace Cmfpt.Runner;

/// <summary>The flags that say how the text of the input files is laid out.</summary>
[Category("How the files are written")]
internal abstract partial class TableFlags : CommonOptions
{
    [Option(
        "separator",
        MetaValue = "S",
        HelpText = "Between the fields of the graph file: comma, semicolon, tab, space or a character."
    )]
    public string? Separator { get; set; }

    [Option("header", MetaValue = "yes|no", HelpText = "Whether the graph file's first row names its columns.")]
    public string? Header { get; set; }

    [Option("sheet", MetaValue = "NAME", HelpText = "The sheet, if the graph file is a workbook.")]
    public string? Sheet { get; set; }

    [Option("where", MetaValue = "C=V", HelpText = "Read only these edges or points, as in year=2021,layer=work.")]
    public string? Where { get; set; }

    [Option("table-separator", MetaValue = "S", HelpText = "As --separator, for the class or count table.")]
    public string? TableSeparator { get; set; }

    [Option("table-header", MetaValue = "yes|no", HelpText = "As --header, for the table.")]
    public string? TableHeader { get; set; }

    [Option("table-sheet", MetaValue = "NAME", HelpText = "As --sheet, for the table.")]
    public string? TableSheet { get; set; }

    [Option("table-where", MetaValue = "C=V", HelpText = "As --where, for the table. sex=* adds up every sex.")]
    public string? TableWhere { get; set; }

    [Option(
        "decimal",
        MetaValue = "MARK",
        HelpText = "point or comma, where a number such as 1,234 could be read both ways."
    )]
    public string? DecimalMark { get; set; }

    [Option(
        "encoding",
        MetaValue = "NAME",
        HelpText = "Such as windows-1250. Default: UTF-8 or UTF-16, else windows-1252."
    )]
    public string? Encoding { get; set; }

    protected TableOptions GraphTable => Table("--", Separator, Header, Sheet, Where);

    protected TableOptions ClassTable => Table("--table-", TableSeparator, TableHeader, TableSheet, TableWhere);

    /// <summary>The items between commas. One that holds a comma goes in double quotes.</summary>
    public static string[] Items(string? list) =>
        list is null
            ? []
            : [.. Item().Matches(list).Select(match => Unquoted(match.Value.Trim())).Where(item => item.Length > 0)];

    // In a sum, each term may have quotes of its own.
    private static string Unquoted(string item) =>
        item.Contains('=', StringComparison.Ordinal)
            ? item.Replace("\"", "", StringComparison.Ordinal)
            : item.Trim('"');

    [GeneratedRegex("(?:\"[^\"]*\"|[^,])+")]
    private static partial Regex Item();

    private TableOptions Table(string prefix, string? separator, string? header, string? sheet, string? where) =>
        new()
        {
            Separator = separator?.ToLowerInvariant() switch
            {
                null => null,
                "comma" => ',',
                "semicolon" => ';',
                "tab" or "\\t" => '\t',
                "space" => ' ',
                [var only] => only,
                _ => throw new UsageException(
                    $"{Flag(prefix + "separator")} takes comma, semicolon, tab, space or one character, not "
                        + $"\"{separator}\"."
                ),
            },
            Header = FlagValue.YesOrNo(prefix + "header", header),
            Sheet = sheet,
            Where = Items(where),
            Encoding = Encoding,
            DecimalMark = FlagValue.Choice<DecimalMark>("--decimal", DecimalMark),
        };
}
