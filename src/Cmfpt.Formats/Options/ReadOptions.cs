using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// How <see cref="NetworkReader"/> reads a graph and its classes. Whatever is not set is found from the files. A column
/// is given by its name, in any case, or by its number from 1.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>The format of the graph file.</summary>
    public GraphFormat Format { get; init; }

    /// <summary>
    /// Whether the graph is directed. If not set the file decides, and a plain edge list is undirected.
    /// </summary>
    public bool? Directed { get; init; }

    /// <summary>Whether every edge is turned round, as for a matrix whose columns are the sources.</summary>
    public bool Transpose { get; init; }

    /// <summary>What to do with repeated edges.</summary>
    public RepeatedEdges Duplicates { get; init; }

    /// <summary>What to do with self-loops.</summary>
    public SelfLoops SelfLoops { get; init; }

    /// <summary>The column of an edge list that holds each edge's start.</summary>
    public string? SourceColumn { get; init; }

    /// <summary>The column of an edge list that holds each edge's end, or several with commas between.</summary>
    public string? TargetColumn { get; init; }

    /// <summary>The column or edge attribute that holds the weights; <c>none</c> makes them all 1.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>
    /// The node attribute of the graph file, or column of <see cref="NodeIdsPath"/>, that holds the ids.
    /// </summary>
    public string? GraphIdColumn { get; init; }

    /// <summary>A table or polygon file with a row for each row of a matrix, which gives the matrix its ids.</summary>
    public string? NodeIdsPath { get; init; }

    /// <summary>
    /// Whether the matrix follows the ids of <see cref="NodeIdsPath"/> in ascending order, not as listed.
    /// </summary>
    public bool SortIds { get; init; }

    /// <summary>The two columns of coordinates, if the graph file is a table with a point in each row.</summary>
    public IReadOnlyList<string> Points { get; init; } = [];

    /// <summary>Which points are joined. If not set, <see cref="Formats.Neighbours.Delaunay"/>.</summary>
    public Neighbours? Neighbours { get; init; }

    /// <summary>The longest edge between points: in km for degrees, and else in the units of the coordinates.</summary>
    public double? MaxDistance { get; init; }

    /// <summary>
    /// Whether points are degrees of longitude and latitude. If not set, the layer's reference system decides, or else
    /// the names and ranges of the columns.
    /// </summary>
    public bool? Degrees { get; init; }

    /// <summary>When two polygons, or cells of a grid, are neighbours.</summary>
    public Contiguity Contiguity { get; init; }

    /// <summary>
    /// The widest gap or overlap, in the units of the map, across which two borders still count as one.
    /// </summary>
    public double Snap { get; init; }

    /// <summary>Whether each piece of a map is linked to the nearest area outside it, until all are joined.</summary>
    public bool LinkIslands { get; init; }

    /// <summary>The layer of a map, or the matrix in a file of arrays, where there are several.</summary>
    public string? Layer { get; init; }

    /// <summary>A table with a class for each node. Without a table, classes may come from the graph file.</summary>
    public string? ClassesPath { get; init; }

    /// <summary>A table with the count or share of each class on each node, wide or long.</summary>
    public string? CountsPath { get; init; }

    /// <summary>The column of the class or count table that holds the node ids.</summary>
    public string? IdColumn { get; init; }

    /// <summary>
    /// Cuts the table's ids to this many characters, and sums the counts of rows that then share an id.
    /// </summary>
    public int? IdPrefix { get; init; }

    /// <summary>
    /// The column or node attribute that holds the classes, or the numbers that are cut into classes.
    /// </summary>
    public string? ClassColumn { get; init; }

    /// <summary>
    /// The count columns: names, patterns (<c>income*</c>), ranges (<c>A..D</c>), differences (<c>A-B</c>) or
    /// sums (<c>A+B</c>, <c>Old=age6*+age7*</c>).
    /// </summary>
    public IReadOnlyList<string> CountColumns { get; init; } = [];

    /// <summary>Count columns, as for <see cref="CountColumns"/>, of which the largest is each node's class.</summary>
    public IReadOnlyList<string> LargestOf { get; init; } = [];

    /// <summary>
    /// Ascending values at which <see cref="ClassColumn"/> is cut. A value at a threshold goes above it.
    /// </summary>
    public IReadOnlyList<double> Thresholds { get; init; } = [];

    /// <summary>
    /// The number of classes of equal size into which <see cref="ClassColumn"/> is cut, or ordered counts are by
    /// <see cref="QuantileCut"/>.
    /// </summary>
    public int? Quantiles { get; init; }

    /// <summary>
    /// Names for the classes made by cutting, lowest first, or for the count columns. Two names for one column of
    /// shares name that share and the rest.
    /// </summary>
    public IReadOnlyList<string> ClassNames { get; init; } = [];

    /// <summary>
    /// Rules that put classes together, such as <c>Left=Labour+Green</c> or <c>White=white*</c>. The first that fits counts.
    /// </summary>
    public IReadOnlyList<string> Merge { get; init; } = [];

    /// <summary>A table that does so, with a class and its new name in each row. An empty name is no class.</summary>
    public string? MergePath { get; init; }

    /// <summary>Every class name, in the order wanted.</summary>
    public IReadOnlyList<string> ClassOrder { get; init; } = [];

    /// <summary>Values in the class or count table that stand for an empty cell, such as <c>NA</c>.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>
    /// A numeric column of the table, or node attribute, to return as <see cref="NetworkData.Values"/>.
    /// </summary>
    public string? ValueColumn { get; init; }

    /// <summary>A column of the table, or node attribute, to return as <see cref="NetworkData.Groups"/>.</summary>
    public string? GroupColumn { get; init; }

    /// <summary>
    /// Whether <see cref="GroupColumn"/> may be absent. Beside counts it is then taken only if it does make groups: it
    /// holds mostly names, or values that six nodes share on average. Else <see cref="NetworkData.Groups"/> is null.
    /// </summary>
    public bool GroupsAreOptional { get; init; }

    /// <summary>How the graph file is written.</summary>
    public TableOptions GraphTable { get; init; } = new();

    /// <summary>How the class or count table is written.</summary>
    public TableOptions ClassTable { get; init; } = new();

    /// <summary>The most threads to use, which changes nothing that is read. The default is every processor.</summary>
    public int? Threads { get; init; }

    internal int ThreadCount =>
        Threads < 1
            ? throw new InvalidInputException("There must be at least one thread.")
            : Threads ?? Environment.ProcessorCount;

    /// <summary>Whether the class or count table is the very table that holds the points.</summary>
    internal bool TableIsGraph { get; init; }

    internal bool HasOtherTable => (ClassesPath ?? CountsPath) is not null && !TableIsGraph;

    /// <summary>What the options name for counts and source weights.</summary>
    internal IEnumerable<string> AmountColumns => CountColumns.Concat(LargestOf).Append(ValueColumn).OfType<string>();

    internal bool IsUnweighted => "none".Equals(WeightColumn, StringComparison.OrdinalIgnoreCase);
}
