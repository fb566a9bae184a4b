namespace Cmfpt.Formats;

/// <summary>The kinds of file that hold a graph.</summary>
public enum GraphFormat
{
    /// <summary>Recognised from the file's content and name.</summary>
    Auto,

    /// <summary>A table with one edge in each row: <c>source target [weight]</c>.</summary>
    Edges,

    /// <summary>A table with one contact in each row: <c>t i j [Ci Cj]</c>. A pair's contacts are its weight.</summary>
    Contacts,

    /// <summary>A square matrix of weights, as a table or a NumPy array.</summary>
    Matrix,

    /// <summary>GraphML.</summary>
    GraphML,

    /// <summary>The Graph Modelling Language.</summary>
    Gml,

    /// <summary>Gephi's exchange format.</summary>
    Gexf,

    /// <summary>A Pajek network or project.</summary>
    Pajek,

    /// <summary>Matrix Market.</summary>
    Mtx,

    /// <summary>The neighbour lists of GeoDa and PySAL.</summary>
    Gal,

    /// <summary>Polygons in an Esri shapefile, which may be zipped.</summary>
    Shapefile,

    /// <summary>Polygons in GeoJSON.</summary>
    GeoJson,

    /// <summary>Polygons in TopoJSON.</summary>
    TopoJson,
}

/// <summary>When two polygons are neighbours.</summary>
public enum Contiguity
{
    /// <summary>They share a point.</summary>
    Queen,

    /// <summary>They share a stretch of border.</summary>
    Rook,
}
