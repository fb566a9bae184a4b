using CsCheck;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats.Tests;

public sealed class PolygonTests : ReaderTest
{
    private static readonly ReadOptions Rook = new() { Contiguity = Contiguity.Rook };

    [Fact]
    public void Each_format_gives_queen_and_rook_neighbours_and_keeps_the_outlines()
    {
        string shp = Samples.Shapefile(Folder);
        string zip = Folder.Write(
            "map.zip",
            Samples.Zip(
                Directory
                    .GetFiles(Folder.Root)
                    .Select(path => ("in/" + Path.GetFileName(path), File.ReadAllBytes(path)))
            )
        );
        foreach (
            string path in new[]
            {
                shp,
                zip,
                Folder.Write("a.json", Samples.GeoJson(Samples.Squares)),
                Folder.Write("b.json", Samples.TopoJson),
            }
        )
        {
            NetworkData queen = NetworkReader.Read(path);
            Assert.Equal(("a-b b-c", "a-b"), (Edges(queen), Edges(NetworkReader.Read(path, Rook))));
            Assert.Equal([1, 1, 1], queen.Geometries!.Select(outline => outline.Area));
            Assert.Equal(
                ["a", "b", "c"],
                queen.NodeIds.Zip(queen.Geometries!).OrderBy(pair => pair.Second.Centroid.X).Select(pair => pair.First)
            );
        }
    }

    [Fact]
    public void Neighbours_are_the_boxes_that_touch_even_without_a_shared_corner() =>
        Seeded.Sample(Gen.Int[1, 3].Array[4].Array[4], 30, widths =>
        {
            var boxes = widths
                .SelectMany(
                    (row, y) =>
                        row.Select(
                            (width, x) =>
                                ($"{y}x{x}", (double)row[..x].Sum(), (double)y, (double)row[..x].Sum() + width, y + 1.0)
                        )
                )
                .ToArray();
            foreach (ReadOptions options in new[] { new(), Rook })
            {
                NetworkData data = Read(Samples.GeoJson(boxes), options);
                Assert.All(Enumerable.Range(0, boxes.Length), node =>
                    Assert.Equal(
                        Enumerable
                            .Range(0, boxes.Length)
                            .Where(other =>
                                other != node && Touch(data.Geometries![node], data.Geometries[other], options == Rook)
                            ),
                        data.Graph.Neighbours(node).ToArray()
                    )
                );
            }
        });

    [Fact]
    public void Gaps_and_overlaps_are_reported_and_can_be_snapped()
    {
        string apart = Samples.GeoJson(("a", 0, 0, 1, 1), ("b", 1.001, 0, 2, 1));
        Refused(() => Read(apart), "ReadOptions.Snap");
        Assert.Equal("a-b", Edges(Read(apart, Rook with { Snap = 0.01 })));
        Warned(
            Read(Samples.GeoJson(("a", 0, 0, 1, 1), ("b", 1, 0, 2, 1), ("c", 1.9, 0.5, 3, 2))),
            "1 pair of polygons overlap"
        );
    }

    [Fact]
    public void Codes_are_joined_before_row_numbers_that_happen_to_match()
    {
        ReadOptions options = WithClasses("id,area,class\n1,a,A\n2,b,A\n3,c,B\n");
        Assert.Equal("a=A b=A c=B", Classes(NetworkReader.Read(Samples.Shapefile(Folder), options)));
    }

    [Fact]
    public void A_shapefile_serves_as_a_table_and_as_the_ids_of_a_matrix()
    {
        string shp = Samples.Shapefile(Folder);
        ReadOptions cut = new()
        {
            ClassColumn = "people",
            Thresholds = [21],
            ClassNames = ["few", "many"],
        };
        Assert.Equal(
            "a=many b=many c=few",
            Classes(Read("a b\nb c\n", cut with { ClassesPath = Folder.PathOf("map.dbf") }))
        );
        NetworkData data = Read(Samples.Npy(0, 2, 0, 2, 0, 1, 0, 1, 0), cut with { NodeIdsPath = shp, SortIds = true });
        Assert.Equal(
            ("a-b:2 b-c", "a=many b=many c=few", 0.5),
            (Edges(data), Classes(data), data.Geometries![0].Centroid.X)
        );
    }

    [Fact]
    public void A_map_that_cannot_be_used_says_why()
    {
        string shp = Samples.Shapefile(Folder);
        byte[] whole = File.ReadAllBytes(shp);
        const int FirstRingOffset = 100 + 8 + 44;
        File.WriteAllBytes(shp, [.. whole[..(FirstRingOffset + 3)], 0x90, .. whole[(FirstRingOffset + 4)..]]);
        Refused(() => NetworkReader.Read(shp), "damaged");
        File.WriteAllBytes(shp, whole[..^136]);
        Refused(() => NetworkReader.Read(shp), "cut short");
        File.Delete(Folder.PathOf("map.dbf"));
        Refused(() => NetworkReader.Read(shp), ".dbf");
        Refused(
            () =>
                Read("""{"features":[{"type":"Feature","geometry":{"type":"LineString","coordinates":[[1,2]]}}]}"""),
            "LineString"
        );
        string layers = Samples.TopoJson.Replace(
            "\"objects\":{",
            "\"objects\":{\"rivers\":{},",
            StringComparison.Ordinal
        );
        Refused(() => Read(layers), "ReadOptions.Layer", "rivers, areas");
        Assert.Equal("a=A b=A c=B", Classes(Read(layers, new() { Layer = "areas" })));
    }

    private static bool Touch(Geometry first, Geometry second, bool rook) =>
        rook ? first.Relate(second, "****1****") : first.Intersects(second);
}
