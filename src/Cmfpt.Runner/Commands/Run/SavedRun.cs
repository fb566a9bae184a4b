using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Cmfpt.Solvers;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Cmfpt.Runner;

/// <summary>
/// A checkpoint or a shard: all that is needed to go on, or to write the outputs without the input files.
/// </summary>
/// <remarks>
/// The file is the 8 bytes CMFPTRUN, the format version, the description as JSON, the lists of ids, of outlines (WKB)
/// and of states, and the SHA-256 of all that. Integers are 32 bits, little-endian. A list begins with its count and
/// bytes with their length. Text is UTF-8 after its length, which is written seven bits to a byte. Versions 1
/// and 2 differ only in their states, which carry a version of their own.
/// </remarks>
/// <param name="Description">The run.</param>
/// <param name="States">One for each of its methods that has been begun.</param>
internal sealed record SavedRun(RunDescription Description, IReadOnlyList<AnalysisState> States)
{
    private const int FormatVersion = 2;
    private const int BufferSize = 1 << 16;

    public bool IsComplete => States.Count == Description.Methods.Count && States.All(state => state.IsComplete);

    public long Samples => States.Sum(state => state.CompletedSamples);

    private static ReadOnlySpan<byte> Magic => "CMFPTRUN"u8;

    /// <summary>A hash of the ids, and of the nodes that were kept.</summary>
    public static string Fingerprint(IReadOnlyList<string> ids, IReadOnlyList<int> kept)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', ids)));
        hash.AppendData(MemoryMarshal.AsBytes<int>([.. kept]));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Whether a file begins as a saved run does, whatever its name.</summary>
    public static bool IsAt(string path)
    {
        using var reader = new BinaryReader(BusyFiles.OpenRead(path));
        return Magic.SequenceEqual(reader.ReadBytes(Magic.Length));
    }

    /// <exception cref="InvalidStateException">The file is damaged or too new. The message does not name it.</exception>
    public static SavedRun Read(string path)
    {
        using FileStream file = BusyFiles.OpenRead(path, BufferSize);
        using var reader = new BinaryReader(file);
        try
        {
            if (!Magic.StartsWith(reader.ReadBytes(Magic.Length)))
            {
                throw new InvalidStateException("It is damaged, or not a file of cmfpt's.");
            }

            if (reader.ReadInt32() is > FormatVersion and var version)
            {
                throw new InvalidStateException(
                    $"It has format version {version}, newer than the {FormatVersion} that cmfpt {Release.Version} "
                        + "reads. "
                        + "Use the release that wrote it."
                );
            }

            long body = file.Position;
            VerifyChecksum(file);
            file.Position = body;
            RunDescription description = JsonSerializer.Deserialize(
                reader.ReadString(),
                RunDescriptionJson.Default.RunDescription
            )!;
            string[] ids = ReadList(reader, reader.ReadString);
            Geometry[] outlines = ReadList(reader, () => new WKBReader().Read(ReadBytes(reader)));
            AnalysisState[] states = ReadList(reader, () => AnalysisState.FromBytes(ReadBytes(reader)));
            return new(description with { Ids = ids, Geometries = outlines.Length > 0 ? outlines : null }, states);
        }
        catch (EndOfStreamException exception)
        {
            throw new InvalidStateException("It is damaged: it ends too soon.", exception);
        }
        catch (JsonException exception)
        {
            throw new InvalidStateException(
                $"It is of a format that cmfpt {Release.Version} does not know.",
                exception
            );
        }
    }

    public void Write(Stream stream)
    {
        using var hash = SHA256.Create();
        var hashed = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true);
        using (var writer = new BinaryWriter(new BufferedStream(hashed, BufferSize)))
        {
            writer.Write(Magic);
            writer.Write(FormatVersion);
            writer.Write(JsonSerializer.Serialize(Description, RunDescriptionJson.Default.RunDescription));
            WriteList(writer, Description.Ids, writer.Write);
            WriteList(writer, Description.Geometries ?? [], outline => WriteBytes(writer, outline.AsBinary()));
            WriteList(writer, States, state =>
            {
                writer.Write(checked((int)state.WriteTo(Stream.Null)));
                state.WriteTo(writer.BaseStream);
            });
        }

        stream.Write(hash.Hash);
    }

    private static void VerifyChecksum(FileStream file)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[BufferSize];
        file.Position = 0;
        for (long left = file.Length - SHA256.HashSizeInBytes; left > 0; left -= BufferSize)
        {
            Span<byte> piece = buffer.AsSpan(0, (int)Math.Min(left, BufferSize));
            file.ReadExactly(piece);
            hash.AppendData(piece);
        }

        Span<byte> stored = buffer.AsSpan(0, SHA256.HashSizeInBytes);
        file.ReadExactly(stored);
        if (!stored.SequenceEqual(hash.GetHashAndReset()))
        {
            throw new InvalidStateException("It is damaged: its checksum does not match.");
        }
    }

    private static T[] ReadList<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];

    private static byte[] ReadBytes(BinaryReader reader) => reader.ReadBytes(reader.ReadInt32());

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    private static void WriteBytes(BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }
}
