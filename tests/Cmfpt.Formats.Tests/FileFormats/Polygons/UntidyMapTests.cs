using System.Buffers.Binary;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Cmfpt.Formats.Tests;

public sealed class UntidyMapTests : ReaderTest
{
    private static readonly double[] Square = [1, 0, 2, 0, 2, 1, 1, 1, 1, 0];

    public static TheoryData<byte[]> Squares =>
        [
            Shape(3, Points(Square[..^2])),
            Shape(3003, Points(Square, spare: 2)),
            Shape(2006, Shape(2003, Points(Square, spare: 1)), Shape(3)),
            [1, .. Word(0xA000_0003), .. Word(4326), .. Word(1), .. Points(Square, spare: 1)],
            new WKBWriter(ByteOrder.BigEndian).Write(Box(1, 0, 2, 1)),
            Shape(7, Line(2, 2, 0, 3, 0), Shape(7, Shape(3, Points(Square)))),
            Shape(12, Shape(10, Shape(9, Line(8, 1, 0, 1.5, 0, 2, 0), Line(2, Square[2..])))),
        ];

    [Theory]
    [MemberData(nameof(Squares))]
    public void A_square_is_the_same_area_in_every_binary_form(byte[] square)
    {
        NetworkData data = NetworkReader.Read(Package(square));

        Assert.Equal(("a-b", 1.0), (Edges(data), data.Geometries![1].Area));
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void Shapes_that_are_no_areas_are_warned_of_or_refused()
    {
        Warned(NetworkReader.Read(Package(Shape(3, Points(Square)), Shape(7))), "1 area without an outline");
        Warned(NetworkReader.Read(Package(Shape(3, Points(Square)), Line(2, 2, 0, 3, 0))), "points or lines");
        Refused(() => NetworkReader.Read(Package(Shape(10, Line(8, 1, 0, 2, 0, 1, 0)))), "CONVERT_TO_LINEAR");
        byte[] nested = Enumerable.Range(0, 100).Aggregate(Shape(7), (inner, _) => Shape(7, inner));
        Refused(() => NetworkReader.Read(Package(nested)), "nest too deeply");
    }

    [Fact]
    public void Every_layer_of_a_package_is_accounted_for()
    {
        string path = Package(Shape(3, Points(Square)));
        Execute(path, "CREATE TABLE census (id); INSERT INTO gpkg_contents VALUES ('census', 'attributes')");
        Assert.Contains(NetworkReader.Read(path).Choices, choice => choice.Taken == "layer \"census\"");

        Execute(
            path,
            "CREATE VIEW north AS SELECT * FROM areas; INSERT INTO gpkg_contents VALUES ('north', 'features');"
                + "INSERT INTO gpkg_geometry_columns VALUES ('north', 'geom', 'POLYGON')"
        );
        Refused(() => NetworkReader.Read(path), "areas, north");
        Refused(() => NetworkReader.Read(path, new() { Layer = "north" }), "is a view");
    }

    [Fact]
    public void A_float_in_a_package_stays_at_its_threshold()
    {
        string path = Package(Shape(3, Points(Square)));
        Execute(path, "UPDATE areas SET share = iif(id = 'a', 0.5, 0.699999988079071)");
        ReadOptions cut = new() { ClassColumn = "share", Thresholds = [0.7], ClassNames = ["low", "high"] };

        Assert.Equal("a=low b=high", Classes(NetworkReader.Read(path, cut)));
    }

    [Theory]
    [InlineData("""{"type":"GeometryCollection","geometries":[]}""", "without an outline")]
    [InlineData("""{"type":"MultiPolygon","coordinates":[[]]}""", "without an outline")]
    [InlineData("""{"type":"Point","coordinates":[1,1]}""", "points or lines")]
    [InlineData("""{"type":"GeometryCollection","geometries":[{"type":"LineString","arcs":[0]}]}""", "points or lines")]
    public void A_json_shape_that_is_no_area_joins_nothing(string shape, string warning)
    {
        string feature = $$"""{"properties":{"code":"d"},"geometry":{{shape}}}""",
            geo = $"{Samples.GeoJson(Samples.Squares)[..^2]},{feature}]}}",
            topo = Samples.TopoJson.Replace("[[3]]}", $"[[3]]}},{shape[..^1]},\"id\":\"d\"}}", StringComparison.Ordinal);
        foreach (NetworkData data in (NetworkData[])[Read(geo), Read(topo)])
        {
            Assert.Equal("a-b b-c", Edges(data));
            Warned(data, warning);
        }
    }

    [Fact]
    public void A_shapefile_keeps_its_holes_and_its_parts()
    {
        Geometry[] shapes = [Box(0, 0, 3, 3).Difference(Box(1, 1, 2, 2)).Union(Box(5, 0, 6, 1)), Box(1, 1, 2, 2)];
        NetTopologySuite.IO.Esri.Shapefile.WriteAllFeatures(
            shapes.Select((shape, row) => new Feature(shape, new AttributesTable { { "ID", row } })),
            Folder.PathOf("map.shp")
        );

        Assert.All(
            shapes.Zip(NetworkReader.Read(Folder.PathOf("map.shp")).Geometries!),
            pair => Assert.True(pair.First.EqualsTopologically(pair.Second))
        );
    }

    [Fact]
    public void Deleted_records_and_other_maps_in_an_archive_are_warned_of()
    {
        string shp = Samples.Shapefile(Folder);
        byte[] dbf = File.ReadAllBytes(Folder.PathOf("map.dbf"));
        dbf[BinaryPrimitives.ReadUInt16LittleEndian(dbf.AsSpan(8))] = (byte)'*';
        NetworkData data = Read(
            Samples.Zip([("map.shp", File.ReadAllBytes(shp)), ("map.dbf", dbf), ("map.geojson", "{}"u8.ToArray())]),
            name: "map.zip"
        );

        Assert.Equal("a-b", Edges(data));
        Warned(data, "1 record, marked as deleted");
        Warned(data, "\"map.geojson\", which is no part of a shapefile");
    }

    [Theory]
    [InlineData(1e-9, 0, Contiguity.Rook, true)]
    [InlineData(-1e-9, 0.3, Contiguity.Rook, true)]
    [InlineData(1e-3, 0.3, Contiguity.Queen, true)]
    [InlineData(1e-7, 1, Contiguity.Queen, true)]
    [InlineData(1e-7, 1, Contiguity.Rook, false)]
    [InlineData(0.05, 0, Contiguity.Queen, false)]
    public void Only_a_hairline_that_parts_neighbours_is_warned_of(double gap, double rise, Contiguity rule, bool warns)
    {
        string map = Samples.GeoJson(("a", 0, 0, 1, 1), ("b", 1, 0, 2, 1), ("c", 2 + gap, rise, 3, rise + 1));
        NetworkData data = Read(map, new() { Contiguity = rule });

        Assert.Equal(warns, data.Warnings.Any(warning => warning.Contains("hairline", StringComparison.Ordinal)));
    }

    private static Geometry Box(double left, double bottom, double right, double top) =>
        new GeometryFactory().ToGeometry(new Envelope(left, right, bottom, top));

    private static byte[] Word(long number) => BitConverter.GetBytes((uint)number);

    private static byte[] Shape(int type, params byte[][] parts) =>
        [1, .. Word(type), .. Word(parts.Length), .. parts.SelectMany(part => part)];

    private static byte[] Line(int type, params double[] points) => [1, .. Word(type), .. Points(points)];

    private static byte[] Points(double[] points, int spare = 0) =>
        [
            .. Word(points.Length / 2),
            .. points.Chunk(2).SelectMany(point => point.Concat(new double[spare])).SelectMany(BitConverter.GetBytes),
        ];

    private static void Execute(string path, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    /// <summary>A package whose area a is the unit square, and whose areas b and so on have these shapes.</summary>
    private string Package(params byte[][] shapes)
    {
        string path = Folder.Write("map.gpkg", Array.Empty<byte>());
        IEnumerable<string> rows = shapes
            .Prepend(Box(0, 0, 1, 1).AsBinary())
            .Select((shape, row) => $"('{(char)('a' + row)}', x'4750000100000000{Convert.ToHexString(shape)}', 0)");
        Execute(
            path,
            $"""
            CREATE TABLE gpkg_contents AS SELECT 'areas' table_name, 'features' data_type;
            CREATE TABLE gpkg_geometry_columns AS
                SELECT 'areas' table_name, 'geom' column_name, 'GEOMETRY' geometry_type_name;
            CREATE TABLE areas (id, geom, share FLOAT);
            INSERT INTO areas VALUES {string.Join(',', rows)}
            """
        );
        return path;
    }
}
