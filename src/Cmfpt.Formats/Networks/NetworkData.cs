using Cmfpt.Solvers;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>
/// A graph and its classes as they were read, before any trimming. Lists run over the nodes of the graph.
/// </summary>
public sealed class NetworkData
{
    internal NetworkData(Graph graph, IReadOnlyList<string> nodeIds) => (Graph, NodeIds) = (graph, nodeIds);

    /// <summary>The graph.</summary>
    public Graph Graph { get; }

    /// <summary>The id of each node.</summary>
    public IReadOnlyList<string> NodeIds { get; }

    /// <summary>The format that the graph file was read as.</summary>
    public GraphFormat Format { get; internal init; }

    /// <summary>The classes or counts; null if no table was given and the graph file shows none.</summary>
    public Membership? Classes { get; internal init; }

    /// <summary>The counts as they were read, if <see cref="Classes"/> are their quantiles; otherwise null.</summary>
    public ClassCounts? Brackets { get; internal init; }

    /// <summary>What the classes are classes of.</summary>
    public ClassVariable Variable { get; internal init; } = new();

    /// <summary>The outline or point of each node; null unless the nodes came from polygons or points.</summary>
    public IReadOnlyList<Geometry>? Geometries { get; internal init; }

    /// <summary>For points, whether they were taken for longitude and latitude, in that order. Else null.</summary>
    public bool? InDegrees { get; internal init; }

    /// <summary>
    /// The <see cref="ReadOptions.ValueColumn"/> of each node, or 0 for an unlabelled node that has none.
    /// </summary>
    public IReadOnlyList<double>? Values { get; internal init; }

    /// <summary>
    /// The <see cref="ReadOptions.GroupColumn"/> of each node, or null for an unlabelled node that has none.
    /// </summary>
    public IReadOnlyList<string?>? Groups { get; internal init; }

    /// <summary>The names of the node attributes in the graph file.</summary>
    public IReadOnlyList<string> NodeAttributes { get; internal init; } = [];

    /// <summary>A line on the graph and one on the classes: file, format, columns used and counts.</summary>
    public IReadOnlyList<string> Summary { get; internal init; } = [];

    /// <summary>What the readers assumed or ignored. <see cref="Graph.Warnings"/> are not repeated here.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.ToString())];

    /// <summary>The warnings, with their remedies as data.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>What the readers decided about each file, and on what evidence.</summary>
    public IReadOnlyList<ReadingChoice> Choices { get; internal init; } = [];

    /// <summary>The ids that occur in only one of the graph and the class table.</summary>
    public UnmatchedIds Unmatched { get; internal init; } = new([], []);
}
