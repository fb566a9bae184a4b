using Cmfpt.Solvers;
using NetTopologySuite.Geometries;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Where the nodes are, ready to be drawn in any colours. Nodes are numbered as before trimming.</summary>
internal abstract class NodeMap
{
    protected const double MostWidth = 430,
        MostHeight = 620;

    /// <summary>In pixels of the figure.</summary>
    public OxySize Size { get; protected init; }

    /// <summary>What figures and headings call it.</summary>
    public virtual string Noun => "map";

    /// <summary>Whether the nodes that were dropped are drawn too.</summary>
    public virtual bool ShowsDropped => true;

    /// <summary>What a caption must add on how it is drawn.</summary>
    public virtual string Note => "";

    /// <summary>The network drawn by its edges, or null if it is too large.</summary>
    public static NodeMap? Of(NetworkSketch? sketch) => sketch is null ? null : new NetworkMap(sketch);

    /// <summary>The map of an input, or null if its nodes have no places.</summary>
    /// <param name="ids">The id of each node.</param>
    /// <param name="outlines">The outline or point of each node, if the input had any.</param>
    /// <param name="inDegrees">For points, whether they are longitude and latitude. Else null.</param>
    /// <param name="latticeWidth">The number of columns, if it was a lattice.</param>
    /// <param name="results">The map holds their nodes that have a class. Others may fall outside it.</param>
    public static NodeMap? Of(
        IReadOnlyList<string> ids,
        IReadOnlyList<Geometry>? outlines,
        bool? inDegrees,
        int? latticeWidth,
        params IEnumerable<PassageResult> results
    ) =>
        inDegrees is bool degrees && outlines is not null
            ? new PointMap(outlines, degrees, [.. results.SelectMany(Labelled).Distinct()])
        : outlines is not null ? PolygonMap.Of(outlines, results.SelectMany(Labelled).Distinct())
        : latticeWidth is { } width && LatticeShape.Cells(ids) is { } cells ? new LatticeMap(width, cells)
        : null;

    /// <summary>Draws the map in a box of its <see cref="Size"/>.</summary>
    public abstract void Draw(SvgCanvas canvas, OxyRect box, Func<int, OxyColor> colourOfNode);

    protected static OxySize Fit(double width, double height)
    {
        double scale = Math.Min(MostWidth / width, MostHeight / height);
        return new(width * scale, height * scale);
    }

    private static IEnumerable<int> Labelled(PassageResult result) =>
        result.Nodes.Where((_, kept) => result.Membership.ClassOf(kept) >= 0);
}
