using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using CommandLine;

namespace Cmfpt.Runner;

/// <summary>The flags of every command that reads a graph and its classes.</summary>
[Category("Input")]
internal abstract partial class InputOptions : CommonOptions
{
    private const string Classing = "Classes",
        Untidy = "Untidy graphs",
        Spelling = "How the files are written";

    [Value(
        0,
        MetaName = "GRAPH",
        HelpText = "An edge list, contact list, graph file, matrix or polygons; - is standard input."
    )]
    public string? GraphPath { get; set; }

    [Option(
        "classes",
        MetaValue = "FILE",
        HelpText = "A table with a class for each node. Default: the graph file's attributes."
    )]
    public string? Classes { get; set; }

    [Option("counts", MetaValue = "FILE", HelpText = "A table with the count or share of each class on each node.")]
    public string? Counts { get; set; }

    [Option(
        "directed",
        HelpText = "Walk each edge from source to target only. Default: as the file says, else undirected."
    )]
    public bool Directed { get; set; }

    [Option("undirected", HelpText = "Walk each edge both ways, whatever the file says.")]
    public bool Undirected { get; set; }

    [Option(
        "format",
        MetaValue = "NAME",
        HelpText = "edges, contacts, matrix, graphml, gml, gexf, pajek, mtx, gal, shapefile, geojson or topojson. "
            + "Default: recognised."
    )]
    public string? Format { get; set; }

    [Option(
        "source-column",
        MetaValue = "C",
        HelpText = "The column of each edge's start. C is a name, or a number from 1."
    )]
    public string? SourceColumn { get; set; }

    [Option("target-column", MetaValue = "C", HelpText = "The column of each edge's end.")]
    public string? TargetColumn { get; set; }

    [Option(
        "weight-column",
        MetaValue = "C",
        HelpText = "The column or edge attribute of the weights; none makes them all 1."
    )]
    public string? WeightColumn { get; set; }

    [Option(
        "graph-id-column",
        MetaValue = "C",
        HelpText = "The attribute of the graph file, or column of --node-ids, with the ids."
    )]
    public string? GraphIdColumn { get; set; }

    [Option("node-ids", MetaValue = "FILE", HelpText = "A table or polygon file whose rows name the rows of a matrix.")]
    public string? NodeIds { get; set; }

    [Option("sort-ids", HelpText = "The rows of the matrix follow the ids in ascending order, not as listed.")]
    public bool SortIds { get; set; }

    [Option(
        "contiguity",
        MetaValue = "RULE",
        HelpText = "Polygons are neighbours if they share a point (queen, default) or a border (rook)."
    )]
    public string? Contiguity { get; set; }

    [Option("snap", MetaValue = "DISTANCE", HelpText = "Borders this close, in the units of the map, count as shared.")]
    public string? Snap { get; set; }

    [Option(
        "layer",
        MetaValue = "NAME",
        HelpText = "The TopoJSON object, or the shapefile in a zip, where there are several."
    )]
    public string? Layer { get; set; }

    [Category(Classing)]
    [Option(
        "id-column",
        MetaValue = "C",
        HelpText = "The column of the table with the node ids. Default: the one that matches."
    )]
    public string? IdColumn { get; set; }

    [Category(Classing)]
    [Option(
        "id-prefix",
        MetaValue = "N",
        HelpText = "Cut the table's ids to N characters and sum their counts; 11 gives US tracts."
    )]
    public int? IdPrefix { get; set; }

    [Category(Classing)]
    [Option("class-column", MetaValue = "C", HelpText = "The column or node attribute with the classes.")]
    public string? ClassColumn { get; set; }

    [Category(Classing)]
    [Option(
        "count-columns",
        MetaValue = "C,C",
        HelpText = "The columns of counts; also 'income*', A..D and A-B. Default: every numeric one but totals and margins "
            + "of error."
    )]
    public string? CountColumns { get; set; }

    [Category(Classing)]
    [Option("largest-of", MetaValue = "C,C", HelpText = "Give each node the class of the largest of these columns.")]
    public string? LargestOf { get; set; }

    [Category(Classing)]
    [Option(
        "thresholds",
        MetaValue = "X,X",
        HelpText = "Cut a numeric --class-column at these values; a value at a threshold goes above it."
    )]
    public string? Thresholds { get; set; }

    [Category(Classing)]
    [Option("quantiles", MetaValue = "N", HelpText = "Cut a numeric --class-column into N classes of equal size.")]
    public int? Quantiles { get; set; }

    [Category(Classing)]
    [Option(
        "class-names",
        MetaValue = "A,B",
        HelpText = "Names for the classes of a cut, lowest first, or for the count columns, or for one column of shares and "
            + "the rest."
    )]
    public string? ClassNames { get; set; }

    [Category(Classing)]
    [Option("class-order", MetaValue = "A,B", HelpText = "Every class, in the order wanted. Default: 2 before 10.")]
    public string? ClassOrder { get; set; }

    [Category(Classing)]
    [Option("missing", MetaValue = "X,X", HelpText = "Values that stand for an empty cell in the table, such as NA.")]
    public string? Missing { get; set; }

    [Category(Untidy)]
    [Option(
        "components",
        MetaValue = "RULE",
        HelpText = "For a graph in pieces: keep the largest (default), keep all, or strict."
    )]
    public string? Components { get; set; }

    [Category(Untidy)]
    [Option(
        "unlabelled",
        MetaValue = "RULE",
        HelpText = "For nodes with no class: walk through them (default; refused if they are most), keep them however many, drop, "
            + "or strict."
    )]
    public string? Unlabelled { get; set; }

    [Category(Untidy)]
    [Option(
        "duplicates",
        MetaValue = "RULE",
        HelpText = "For a repeated edge: sum the weights (default), or count it once."
    )]
    public string? Duplicates { get; set; }

    [Category(Untidy)]
    [Option("self-loops", MetaValue = "RULE", HelpText = "keep (default) or drop.")]
    public string? SelfLoops { get; set; }

    [Category(Spelling)]
    [Option(
        "separator",
        MetaValue = "S",
        HelpText = "Between the fields of the graph file: comma, semicolon, tab, space or a character."
    )]
    public string? Separator { get; set; }

    [Category(Spelling)]
    [Option("header", MetaValue = "yes|no", HelpText = "Whether the graph file's first row names its columns.")]
    public string? Header { get; set; }

    [Category(Spelling)]
    [Option("sheet", MetaValue = "NAME", HelpText = "The sheet, if the graph file is a workbook.")]
    public string? Sheet { get; set; }

    [Category(Spelling)]
    [Option("table-separator", MetaValue = "S", HelpText = "As --separator, for the class or count table.")]
    public string? TableSeparator { get; set; }

    [Category(Spelling)]
    [Option("table-header", MetaValue = "yes|no", HelpText = "As --header, for the table.")]
    public string? TableHeader { get; set; }

    [Category(Spelling)]
    [Option("table-sheet", MetaValue = "NAME", HelpText = "As --sheet, for the table.")]
    public string? TableSheet { get; set; }

    [Category(Spelling)]
    [Option(
        "decimal",
        MetaValue = "MARK",
        HelpText = "point or comma, where a number such as 1,234 could be read both ways."
    )]
    public string? DecimalMark { get; set; }

    [Category(Spelling)]
    [Option(
        "encoding",
        MetaValue = "NAME",
        HelpText = "Such as windows-1250. Default: UTF-8 or UTF-16, else windows-1252."
    )]
    public string? Encoding { get; set; }

    public ReadOptions ToReadOptions() =>
        new()
        {
            Format = ParseFormat("--format", Format),
            Directed =
                Directed && Undirected ? throw new UsageException("Give --directed or --undirected, not both.")
                : Directed || Undirected ? Directed
                : null,
            Duplicates = FlagValue.Choice<RepeatedEdges>("--duplicates", Duplicates),
            SelfLoops = FlagValue.Choice<SelfLoops>("--self-loops", SelfLoops),
            SourceColumn = SourceColumn,
            TargetColumn = TargetColumn,
            WeightColumn = WeightColumn,
            GraphIdColumn = GraphIdColumn,
            NodeIdsPath = NodeIds,
            SortIds = SortIds,
            Contiguity = FlagValue.Choice<Contiguity>("--contiguity", Contiguity),
            Snap = Snap is null ? 0 : FlagValue.Between("--snap", Snap, 0, 1e6),
            Layer = Layer,
            ClassesPath = Classes,
            CountsPath = Counts,
            IdColumn = IdColumn,
            IdPrefix = IdPrefix,
            ClassColumn = ClassColumn,
            CountColumns = Items(CountColumns),
            LargestOf = Items(LargestOf),
            Thresholds = Array.ConvertAll(Items(Thresholds), Threshold),
            Quantiles = Quantiles,
            ClassNames = Items(ClassNames),
            ClassOrder = Items(ClassOrder),
            Missing = Items(Missing),
            GraphTable = Table("--", Separator, Header, Sheet),
            ClassTable = Table("--table-", TableSeparator, TableHeader, TableSheet),
        };

    public NetworkOptions ToNetworkOptions() =>
        new()
        {
            Components = FlagValue.Choice<ComponentRule>("--components", Components),
            Unlabelled = FlagValue.Choice<UnlabelledRule>("--unlabelled", Unlabelled),
        };

    /// <summary>The word for a format, in flags and in JSON.</summary>
    public static string NameOf(GraphFormat format) => format.ToString().ToLowerInvariant();

    public static GraphFormat ParseFormat(string flag, string? word) =>
        word?.ToLowerInvariant() switch
        {
            null => GraphFormat.Auto,
            "csv" or "tsv" or "edgelist" or "edge-list" => GraphFormat.Edges,
            "npy" => GraphFormat.Matrix,
            "shp" => GraphFormat.Shapefile,
            var name => Enum.GetValues<GraphFormat>()
                .Cast<GraphFormat?>()
                .FirstOrDefault(format => NameOf(format!.Value) == name)
                ?? throw new UsageException(
                    $"{flag} takes one of {string.Join(", ", Enum.GetValues<GraphFormat>().Select(NameOf))}, not "
                        + $"\"{word}\"."
                ),
        };

    /// <summary>The items between commas. One that holds a comma goes in double quotes.</summary>
    private static string[] Items(string? list) =>
        list is null
            ? []
            : [.. Item().Matches(list).Select(match => match.Value.Trim().Trim('"')).Where(item => item.Length > 0)];

    // Shifting the exponent makes 50.1% the very same double as 0.501 in a table.
    private static double Threshold(string text) =>
        double.TryParse(
            text.EndsWith('%') ? text[..^1] + "e-2" : text,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        )
            ? value
            : throw new UsageException(
                $"--thresholds takes numbers with a decimal point, such as 0.25,0.5 or 50%, not \"{text}\"."
            );

    [GeneratedRegex("(?:\"[^\"]*\"|[^,])+")]
    private static partial Regex Item();

    private TableOptions Table(string prefix, string? separator, string? header, string? sheet) =>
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
                    $"{prefix}separator takes comma, semicolon, tab, space or one character, not \"{separator}\"."
                ),
            },
            Header = header?.ToLowerInvariant() switch
            {
                null => null,
                "yes" or "true" => true,
                "no" or "false" => false,
                _ => throw new UsageException($"{prefix}header takes yes or no, not \"{header}\"."),
            },
            Sheet = sheet,
            Encoding = Encoding,
            DecimalMark = FlagValue.Choice<DecimalMark>("--decimal", DecimalMark),
        };
}
