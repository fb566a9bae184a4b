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
                GraphFormat.Shapefile => ShapefileReader.Read(map, options, isTable),
                GraphFormat.GeoPackage => GeoPackageReader.Read(map, options.Layer, isTable),
                GraphFormat.GeoParquet => GeoParquetReader.Read(map, options.Layer),
                _ => JsonMapReader.Read(map, options, isTable),
            };
        if (!isTable)
        {
            Adopt(map, outlines);
        }

        map.Number(1, outlines.Count, outlines.Count, IdKind.Attribute);
        if (format == GraphFormat.GeoParquet && NodeIdChoice.Keys(map, null)[0].Attribute is null)
        {
            GeoParquetReader.OfferIndex(map);
        }

        return map;
    }

    public static bool HoldsPoints(RawGraph map) => map.Geometries?.Any(shape => shape is Point) == true;

    /// <summary>Joins the areas that touch. Points get their edges once their rows have been chosen.</summary>
    public static RawGraph Connect(RawGraph map, ReadOptions options) =>
        HoldsPoints(map) ? map : Adjacency.Connect(map, options);

    /// <summary>Makes a graph a map, with an outline or a point for each node, or finds that it has neither.</summary>
    public static void Adopt(RawGraph map, List<Geometry> outlines)
    {
        if (outlines.Exists(Outlines.IsPoint) && outlines.TrueForAll(shape => Outlines.IsPoint(shape) || shape.IsEmpty))
        {
            map.Geometries = outlines;
            return;
        }

        if (outlines.Count(outline => outline is Point) is > 0 and int strays)
        {
            outlines = outlines.Exists(outline => outline is not Point && !outline.IsEmpty)
                ? outlines.ConvertAll(outline => outline is Point ? Polygon.Empty : outline)
                : throw map.File.Error(
                    "it holds LineStrings or MultiPoints, and only polygons and single points have neighbours. Give a "
                        + "layer of areas or of points."
                );
            map.File.PassOver(
                Wording.Count(strays, "shape"),
                "being points or lines among the areas",
                "Their rows count as areas without an outline."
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

    /// <summary>The layer asked for, or the only one that nothing speaks against. It accounts for the rest.</summary>
    public static T Layer<T>(
        InputFile file,
        IReadOnlyList<T> layers,
        Func<T, string> name,
        string? asked,
        bool isTable = false,
        Func<T, string?>? whyNot = null
    )
    {
        whyNot = asked is not null || isTable || whyNot is null ? _ => null : whyNot;
        T[] fit = [.. layers.Where(layer => asked is null ? whyNot(layer) is null : IsAsked(name(layer)))];
        IReadOnlyList<T> open = fit.Length > 0 ? fit : layers;
        if (open is not [var only] || (asked is not null && fit.Length == 0))
        {
            throw file.Error(
                layers.Count == 0
                    ? "it holds no layer of polygons. Check that the export finished."
                    : (Notice)$"{(asked is null ? "it has several layers" : $"it has no layer {Quote(asked)}")}. Name "
                        + $"one with {(isTable ? Option.ClassSheet : Option.Layer)}: {List(open.Select(name))}."
            );
        }

        foreach (T other in layers.Where(layer => name(layer) != name(only)))
        {
            file.PassOver($"layer {Quote(name(other))}", whyNot(other) ?? "as another was named");
        }

        return only;

        bool IsAsked(string layer) => layer.Equals(asked, StringComparison.OrdinalIgnoreCase);
    }
}
