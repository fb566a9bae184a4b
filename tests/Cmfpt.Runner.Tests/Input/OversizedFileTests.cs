using System.IO.Compression;
using System.Text;

namespace Cmfpt.Runner.Tests;

/// <summary>Small files that unpack to a great size, read by a process whose heap is limited.</summary>
public sealed class OversizedFileTests : IDisposable
{
    private const long PastLimit = 1_152_000_000;
    private const string Gibibyte = "0x40000000",
        Little = "0x4000000";

    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("over.csv.gz")]
    [InlineData("over.json.gz")]
    [InlineData("over.zip")]
    [InlineData("over.npz")]
    [InlineData("over.xlsx")]
    [InlineData("over.mat")]
    public void A_file_past_the_limit_is_refused_by_it(string name) =>
        Inspect(Write(name, PastLimit), Gibibyte).Refused(name, "MiB, the limit for a file of its size");

    [Fact]
    public void A_file_within_the_limit_is_read() =>
        Inspect(Write("under.npz", 8 * 9000 * 9000), Gibibyte).Refused("no edges");

    [Theory]
    [InlineData("long-text.parquet")]
    [InlineData("many-rows.parquet")]
    public void A_Parquet_file_is_refused_by_a_limit_or_the_memory(string name)
    {
        Outcome outcome = Inspect(Path.Combine(ReadingCases.Fixtures, "oversized", name), Gibibyte);

        outcome.Refused(name);
        Assert.Matches(@"\b(limit|memory|no edges)\b", outcome.Error);
    }

    [Theory]
    [InlineData("under.npz")]
    [InlineData("under.mat")]
    [InlineData("under.json.gz")]
    [InlineData("under.csv.gz")]
    public void A_lack_of_memory_is_blamed_on_neither_damage_nor_threads(string name) =>
        Inspect(Write(name, 8 * 4000 * 4000), Little).Refused(name, "the 64.0 MiB of memory");

    public void Dispose() => folder.Dispose();

    private static Outcome Inspect(string path, string heap)
    {
        Outcome outcome = Cli.RunProcess(["inspect", path], "", ("DOTNET_GCHeapHardLimit", heap));
        Assert.DoesNotMatch("Exception|--threads|valid|damaged", outcome.Error);
        return outcome;
    }

    private static void Pack(Stream packer, ReadOnlySpan<byte> head, long bytes, string filler = "\0")
    {
        using (packer)
        {
            packer.Write(head);
            byte[] block = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(filler, 64_000 / filler.Length)));
            for (long written = 0; written < bytes; written += block.Length)
            {
                packer.Write(block);
            }
        }
    }

    private static byte[] Words(params int[] words) => [.. words.SelectMany(BitConverter.GetBytes)];

    /// <summary>One edge many times over, or a square matrix of zeros.</summary>
    private string Write(string name, long bytes)
    {
        const CompressionLevel Level = CompressionLevel.Optimal;
        int size = (int)Math.Sqrt(bytes / 8);
        using var packed = new MemoryStream();
        if (Path.GetExtension(name) == ".gz")
        {
            Pack(new GZipStream(packed, Level), "source,target\n"u8, bytes, "1,2\n");
            return folder.Write(name, packed.ToArray());
        }

        if (Path.GetExtension(name) == ".mat")
        {
            byte[] head = Words(14, 48 + (int)bytes, 6, 8, 6, 0, 5, 8, size, size, 0x10001, 'A', 9, (int)bytes);
            Pack(new ZLibStream(packed, Level), head, bytes);
            byte[] data = packed.ToArray(),
                header = Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124) + "\0\u0001IM");
            return folder.Write(name, [.. header, .. Words(15, data.Length), .. data]);
        }

        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            string array = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({size}, {size}), }}".PadRight(118);
            string member = Path.GetExtension(name) == ".xlsx" ? "[Content_Types].xml" : "a.npy";
            byte[] head = Encoding.Latin1.GetBytes($"\u0093NUMPY\u0001\0v\0{array}");
            Pack(zip.CreateEntry(member, Level).Open(), head, bytes);
        }

        return folder.Write(name, packed.ToArray());
    }
}
