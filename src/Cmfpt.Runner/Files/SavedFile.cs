using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>The envelope of all saved work. It is written and read in one pass, at any size.</summary>
/// <remarks>
/// A file is 8 bytes that name its kind, the format version, the release that began the work, the content, and the
/// SHA-256 of all that. Integers are 32 bits, little-endian. A list begins with its count. Text is UTF-8 after its
/// length, which is written seven bits to a byte. Files before version 3 name no release, and a system of version 1
/// gives its version in one byte.
/// </remarks>
internal sealed class SavedFile(string kind)
{
    private const int Version = 3;
    private const int BufferSize = 1 << 16;

    /// <summary>The only release that wrote versions 1 and 2.</summary>
    private const string FirstRelease = "0.1.0";

    /// <summary>Strict, so that a damaged length cannot make text of all the numbers that follow it.</summary>
    private static readonly UTF8Encoding Text = new(false, throwOnInvalidBytes: true);

    private readonly byte[] signature = Text.GetBytes(kind);

    /// <summary>Of a checkpoint or a shard.</summary>
    public static SavedFile OfRun { get; } = new("CMFPTRUN");

    /// <summary>Of one system of a study.</summary>
    public static SavedFile OfSystem { get; } = new("CMFPTSYS");

    /// <summary>Whether a file begins as one of this kind does. It may be anyone's, and need not be readable.</summary>
    public bool IsAt(FileInfo file)
    {
        try
        {
            // A pipe has no length, and opening it would wait for a writer.
            using var reader = new BinaryReader(file.Length > 0 ? BusyFiles.OpenRead(file.FullName) : Stream.Null);
            return signature.SequenceEqual(reader.ReadBytes(signature.Length));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public void Write(Stream stream, string release, Action<BinaryWriter> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var hashed = new HashingStream(stream, hash.AppendData);
        using (var writer = new BinaryWriter(new BufferedStream(hashed, BufferSize)))
        {
            writer.Write(signature);
            writer.Write(Version);
            writer.Write(release);
            content(writer);
        }

        stream.Write(hash.GetHashAndReset());
    }

    /// <param name="path">The file.</param>
    /// <param name="content">
    /// Reads the content, given the format version and the release. The checksum comes last, so it may trust no length.
    /// </param>
    /// <exception cref="InvalidStateException">It is damaged or too new. The message does not name it.</exception>
    public T Read<T>(string path, Func<BinaryReader, int, string, T> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using FileStream opened = BusyFiles.OpenRead(path);
        using var file = new HashedFile(opened, hash);
        using var reader = new BinaryReader(new BufferedStream(file, BufferSize), Text);
        int version = ReadVersion(reader);
        try
        {
            return content(reader, version, version < 3 ? FirstRelease : reader.ReadString());
        }
        catch (Exception error) when (error is JsonException or EndOfStreamException)
        {
            throw new InvalidStateException($"It is of a format that cmfpt {Release.Version} does not know.", error);
        }
        finally
        {
            // Whatever damage has made the content return or throw, the damage is what is reported.
            file.Verify();
        }
    }

    public static List<T> ReadList<T>(BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }

    public static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    private int ReadVersion(BinaryReader reader)
    {
        byte[] head = reader.ReadBytes(signature.Length + 1);
        if (head.Length <= signature.Length || !head.StartsWith(signature))
        {
            throw new InvalidStateException("It is damaged, or not a file of cmfpt's.");
        }

        int version = head[^1];
        _ = reader.ReadBytes(this == OfSystem && version == 1 ? 0 : sizeof(int) - 1);
        return version <= Version
            ? version
            : throw new InvalidStateException(
                $"It has format version {version}, newer than the {Version} that cmfpt {Release.Version} reads. Use "
                    + "the release that wrote it."
            );
    }

    /// <summary>A file that seems to end before its checksum, and is hashed as it is read.</summary>
    private sealed class HashedFile(FileStream file, IncrementalHash hash)
        : FileStream(file.SafeFileHandle, FileAccess.Read, bufferSize: 0)
    {
        private readonly long end = file.Length - SHA256.HashSizeInBytes;

        // FileStream sends reads of spans here too, which is all that BufferedStream asks of it.
        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, (int)Math.Clamp(end - Position, 0, count));
            hash.AppendData(buffer, offset, read);
            return read;
        }

        public void Verify()
        {
            byte[] rest = new byte[BufferSize];
            while (Read(rest, 0, rest.Length) > 0) { }

            if (!rest.AsSpan(0, base.Read(rest, 0, rest.Length)).SequenceEqual(hash.GetHashAndReset()))
            {
                throw new InvalidStateException("It is damaged: its checksum does not match.");
            }
        }
    }
}
