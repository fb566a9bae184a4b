using System.ComponentModel;
using System.Globalization;
using Cmfpt.Formats;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// The flags that name the input files and say how to read the graph, on top of all those for its classes.
/// </summary>
[Category("Input")]
internal abstract class InputOptions : TrimmingFlags
{
    [Value(
        "GRAPH",
        HelpText = "An edge list, contact list, graph file, matrix, polygons or points; - is standard input."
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

    [Option("transpose", HelpText = "Turn every edge round, as for a matrix whose columns are the sources.")]
    public bool Transpose { get; set; }

    [Option(
        "format",
        MetaValue = "NAME",
        HelpText = "edges, contacts, matrix, graphml, gml, gexf, pajek, mtx, gal, shapefile, geojson, topojson, "
            + "geopackage, geoparquet, npz, mat, netzschleuder, nodelink, adjlist, lgl, sif or gwt. Default: "
            + "recognised."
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

    [Option("points", MetaValue = "X,Y", HelpText = "GRAPH is a table with a point in each row, at these two columns.")]
    public string? Points { get; set; }

    [Option(
        "neighbours",
        MetaValue = "RULE",
        HelpText = "Which points are joined: delaunay (default), knn:K, radius:R or grid."
    )]
    public string? Neighbours { get; set; }

    [Option(
        "max-distance",
        MetaValue = "D",
        HelpText = "Cut longer edges between points. Distances are in the points' units, or in km for degrees."
    )]
    public string? MaxDistance { get; set; }

    [Option(
        "degrees",
        MetaValue = "yes|no",
        HelpText = "Whether points are longitude and latitude. Default: as their layer, names or ranges show."
    )]
    public string? Degrees { get; set; }

    [Option(
        "contiguity",
        MetaValue = "RULE",
        HelpText = "Polygons or cells are neighbours if they share a point (queen, default) or a border (rook)."
    )]
    public string? Contiguity { get; set; }

    [Option("snap", MetaValue = "DISTANCE", HelpText = "Borders this close, in the units of the map, count as shared.")]
    public string? Snap { get; set; }

    [Option("link-islands", HelpText = "Link each piece of a map to the nearest area outside it, and say which.")]
    public bool LinkIslands { get; set; }

    [Option(
        "layer",
        MetaValue = "NAME",
        HelpText = "The layer of a map, or the matrix in a .npz or .mat file, where there are several."
    )]
    public string? Layer { get; set; }

    public virtual ReadOptions ToReadOptions() =>
        ToClassOptions() with
        {
            Format = ParseFormat("--format", Format),
            Directed =
                Directed && Undirected
                    ? throw new UsageException($"Give {Flag("--directed")} or {Flag("--undirected")}, not both.")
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
            Points = Items(Points),
            Neighbours = Neighbours is null ? null : ParseNeighbours(Neighbours),
            MaxDistance = MaxDistance is null ? null : FlagValue.Between("--max-distance", MaxDistance, 0, 1e30),
            Degrees = FlagValue.YesOrNo("--degrees", Degrees),
            Contiguity = FlagValue.Choice<Contiguity>("--contiguity", Contiguity),
            Snap = Snap is null ? 0 : FlagValue.Between("--snap", Snap, 0, 1e6),
            Layer = Layer,
            LinkIslands = LinkIslands,
            Transpose = Transpose,
            ClassesPath = Classes,
            CountsPath = Counts,
            GraphTable = GraphTable,
            Threads = InputThreads,
        };

    private static Neighbours ParseNeighbours(string rule) =>
        rule.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries) switch
        {
            ["delaunay"] => Formats.Neighbours.Delaunay,
            ["grid"] => Formats.Neighbours.Grid,
            ["knn", var text] when int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count > 0 =>
                Formats.Neighbours.Nearest(count),
            ["radius", var text]
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double radius)
                    && radius > 0 => Formats.Neighbours.Within(radius),
            _ => throw new UsageException(
                $"{Flag("--neighbours")} takes delaunay, grid, or a rule with a number above 0 such as knn:6 or "
                    + $"radius:2.5, not \"{rule}\"."
            ),
        };

    /// <summary>The word for a format, in flags and in JSON.</summary>
    public static string NameOf(GraphFormat format) => format.ToString().ToLowerInvariant();

    public static GraphFormat ParseFormat(string flag, string? word) =>
        word?.ToLowerInvariant() switch
        {
            null => GraphFormat.Auto,
            "csv" or "tsv" or "edgelist" or "edge-list" => GraphFormat.Edges,
            "npy" => GraphFormat.Matrix,
            "parquet" => GraphFormat.Auto,
            "gpkg" => GraphFormat.GeoPackage,
            "node-link" => GraphFormat.NodeLink,
            "shp" => GraphFormat.Shapefile,
            var name => Enum.GetValues<GraphFormat>()
                .Cast<GraphFormat?>()
                .FirstOrDefault(format => NameOf(format!.Value) == name)
                ?? throw new UsageException(
                    $"{Flag(flag)} takes one of {string.Join(", ", Enum.GetValues<GraphFormat>().Select(NameOf))}, not "
                        + $"\"{word}\"."
                ),
        };
}
