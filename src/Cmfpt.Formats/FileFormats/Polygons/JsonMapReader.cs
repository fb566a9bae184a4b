using System.Text.Json;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>Reads the features of a GeoJSON file, or of one object in a TopoJSON file.</summary>
internal static class JsonMapReader
{
    public static List<Geometry> Read(RawGraph map, ReadOptions options, bool isTable) =>
        JsonFile.Read(
            map.File,
            options.GraphTable.Encoding,
            map.Format == GraphFormat.TopoJson ? "TopoJSON file" : "GeoJSON file",
            list: "features",
            (root, features) =>
            {
                map.Crs = root.Has("crs") ? Cells.Text(root.Member("crs")) : RawGraph.DegreesByDefault;
                if (root.Member("objects").ValueKind != JsonValueKind.Object)
                {
                    map.Notes.Add("GeoJSON");
                    return Features(map, IsList(root.Member("features")) ? features : null, feature =>
                        Shape(map.File, feature.Member("geometry"), "coordinates", Topology.Point, ring =>
                            ring.EnumerateArray().Select(Topology.Point)
                        )
                    );
                }

                JsonProperty layer = PolygonFiles.Layer(
                    map.File,
                    [.. root.Member("objects").EnumerateObject()],
                    member => member.Name,
                    options.Layer,
                    isTable
                );
                map.Notes.Add($"TopoJSON (object {Phrases.Quote(layer.Name)})");
                var topology = new Topology(root);
                map.Arcs = topology.ArcsUsed;
                JsonElement shapes = layer.Value.Member("geometries");
                return Features(map, IsList(shapes) ? shapes.Items() : null, geometry =>
                {
                    topology.ArcsUsed.Add([]);
                    return Shape(map.File, geometry, "arcs", topology.Position, topology.Ring);
                });
            }
        );

    /// <summary>The two formats differ only in the member that holds the rings, and in how a ring is written.</summary>
    private static Geometry Shape(
        InputFile file,
        JsonElement shape,
        string rings,
        Func<JsonElement, Coordinate> position,
        Func<JsonElement, IEnumerable<Coordinate>> ring
    )
    {
        return Cells.Text(shape.Member("type")).ToLowerInvariant() switch
        {
            "" => Polygon.Empty,
            "polygon" => Area(shape.Member(rings)),
            "multipolygon" => Outlines.Together(file, shape.Member(rings).Items().Select(Area)),
            "geometrycollection" => Outlines.Together(file, shape.Member("geometries").Items().Select(Part)),
            "point" => Spot(shape.Member("coordinates")),
            "multipoint" => Outlines.Together(file, shape.Member("coordinates").Items().Select(Spot)),
            "linestring" or "multilinestring" =>
                Outlines.Stray(shape.Member("coordinates").Items().Length + shape.Member("arcs").Items().Length > 0),
            var other => throw new InvalidDataException($"It holds a shape of the unknown type {Phrases.Quote(other)}"),
        };

        Geometry Part(JsonElement part) => Shape(file, part, rings, position, ring);
        Geometry Spot(JsonElement pair) =>
            pair.Items() is [var x, var y, .. var more]
            && Topology.IsNumber(x)
            && Topology.IsNumber(y)
            && position(pair) is var at
                ? Outlines.At(at.X, at.Y, Numbers.Value(Cells.Text(more.FirstOrDefault())))
                : Polygon.Empty;
        Polygon Area(JsonElement area) => Outlines.Area(area.Items().Select(ring));
    }

    private static bool IsList(JsonElement element) => element.ValueKind == JsonValueKind.Array;

    private static List<Geometry> Features(
        RawGraph map,
        IEnumerable<JsonElement>? features,
        Func<JsonElement, Geometry> outline
    )
    {
        if (features is null)
        {
            throw map.File.Error("it holds no collection of features. Export the whole layer of areas.");
        }

        List<Geometry> outlines = [];
        foreach (JsonElement feature in features)
        {
            map.File.Cancellation.ThrowIfCancellationRequested();
            JsonElement properties = feature.Member("properties");
            if (feature.Member("id") is { ValueKind: not JsonValueKind.Undefined } id)
            {
                map.Attributes[properties.Has("id") ? "feature id" : "id", outlines.Count] = Cells.Text(id);
            }

            Array.ForEach(properties.Fields(), one => map.Attributes[one.Name, outlines.Count] = Cells.Text(one.Value));
            outlines.Add(outline(feature));
        }

        return outlines;
    }
}
