using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace Cmfpt.Formats;

/// <summary>Reads the outlines of a .shp file and the attributes in the .dbf beside it.</summary>
internal static class ShapefileReader
{
    private const int HeaderLength = 100;

    public static List<Geometry> Read(RawGraph map, ReadOptions options)
    {
        InputFile shp =
            map.File.IsZip
                ? PolygonFiles.Layer(
                    map.File,
                    map.File.Members.FindAll(member => member.Extension == ".shp"),
                    member => Path.GetFileNameWithoutExtension(member.Name),
                    options.Layer
                )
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
        return [.. shapes.Where((_, index) => records[index + 1] is not null)];
    }

    private static List<Geometry> Shapes(InputFile file)
    {
        byte[] bytes = file.ReadAll();
        CheckLengths(file, bytes);

        // Census outlines are often invalid in small ways that do not change who borders whom.
        using var reader = Shp.OpenRead(
            new MemoryStream(bytes),
            new() { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes }
        );
        List<Geometry> shapes = [];
        while (reader.Read())
        {
            file.Cancellation.ThrowIfCancellationRequested();
            shapes.Add(reader.Geometry);
        }

        return shapes;
    }

    /// <summary>
    /// The library trusts the lengths and counts in the file, and would allocate whatever they claim.
    /// </summary>
    private static void CheckLengths(InputFile file, ReadOnlySpan<byte> bytes)
    {
        const int RecordHeader = 8;
        if (bytes.Length >= HeaderLength && bytes[32] is not (5 or 15 or 25))
        {
            throw file.Error("it holds points or lines, and only polygons have neighbours. Give a layer of areas.");
        }

        long end = bytes.Length < HeaderLength ? long.MaxValue : 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes[24..]),
            at = HeaderLength;
        while (end <= bytes.Length && at + RecordHeader < end)
        {
            long length = 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes[(int)(at + 4)..]);
            ReadOnlySpan<byte> record = bytes[(int)(at + RecordHeader)..];
            if (length > record.Length || !IsSound(record[..(int)length], bytes[32]))
            {
                break;
            }

            at += RecordHeader + length;
        }

        if (at != end)
        {
            throw file.Error(
                "it is cut short or damaged: its records do not have the lengths that it declares. "
                    + "Fetch or export it again."
            );
        }
    }

    /// <summary>Whether a record is empty, or holds the points it declares, in rings that follow each other.</summary>
    private static bool IsSound(ReadOnlySpan<byte> record, int type)
    {
        const int PartsAt = 44;
        if (record.Length < PartsAt || Word(record, 0) != type)
        {
            return record.Length >= 4 && Word(record, 0) == 0;
        }

        long parts = Word(record, 36),
            points = Word(record, 40),
            start = 0;
        bool sound = PartsAt + (4 * parts) + (16 * points) <= record.Length;
        for (int part = 0; sound && part < parts; part++)
        {
            long next = Word(record, PartsAt + (4 * part));
            (sound, start) = (next >= start && next <= points, next);
        }

        return sound;
    }

    private static long Word(ReadOnlySpan<byte> record, int at) =>
        BinaryPrimitives.ReadUInt32LittleEndian(record[at..]);
}
