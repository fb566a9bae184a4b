using System.Buffers.Binary;
using System.IO.Compression;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Gzip and zip, with limits on the unpacked size.</summary>
internal static class Packing
{
    private const int SmallestGzip = 20,
        DeflateRatio = 1032;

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
            SuspectRatio = 50;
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
        var entries = archive.Parse("zip archive", () => new ZipArchive(new MemoryStream(bytes)).Entries);
        if (entries.Sum(entry => (double)entry.Length) > Limit(bytes.Length))
        {
            throw PastLimit(archive, Limit(bytes.Length), "Unpack it first, or save it without compression.");
        }

        List<InputFile> members = [];
        foreach (ZipArchiveEntry entry in entries.Where(entry => entry.Name is [not '.', ..]))
        {
            byte[]? content = null;
            members.Add(archive.Part($"{archive.Name}/{entry.FullName}", Open, Find));

            Stream Open() => new MemoryStream(content ??= archive.Parse("zip archive", Unzip));

            byte[] Unzip() => Unpack(archive, entry.Open(), entry.CompressedLength, entry.Length);
        }

        return members;

        InputFile? Find(string name) =>
            members.Find(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    public static long Limit(long packedBytes) =>
        Math.Clamp(packedBytes * Limits.Ratio, Limits.RatioAppliesFrom, Limits.UnpackedBytes);

    public static InvalidInputException PastLimit(InputFile file, long limit, string cure) =>
        file.Error($"it unpacks to more than {limit >> 20:N0} MiB, the limit for a file of its size. {cure}");

    /// <summary>Unpacks data of a declared length, which is allocated at once as far as it can be true.</summary>
    public static byte[] Unpack(InputFile file, Stream stream, long packedLength, long length)
    {
        using var guarded = new GuardedStream(stream, file, length);
        byte[] content = file.ReadAll(guarded, Math.Min(length, packedLength * DeflateRatio));
        return content.Length == length ? content : throw new InvalidDataException("A part of it is cut short");
    }

    private static GuardedStream Inflate(Stream packed, InputFile file, long limit, Action<long>? atEnd = null) =>
        new(new GZipStream(packed, CompressionMode.Decompress), file, limit, atEnd);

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
