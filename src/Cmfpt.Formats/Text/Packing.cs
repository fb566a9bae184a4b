using System.Buffers.Binary;
using System.IO.Compression;

namespace Cmfpt.Formats;

/// <summary>Gzip and zip, with limits on the unpacked size.</summary>
internal static class Packing
{
    private const int SmallestGzip = 20;

    public static Stream Gunzip(InputFile file, Func<Stream> open)
    {
        Stream packed = open();
        return Inflate(packed, file, Limit(packed.Length), size => CheckEnd(file, open, size));
    }

    /// <summary>
    /// Unpacks a file that starts out far denser than data does, to refuse it before any slow parsing.
    /// </summary>
    public static void CheckSize(InputFile file, Func<Stream> open)
    {
        const int Probe = 8 << 20,
            SuspectRatio = 50,
            DeflateRatio = 1032;
        using Stream packed = open();
        if (packed.Length * DeflateRatio > Limit(packed.Length))
        {
            using GuardedStream unpacked = Inflate(packed, file, Limit(packed.Length));
            if (
                unpacked.ReadAtLeast(new byte[Probe], Probe, throwOnEndOfStream: false)
                > SuspectRatio * packed.Position
            )
            {
                unpacked.CopyTo(Stream.Null);
            }
        }
    }

    /// <summary>The files in a zip archive, without folders and the hidden files that macOS adds.</summary>
    public static List<InputFile> Members(InputFile archive)
    {
        byte[] bytes = archive.ReadAll();
        using ZipArchive zip = archive.Parse("zip archive", () => new ZipArchive(new MemoryStream(bytes)));
        ZipArchiveEntry[] entries = archive.Parse("zip archive", () => zip.Entries.ToArray());
        if (entries.Sum(entry => (double)entry.Length) > Limit(bytes.Length))
        {
            throw archive.Error(
                $"it unpacks to more than {Limit(bytes.Length) >> 20:N0} MiB, the limit for an archive of its size."
            );
        }

        List<InputFile> members = [];
        foreach (var (index, entry) in entries.Index().Where(pair => pair.Item.Name is [not '.', ..]))
        {
            byte[]? content = null;
            members.Add(archive.Part($"{archive.Name}/{entry.FullName}", Open, Find));

            Stream Open() =>
                new MemoryStream(content ??= archive.Parse("zip archive", () => Unzip(archive, bytes, index)));
        }

        return members;

        InputFile? Find(string name) =>
            members.Find(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    public static long Limit(long packedBytes) =>
        Math.Clamp(packedBytes * Limits.Ratio, Limits.RatioAppliesFrom, Limits.UnpackedBytes);

    private static GuardedStream Inflate(Stream packed, InputFile file, long limit, Action<long>? atEnd = null) =>
        new(new GZipStream(packed, CompressionMode.Decompress), file, limit, atEnd);

    private static byte[] Unzip(InputFile archive, byte[] bytes, int index)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        ZipArchiveEntry entry = zip.Entries[index];
        using var stream = new GuardedStream(entry.Open(), archive, entry.Length);
        byte[] content = archive.ReadAll(stream, Math.Min(entry.Length, bytes.Length));
        return content.Length == entry.Length ? content : throw new InvalidDataException("A member is cut short.");
    }

    // GZipStream takes a file that was cut short for a whole one. The last four bytes of a whole one hold its size,
    // unless it has several members; then it is whole if one more member can be read after it.
    private static void CheckEnd(InputFile file, Func<Stream> open, long size)
    {
        using Stream packed = open();
        Span<byte> trailer = stackalloc byte[4];
        packed.Position = Math.Max(0, packed.Length - trailer.Length);
        if (
            packed.Length >= SmallestGzip
            && packed.Read(trailer) == trailer.Length
            && BinaryPrimitives.ReadUInt32LittleEndian(trailer) == (uint)size
        )
        {
            return;
        }

        const int Extra = 54_321;
        using var extended = new MemoryStream();
        packed.Position = 0;
        packed.CopyTo(extended);
        using (var member = new GZipStream(extended, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(new byte[Extra]);
        }

        extended.Position = 0;
        using GuardedStream again = Inflate(extended, file, long.MaxValue);
        again.CopyTo(Stream.Null);
        if (again.Position != size + Extra)
        {
            throw file.Error("it is damaged: the gzip data ends early. Fetch or write it again.");
        }
    }
}
