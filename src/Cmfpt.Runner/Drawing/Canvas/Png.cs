using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>
/// Writes a picture of up to 256 colours. OxyPlot's encoder does not compress, and a report must stay small.
/// </summary>
internal static class Png
{
    /// <summary>
    /// A picture whose pixels name things, such as nodes, each of which has one colour. Thing −1 is white.
    /// </summary>
    public static byte[] Encode(
        int width,
        int height,
        Func<int, int, int> thingAt,
        int things,
        Func<int, OxyColor> colourOf
    )
    {
        Dictionary<OxyColor, byte> palette = new() { [OxyColors.White] = 0 };
        byte[] entries = LargeArrays.Unset<byte>(things);
        (OxyColor last, byte entry) = (OxyColors.White, 0);
        for (int thing = 0; thing < things; thing++)
        {
            OxyColor colour = colourOf(thing);
            if (colour != last && !palette.TryGetValue(colour, out entry))
            {
                entry = palette[colour] = checked((byte)palette.Count);
            }

            (entries[thing], last) = (entry, colour);
        }

        using var pixels = new MemoryStream();
        using (var packer = new ZLibStream(pixels, CompressionLevel.Optimal, leaveOpen: true))
        {
            // A row begins with its filter, which stays 0: none.
            byte[] row = new byte[1 + width];
            for (int y = 0; y < height; y++)
            {
                for (int x = 0; x < width; x++)
                {
                    row[1 + x] = thingAt(x, y) is >= 0 and int thing ? entries[thing] : (byte)0;
                }

                packer.Write(row);
            }
        }

        return
        [
            0x89,
            .. "PNG\r\n\u001A\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 8, 3, 0, 0, 0]),
            .. Chunk([
                .. "PLTE"u8,
                .. palette
                    .OrderBy(entry => entry.Value)
                    .SelectMany(entry => new[] { entry.Key.R, entry.Key.G, entry.Key.B }),
            ]),
            .. Chunk([.. "IDAT"u8, .. pixels.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32.HashToUInt32(typeAndData))];

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
