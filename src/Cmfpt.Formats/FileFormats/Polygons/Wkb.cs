using System.Buffers.Binary;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>
/// Outlines in the well-known binary form of ISO or PostGIS, as GeoPackage and GeoParquet hold them. NetTopologySuite
/// reads no curve types, and would follow collections to any depth.
/// </summary>
internal sealed class Wkb(InputFile file, byte[] bytes)
{
    private int at,
        ordinates;
    private bool isLittle,
        hasHeight;

    public static Geometry Outline(InputFile file, ReadOnlySpan<byte> bytes) =>
        bytes.IsEmpty ? Polygon.Empty : new Wkb(file, bytes.ToArray()).Shape(0);

    private Geometry Shape(int depth) =>
        Type(depth) switch
        {
            1 => Outlines.At(Number(), Number(), Height()),
            (2 or 8 or 9) and var line => Outlines.Stray(Curve(line, depth).Length > 0),
            3 or 17 => Outlines.Area(Many(() => Many(Corner))),
            10 => Outlines.Area(Many(() => Curve(Type(depth), depth))),
            4 or 5 or 6 or 7 or 11 or 12 or 15 or 16 => Outlines.Together(file, Many(() => Shape(depth + 1))),
            _ => throw new InvalidDataException("A shape is of no known type"),
        };

    /// <summary>A line, a string of arcs that each have three points, or a chain of those.</summary>
    private Coordinate[] Curve(uint type, int depth) =>
        type switch
        {
            2 => Many(Corner),
            8 => Many(Corner) is var points && AreStraight(points)
                ? points
                : throw file.Error(
                    "its shapes have circular arcs. Turn those into straight sides first, as with "
                        + "ogr2ogr -nlt CONVERT_TO_LINEAR."
                ),
            9 => [.. Many(() => Curve(Type(depth), depth + 1)).SelectMany(piece => piece)],
            _ => throw new InvalidDataException("A ring is of no known type"),
        };

    private static bool AreStraight(Coordinate[] arcs) =>
        Enumerable
            .Range(0, (arcs.Length - 1) / 2)
            .Select(arc => (Start: arcs[2 * arc], Middle: arcs[(2 * arc) + 1], End: arcs[(2 * arc) + 2]))
            .All(arc => Orientation.Index(arc.Start, arc.Middle, arc.End) == 0 && !arc.Start.Equals2D(arc.End));

    /// <summary>ISO adds 1000 for Z and 2000 for M. PostGIS has a high bit for each, and one for an SRID.</summary>
    private uint Type(int depth)
    {
        isLittle = depth < Limits.Depth ? Take(1)[0] != 0 : throw new InvalidDataException("Shapes nest too deeply");
        uint word = Word(),
            code = word & 0xFFFF;
        ordinates = 2 + (int)uint.PopCount((word >> 30) | (code / 1000));
        hasHeight = (word >> 31 | (code / 1000 & 1)) != 0;
        Take((word & 0x2000_0000) != 0 ? 4 : 0);
        return code % 1000;
    }

    private T[] Many<T>(Func<T> read) =>
        Word() is var count && count <= (bytes.Length - at) / 4
            ? [.. Enumerable.Range(0, (int)count).Select(_ => read())]
            : throw new InvalidDataException("A shape declares more points or parts than it holds");

    private Coordinate Corner()
    {
        ReadOnlySpan<byte> point = Take(8 * ordinates);
        return isLittle
            ? new(BinaryPrimitives.ReadDoubleLittleEndian(point), BinaryPrimitives.ReadDoubleLittleEndian(point[8..]))
            : new(BinaryPrimitives.ReadDoubleBigEndian(point), BinaryPrimitives.ReadDoubleBigEndian(point[8..]));
    }

    /// <summary>What follows the x and y of a point: its z, or NaN.</summary>
    private double Height()
    {
        double z = hasHeight ? Number() : double.NaN;
        Take(8 * (ordinates - (hasHeight ? 3 : 2)));
        return z;
    }

    private double Number() =>
        isLittle ? BinaryPrimitives.ReadDoubleLittleEndian(Take(8)) : BinaryPrimitives.ReadDoubleBigEndian(Take(8));

    private uint Word() =>
        isLittle ? BinaryPrimitives.ReadUInt32LittleEndian(Take(4)) : BinaryPrimitives.ReadUInt32BigEndian(Take(4));

    private ReadOnlySpan<byte> Take(int count) =>
        (at += count) <= bytes.Length
            ? bytes.AsSpan(at - count, count)
            : throw new InvalidDataException("A shape declares more points or parts than it holds");
}
