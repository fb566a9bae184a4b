using System.Text.RegularExpressions;

namespace Cmfpt.Formats;

/// <summary>Recognises a file by its first bytes, and failing that by its name.</summary>
internal static partial class Recognition
{
    public static bool IsNpy(InputFile file) =>
        file.Head is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..];

    public static bool IsWorkbook(InputFile file) =>
        file.Head is [0xD0, 0xCF, 0x11, 0xE0, ..]
        || (
            file.IsZip
            && file.Members.Exists(member => member.Name.EndsWith("/[Content_Types].xml", StringComparison.Ordinal))
        );

    public static bool IsDbf(InputFile file) =>
        file.Extension == ".dbf" || file.Head is [0x03, _, >= 1 and <= 12, >= 1 and <= 31, _, _, _, 0, ..];

    public static bool IsParquet(InputFile file) =>
        file.Head.StartsWith("PAR1"u8) && file.Head[4..].IndexOfAnyInRange((byte)0, (byte)8) >= 0;

    public static bool IsJson(InputFile file) =>
        file.Extension is ".json" or ".geojson" or ".topojson"
        || (file.HeadText is ['{' or '[', ..] && Json().IsMatch(file.HeadText));

    /// <summary>The format of a graph file; Auto for a table, which may hold edges, contacts or a matrix.</summary>
    public static GraphFormat Of(InputFile file)
    {
        bool Zips(string ending) =>
            file.IsZip
            && file.Members.Exists(member => member.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        GraphFormat? packed =
            file.Head is [0, 0, 0x27, 0x0A, ..] || Zips(".shp") || Zips(".shp.gz") ? GraphFormat.Shapefile
            : file.Head.StartsWith("SQLite format 3\0"u8) ? GraphFormat.GeoPackage
            : file.Head.StartsWith("MATLAB "u8)
            && file.Head[Math.Min(126, file.Head.Length)..] is [(byte)'I', (byte)'M', ..] or [(byte)'M', (byte)'I', ..]
                ? GraphFormat.Mat
            : IsNpy(file) ? GraphFormat.Matrix
            : IsParquet(file)
                ? GeoParquetReader.Fits(file) ? GraphFormat.GeoParquet
                    : GraphFormat.Auto
            : HandedArrays.IsTable(file) ? GraphFormat.Auto
            : Zips(".npy") ? GraphFormat.Npz
            : Zips("/edges.csv") && Zips("/nodes.csv") ? GraphFormat.Netzschleuder
            : IsWorkbook(file) || IsDbf(file) || file.IsZip ? GraphFormat.Auto
            : null;
        if (packed is { } format)
        {
            return format;
        }

        // Plain tests come before each pattern, so that an ordinary edge list starts no pattern matcher.
        string text = file.HeadText;
        return text switch
        {
            ['<', ..] when Has("<graphml") || Has(":graphml") => GraphFormat.GraphML,
            ['<', ..] when Has("<gexf") || Has(":gexf") => GraphFormat.Gexf,
            ['%', ..]
                when text.AsSpan().TrimStart('%').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase) =>
                GraphFormat.Mtx,
            _ when Has("*") && Pajek().IsMatch(text) => GraphFormat.Pajek,
            ['{', ..] when NodeLink().IsMatch(text) => GraphFormat.NodeLink,
            _ when IsJson(file) => Has("\"Topology\"") || Has("\"arcs\"") || file.Extension == ".topojson"
                ? GraphFormat.TopoJson
            : Has("\"Feature") || Has("\"coordinates\"") || file.Extension == ".geojson" ? GraphFormat.GeoJson
            : GraphFormat.Auto,
            _ when Has("graph") && Gml().IsMatch(text) => GraphFormat.Gml,
            _ when GalReader.Fits(text) => GraphFormat.Gal,
            _ when GwtReader.Fits(text) => GraphFormat.Gwt,
            ['#', ..] when Has("\n# GMT ") => GraphFormat.AdjList,
            ['#', ..] when NeighbourLists.IsLgl(text) => GraphFormat.Lgl,
            _ when NeighbourLists.IsSif(text) => GraphFormat.Sif,
            _ => file.Extension switch
            {
                ".graphml" => GraphFormat.GraphML,
                ".gexf" => GraphFormat.Gexf,
                ".gml" => GraphFormat.Gml,
                ".mtx" => GraphFormat.Mtx,
                ".gal" => GraphFormat.Gal,
                ".gwt" => GraphFormat.Gwt,
                ".adjlist" => GraphFormat.AdjList,
                ".lgl" => GraphFormat.Lgl,
                ".sif" => GraphFormat.Sif,
                ".paj" => GraphFormat.Pajek,
                ".shp" => GraphFormat.Shapefile,
                _ => GraphFormat.Auto,
            },
        };

        bool Has(string mark) => text.Contains(mark, StringComparison.Ordinal);
    }

    /// <summary>Refuses text that would split into cells, but is no table.</summary>
    public static InputFile RefuseImpostor(InputFile file)
    {
        string text = file.HeadText;
        string? cause =
            Starts("version https://git-lfs") ? "it is a Git LFS pointer, not the data. Fetch it with git lfs pull."
            : Starts("<!doctype html") || Starts("<html") ? "it is a web page, not the data. Download the raw file."
            : Starts("<?xml") ? "it is XML, but neither GraphML nor GEXF. Export it as one of those, or as CSV."
            : Starts("digraph ")
            || Starts("strict graph")
            || Starts("graph {")
            || file.Extension is ".dot" or ".gv" or ".gdf" or ".dl" or ".gr" or ".dimacs"
                ? "this format is not read. Export it as GraphML or as an edge list."
            : null;
        return cause is null ? file : throw file.Error(cause);

        bool Starts(string mark) => text.StartsWith(mark, StringComparison.OrdinalIgnoreCase);
    }

    [GeneratedRegex(@"\A(\{\s*[""}]|\[\s*[\[{""]|\[[\s\d,.-]*\]\s*\z)")]
    private static partial Regex Json();

    [GeneratedRegex(
        @"\A\{\s*(""(directed|multigraph)""\s*:\s*(true|false)|""(nodes|links|edges|adjacency)""\s*:\s*\["
            + @"|""graph""\s*:\s*[\[{])"
    )]
    private static partial Regex NodeLink();

    [GeneratedRegex(
        @"(^|\r)[ \t]*\*(vertices|network|partition|vector)\b",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pajek();

    [GeneratedRegex(@"(^|\r)[ \t]*graph\s*\[", RegexOptions.Multiline)]
    private static partial Regex Gml();
}
