using System.Text.Json;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>
/// Reads the polygons of a GeoParquet file, stored as well-known binary or as GeoArrow's nested lists.
/// </summary>
internal static class GeoParquetReader
{
    public static bool Fits(InputFile file) => new ParquetFile(file).Metadata("geo").ValueKind == JsonValueKind.Object;

    public static List<Geometry> Read(RawGraph map) =>
        map.File.Parse(
            "GeoParquet file",
            () =>
            {
                var parquet = new ParquetFile(map.File);
                JsonElement geo = parquet.Metadata("geo");
                string column = Cells.Text(geo.Member("primary_column"));
                map.Attributes = AttributeTable.Of(parquet.Rows());
                map.Notes.Add("GeoParquet");
                return Cells.Text(geo.Member("columns").Member(column).Member("encoding")).ToLowerInvariant() switch
                {
                    "wkb" =>
                    [
                        .. parquet
                            .Values(column)
                            .Select(one => Wkb.Outline(map.File, ((ReadOnlyMemory<byte>?)one.Value ?? default).Span)),
                    ],
                    "polygon" => Nested(parquet, column, ringLevel: 1),
                    "multipolygon" => Nested(parquet, column, ringLevel: 2),
                    _ => throw map.File.Error(
                        "it holds no polygons, and only those have neighbours. Give a layer of areas."
                    ),
                };
            }
        );

    /// <summary>
    /// A point of level 0 starts an area, one below the rings' level a polygon, and one of that level a ring.
    /// </summary>
    private static List<Geometry> Nested(ParquetFile parquet, string column, int ringLevel)
    {
        List<List<List<List<Coordinate>>>> areas = [];
        foreach (var ((x, level), (y, _)) in parquet.Values(column, "x").Zip(parquet.Values(column, "y")))
        {
            areas.AddRange(level == 0 ? [[]] : []);
            if (x is not null)
            {
                areas[^1].AddRange(level < ringLevel ? [[]] : []);
                areas[^1][^1].AddRange(level <= ringLevel ? [[]] : []);
                areas[^1][^1][^1].Add(new((double)x, (double)y!));
            }
        }

        return areas.ConvertAll<Geometry>(area => new MultiPolygon([
            .. area.Select(rings => new Polygon(Ring(rings[0]), [.. rings.Skip(1).Select(Ring)])),
        ]));

        static LinearRing Ring(List<Coordinate> points) => new([.. points]);
    }
}
