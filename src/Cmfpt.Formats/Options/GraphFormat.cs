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

    /// <summary>Polygons in a GeoPackage.</summary>
    GeoPackage,

    /// <summary>Polygons in a Parquet file. Any other Parquet file is a table.</summary>
    GeoParquet,

    /// <summary>The arrays of SciPy or NumPy in a .npz file.</summary>
    Npz,

    /// <summary>The matrices in a MATLAB file of version 5 to 7.</summary>
    Mat,

    /// <summary>A zip of <c>edges.csv</c> and <c>nodes.csv</c>, as Netzschleuder gives.</summary>
    Netzschleuder,

    /// <summary>The node-link JSON of networkx and D3.</summary>
    NodeLink,

    /// <summary>A node and its neighbours on each line, or networkx's form with a line for each neighbour.</summary>
    AdjList,

    /// <summary>The Large Graph Layout format, as igraph writes it.</summary>
    Lgl,

    /// <summary>Cytoscape's simple interaction format.</summary>
    Sif,

    /// <summary>The weighted neighbours of GeoDa and PySAL.</summary>
    Gwt,

    /// <summary>A table with a point in each row, at the columns of <see cref="ReadOptions.Points"/>.</summary>
    Points,
}

/// <summary>When two polygons, or cells of a grid, are neighbours.</summary>
public enum Contiguity
{
    /// <summary>They share a point.</summary>
    Queen,

    /// <summary>They share a stretch of border.</summary>
    Rook,
}
