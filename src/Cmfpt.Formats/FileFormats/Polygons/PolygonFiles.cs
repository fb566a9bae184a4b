using Cmfpt.Solvers;
using NetTopologySuite.Geometries;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads a map as nodes with outlines and attributes, but no edges yet.</summary>
internal static class PolygonFiles
{
    public static bool Holds(GraphFormat format) =>
        format
            is GraphFormat.Shapefile
                or GraphFormat.GeoJson
                or GraphFormat.TopoJson
                or GraphFormat.GeoPackage
                or GraphFormat.GeoParquet;

    public static RawGraph Read(InputFile file, GraphFormat format, ReadOptions options, bool isTable = false)
    {
        var map = new RawGraph(file, format);
        List<Geometry> outlines =
            format switch
            {
                GraphFormat.Shapefile => ShapefileReader.Read(map, options),
                GraphFormat.GeoPackage => GeoPackageReader.Read(map, options.Layer, isTable),
                GraphFormat.GeoParquet => GeoParquetReader.Read(map),
                _ => JsonMapReader.Read(map, options),
            };
        Adopt(map, outlines);
        map.Number(1, outlines.Count, outlines.Count, IdKind.Attribute);
        return map;
    }

    /// <summary>Makes a graph a map, with an outline for each node.</summary>
    public static void Adopt(RawGraph map, List<Geometry> outlines)
    {
        if (outlines.Find(outline => !outline.IsEmpty && outline.Dimension != Dimension.Surface) is { } other)
        {
            throw map.File.Error(
                $"it holds a {other.GeometryType}, and only polygons have neighbours. Give a layer of areas."
            );
        }

        if (outlines.Count(outline => outline.IsEmpty) is > 0 and int empty)
        {
            map.Warnings.Add(
                $"{map.File.Name}: {Wording.Count(empty, "area")} without an outline can have no neighbours."
            );
        }

        (map.Geometries, map.Direction) = (outlines.AsReadOnly(), Direction.Mutual);
    }

    /// <summary>The attributes of a map, as a table.</summary>
    public static TableFile ReadTable(InputFile file, GraphFormat format, TableOptions options)
    {
        RawGraph map = Read(file, format, new() { GraphTable = options, Layer = options.Sheet }, isTable: true);
        return map.AttributesAsTable($"attributes of {map.Notes[0]}");
    }

    /// <summary>The only layer, or the one that was asked for.</summary>
    public static T Layer<T>(
        InputFile file,
        IReadOnlyList<T> layers,
        Func<T, string> name,
        string? asked,
        Remedy? option = null
    ) =>
        layers.Where(layer => asked is null || name(layer).Equals(asked, StringComparison.OrdinalIgnoreCase)).ToArray()
            is [var only]
            ? only
            : throw file.Error(
                layers.Count == 0
                    ? "it holds no layer of polygons. Check that the export finished."
                    : (Notice)$"{(asked is null ? "it has several layers" : $"it has no layer {Quote(asked)}")}. Name "
                        + $"one with {option ?? Option.Layer}: {List(layers.Select(name))}."
            );
}
