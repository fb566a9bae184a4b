using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Cmfpt.Formats;

/// <summary>Outlines in the well-known binary form, as GeoPackage and GeoParquet hold them.</summary>
internal static class Wkb
{
    public static Geometry Outline(InputFile file, ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            return Polygon.Empty;
        }

        // Only polygons go to the library, which would follow collections to any depth.
        int type =
            bytes[0] == 0
                ? BinaryPrimitives.ReadInt32BigEndian(bytes[1..])
                : BinaryPrimitives.ReadInt32LittleEndian(bytes[1..]);
        return (type & 0xFFFF) % 1000 is 3 or 6
            ? new WKBReader { IsStrict = false }.Read(bytes.ToArray())
            : throw file.Error(
                "it holds points, lines or curves, and only polygons have neighbours. Give a layer of areas."
            );
    }
}
