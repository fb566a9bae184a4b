using System.Buffers.Binary;
using Cmfpt.Solvers;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>Reads the outlines of a .shp file and the attributes in the .dbf beside it.</summary>
internal static class ShapefileReader
{
    private const int HeaderLength = 100;

    public static List<Geometry> Read(RawGraph map, ReadOptions options, bool isTable)
    {
        InputFile shp =
            map.File.IsZip ? Member(map.File, options.Layer, isTable)
            : map.File.Extension == ".shx" ? map.File.Sibling(".shp") ?? map.File
            : map.File;
        InputFile dbf = shp.Sibling(".dbf")
            ?? throw shp.Error(
                "the .dbf file with its ids is missing. Keep the two in one folder, with the same name."
            );
        List<Geometry> shapes = shp.Parse("shapefile", () => Shapes(shp));
        List<Row?> records = DbfTable.Records(dbf, options.GraphTable.Encoding);
        if (records.Count - 1 != shapes.Count)
        {
            throw shp.Error(
                $"it has {Wording.Count(shapes.Count, "shape")}, but {dbf.Name} has "
                    + $"{Wording.Count(records.Count - 1, "record")}. Export both again."
            );
        }

        map.Attributes = AttributeTable.Of(records.OfType<Row>());
        map.Notes.Add("shapefile");
        map.Crs = shp.Sibling(".prj")?.HeadText;
        return [.. shapes.Where((_, index) => records[index + 1] is not null)];
    }

    private static InputFile Member(InputFile zip, string? asked, bool isTable)
    {
        // Layers are called by their stems, and by their folders too where the stems are alike.
        List<InputFile> layers = zip.Members.FindAll(member => member.Extension == ".shp");
        bool areAlike = layers.DistinctBy(Stem).Count() < layers.Count;
        InputFile shp = PolygonFiles.Layer(zip, layers, one => areAlike ? Inner(one) : Stem(one), asked, isTable);
        foreach (InputFile other in zip.Members)
        {
            bool isMap = other.Extension is ".gpkg" or ".geojson" or ".topojson" or ".parquet" or ".zip";
            if (isMap || !layers.Exists(one => other.Name.StartsWith(one.Name[..^3], StringComparison.Ordinal)))
            {
                Notice? wayOut = isMap ? (Notice)"If it is the map you mean, unpack it." : null;
                zip.PassOver(Phrases.Quote(Inner(other)), "which is no part of a shapefile", wayOut);
            }
        }

        return shp;

        string Inner(InputFile member) => member.Name[(zip.Name.Length + 1)..];
        static string Stem(InputFile member) => Path.GetFileNameWithoutExtension(member.Name);
    }

    private static List<Geometry> Shapes(InputFile file)
    {
        const int RecordHeader = 8;
        byte[] bytes = file.ReadAll();
        long end = bytes.Length < HeaderLength ? long.MaxValue : Length(24);
        List<Geometry> shapes = [];
        for (long at = HeaderLength, next; at != end; at = next)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            long start = end <= bytes.Length && at + RecordHeader < end ? at + RecordHeader : throw Damaged(file);
            next = start + Length((int)at + 4);
            shapes.Add(next <= end ? Shape(file, bytes[(int)start..(int)next]) : throw Damaged(file));
        }

        return shapes;

        long Length(int at) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at));
    }

    /// <summary>A type, a box, the numbers of rings and of points, where each ring starts, and the points.</summary>
    private static Geometry Shape(InputFile file, byte[] record)
    {
        const int StartsAt = 44;

        // A multipoint has a box and a count before its points. Types 11 and 18 have heights.
        if (Word(0) is 1 or 11 or 21 || (Word(0) is 8 or 18 or 28 && Word(36) == 1))
        {
            int at = Word(0) % 10 == 1 ? 4 : 40;
            double z = Word(0) is 11 or 18 ? Number(at == 4 ? 20 : 72) : double.NaN;
            return Outlines.At(Number(at), Number(at + 8), z);
        }

        if (Word(0) is not (5 or 15 or 25) and var type)
        {
            return type is > 0 and <= 31 ? Outlines.Stray(true) : type == 0 ? Polygon.Empty : throw Damaged(file);
        }

        long count = Word(36),
            first = StartsAt + (4 * count);
        long[] starts = first + (16 * Word(40)) <= record.Length
            ? [.. Enumerable.Range(0, (int)count).Select(ring => Word(StartsAt + (4 * ring))), Word(40)]
            : throw Damaged(file);

        // A shell runs clockwise, and a hole belongs to the last shell around it.
        List<List<LinearRing>> areas = [];
        foreach (var (start, end) in starts.Zip(starts.Skip(1)).Where(ring => ring.First != ring.Second))
        {
            LinearRing ring = start < end && end <= starts[^1]
                ? Outlines.Ring(Enumerable.Range((int)start, (int)(end - start)).Select(Corner))
                : throw Damaged(file);
            List<LinearRing>? around = !ring.IsCCW ? null : areas.FindLast(area =>
                area[0].EnvelopeInternal.Covers(ring.EnvelopeInternal)
                && ring.Coordinates.Take(2).All(point => PointLocation.IsInRing(point, area[0].Coordinates))
            );
            around?.Add(ring);
            areas.AddRange(around is null ? [[ring]] : []);
        }

        return Outlines.Together(file, areas.Select(rings => new Polygon(rings[0], [.. rings.Skip(1)])));

        long Word(int at) => BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(at));
        double Number(long at) => BinaryPrimitives.ReadDoubleLittleEndian(record.AsSpan((int)at));
        Coordinate Corner(int point) => new(Number(first + (16L * point)), Number(first + (16L * point) + 8));
    }

    private static InvalidInputException Damaged(InputFile file) =>
        file.Error("it is cut short or damaged: its records do not have the lengths that it declares. Fetch it again.");
}
