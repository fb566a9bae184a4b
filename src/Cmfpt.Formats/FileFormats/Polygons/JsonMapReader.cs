using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Cmfpt.Formats;

/// <summary>Reads the features of a GeoJSON file, or of one object in a TopoJSON file.</summary>
internal static class JsonMapReader
{
    private static readonly JsonSerializerOptions GeoJson = new()
    {
        Converters = { new GeoJsonConverterFactory(new GeometryFactory()) },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    public static List<Geometry> Read(RawGraph map, ReadOptions options) =>
        JsonFile.Read(
            map.File,
            options.GraphTable.Encoding,
            map.Format == GraphFormat.TopoJson ? "TopoJSON file" : "GeoJSON file",
            root =>
            {
                if (root.Member("objects").ValueKind != JsonValueKind.Object)
                {
                    map.Notes.Add("GeoJSON");
                    return Features(map, root.Member("features"), feature =>
                        feature.Member("geometry") is { ValueKind: JsonValueKind.Object } geometry
                            ? geometry.Deserialize<Geometry>(GeoJson)!
                            : Polygon.Empty
                    );
                }

                JsonProperty layer = PolygonFiles.Layer(
                    map.File,
                    [.. root.Member("objects").EnumerateObject()],
                    member => member.Name,
                    options.Layer
                );
                map.Notes.Add($"TopoJSON (object {Phrases.Quote(layer.Name)})");
                var topology = new Topology(root);
                map.Arcs = topology.ArcsUsed;
                return Features(map, layer.Value.Member("geometries"), topology.Outline);
            }
        );

    private static List<Geometry> Features(RawGraph map, JsonElement features, Func<JsonElement, Geometry> outline)
    {
        if (features.ValueKind != JsonValueKind.Array)
        {
            throw map.File.Error("it holds no collection of features. Export the whole layer of areas.");
        }

        List<Geometry> outlines = [];
        foreach (JsonElement feature in features.EnumerateArray())
        {
            map.File.Cancellation.ThrowIfCancellationRequested();
            JsonElement properties = feature.Member("properties");
            if (feature.Member("id") is { ValueKind: not JsonValueKind.Undefined } id)
            {
                map.Attributes[properties.Has("id") ? "feature id" : "id", outlines.Count] = Cells.Text(id);
            }

            map.Attributes.Add(properties, outlines.Count);
            outlines.Add(outline(feature));
        }

        return outlines;
    }
}
