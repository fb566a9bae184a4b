using NetTopologySuite.Geometries;
using static Cmfpt.Formats.ParquetFile;

namespace Cmfpt.Formats;

/// <summary>
/// Reads the polygons of a GeoParquet file, stored as well-known binary or as GeoArrow's nested lists.
/// </summary>
internal static class GeoParquetReader
{
    public static bool Fits(InputFile file) => new ParquetFile(file).Shapes.Any();

    public static List<Geometry> Read(RawGraph map, string? asked) =>
        Parse(map.File, () =>
        {
            var parquet = new ParquetFile(map.File);
            string primary = Cells.Text(parquet.Metadata("geo").Member("primary_column"));
            string column = PolygonFiles.Layer(map.File, [.. parquet.Shapes], name => name, asked, whyNot: name =>
                primary.Length > 0 && name != primary ? "which is not the primary column of shapes" : null
            );
            map.Attributes = AttributeTable.Of(parquet.Table(ofNodes: false).AllRows());
            map.Notes.Add("GeoParquet");
            var about = parquet.Metadata("geo").Member("columns").Member(column);
            string encoding = Cells.Text(about.Member("encoding"));
            map.Crs = about.Has("crs") ? Cells.Text(about.Member("crs")) : RawGraph.DegreesByDefault;
            ParquetColumn[] parts = [.. parquet.Columns[column]];
            IEnumerable<Geometry> outlines = encoding.ToLowerInvariant().Split('.')[^1] switch
            {
                _ when parts.Length == 0 => throw new InvalidDataException("It lacks its column of shapes"),
                "wkb" or "" => parts[0].Values().Select(one => Wkb.Outline(map.File, (byte[]?)one.Value)),
                "polygon" => Split(Points(parts), 0).Select(area => Area(area, 1)),
                "multipolygon" => Split(Points(parts), 0)
                    .Select(area => Outlines.Together(map.File, Split(area, 1).Select(piece => Area(piece, 2)))),
                "point" or "multipoint" => Split(Points(parts), 0).Select(shape =>
                    shape is [(Coordinate only, _)] ? Outlines.At(only.X, only.Y) : Outlines.Stray(shape.Count > 1)
                ),
                "linestring" or "multilinestring" =>
                    Split(parts[0].Values(), 0).Select(shape => Outlines.Stray(shape[0].Value is not null)),
                _ => throw map.File.Error(
                    $"its shapes have the encoding {Phrases.Quote(encoding)}, which is not read. Export it with WKB."
                ),
            };
            return outlines.ToList() is var all && all.Count == parquet.Reader.FileMetaData.NumRows
                ? all
                : throw new InvalidDataException("Its shapes and its rows differ in number");
        });

    /// <summary>Areas without ids go by their numbers from 1, or by an index that pandas did not name.</summary>
    public static void OfferIndex(RawGraph map)
    {
        foreach (var (area, number) in new ParquetFile(map.File).Range().Numbers.Take(map.Nodes.Count).Index())
        {
            (map.Attributes["index", area], map.IdKind) = (number, IdKind.Numbered);
        }
    }

    private static Polygon Area(List<(object? Value, int Repetition)> points, int ringDepth) =>
        Outlines.Area(Split(points, ringDepth).Select(ring => ring.Select(one => one.Value).OfType<Coordinate>()));

    /// <summary>The coordinates lie in a part each, or together in an innermost list for each point.</summary>
    private static IEnumerable<(object? Value, int Repetition)> Points(ParquetColumn[] parts) =>
        (
            parts is [var both]
                ? Split(both.Values(), both.Depth - 1).Select(point => (point[0], point.ElementAtOrDefault(1)))
                : parts[0].Values().Zip(parts[1].Values())
        ).Select(point =>
            (point is ((double x, _), (double y, _)) ? (object)new Coordinate(x, y) : null, point.Item1.Repetition)
        );
}
