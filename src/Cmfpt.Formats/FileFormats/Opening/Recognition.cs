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

    public static bool IsJson(InputFile file) =>
        file.Extension is ".json" or ".geojson" or ".topojson"
        || (file.HeadText is ['{' or '[', ..] && Json().IsMatch(file.HeadText));

    /// <summary>The format of a graph file; Auto for a table, which may hold edges, contacts or a matrix.</summary>
    public static GraphFormat Of(InputFile file)
    {
        if (
            file.Head is [0, 0, 0x27, 0x0A, ..]
            || (file.IsZip && file.Members.Exists(member => member.Extension == ".shp"))
        )
        {
            return GraphFormat.Shapefile;
        }

        if (IsNpy(file) || IsWorkbook(file) || IsDbf(file) || file.IsZip)
        {
            return IsNpy(file) ? GraphFormat.Matrix : GraphFormat.Auto;
        }

        // Plain tests come before each pattern, so that an ordinary edge list starts no pattern matcher.
        string text = file.HeadText;
        return text switch
        {
            ['<', ..] when Has("<graphml") => GraphFormat.GraphML,
            ['<', ..] when Has("<gexf") => GraphFormat.Gexf,
            ['%', ..]
                when text.AsSpan().TrimStart('%').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase) =>
                GraphFormat.Mtx,
            ['%' or '*', ..] when Pajek().IsMatch(text) => GraphFormat.Pajek,
            _ when IsJson(file) => Has("\"Topology\"") || Has("\"arcs\"") || file.Extension == ".topojson"
                ? GraphFormat.TopoJson
            : Has("\"Feature") || Has("\"coordinates\"") || file.Extension == ".geojson" ? GraphFormat.GeoJson
            : GraphFormat.Auto,
            _ when Has("graph") && Gml().IsMatch(text) => GraphFormat.Gml,
            _ when GalReader.Fits(text) => GraphFormat.Gal,
            _ => file.Extension switch
            {
                ".graphml" => GraphFormat.GraphML,
                ".gexf" => GraphFormat.Gexf,
                ".gml" => GraphFormat.Gml,
                ".mtx" => GraphFormat.Mtx,
                ".gal" => GraphFormat.Gal,
                ".paj" or ".clu" => GraphFormat.Pajek,
                ".shp" => GraphFormat.Shapefile,
                _ => GraphFormat.Auto,
            },
        };

        bool Has(string mark) => text.Contains(mark, StringComparison.Ordinal);
    }

    /// <summary>Refuses text that would split into cells, but is no table.</summary>
    public static void RefuseImpostor(InputFile file)
    {
        string text = file.HeadText;
        string? cause =
            Starts("version https://git-lfs") ? "it is a Git LFS pointer, not the data. Fetch it with git lfs pull."
            : Starts("<!doctype html") || Starts("<html") ? "it is a web page, not the data. Download the raw file."
            : Starts("<?xml") ? "it is XML, but neither GraphML nor GEXF. Export it as one of those, or as CSV."
            : Starts("digraph ")
            || Starts("strict graph")
            || Starts("graph {")
            || file.Extension is ".dot" or ".gv" or ".gdf" or ".dl" or ".gwt" or ".gr" or ".dimacs" or ".adjlist"
                ? "this format is not read. Export it as GraphML or as an edge list."
            : null;
        if (cause is not null)
        {
            throw file.Error(cause);
        }

        bool Starts(string mark) => text.StartsWith(mark, StringComparison.OrdinalIgnoreCase);
    }

    [GeneratedRegex(@"\A(\{\s*[""}]|\[\s*[\[{""]|\[[\s\d,.-]*\]\s*\z)")]
    private static partial Regex Json();

    [GeneratedRegex(
        @"(^|\r)[ \t]*\*(vertices|network|partition|vector)\b",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pajek();

    [GeneratedRegex(@"(^|\r)[ \t]*graph\s*\[", RegexOptions.Multiline)]
    private static partial Regex Gml();
}
