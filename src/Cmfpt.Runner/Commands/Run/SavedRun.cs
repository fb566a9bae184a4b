using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Cmfpt.Solvers;
using NetTopologySuite.IO;
using static Cmfpt.Runner.SavedFile;

namespace Cmfpt.Runner;

/// <summary>
/// A checkpoint or a shard: all that is needed to go on, or to write the outputs without the input files.
/// </summary>
/// <remarks>
/// Its <see cref="SavedFile"/> holds the description as JSON, and the lists of ids, of outlines (WKB, each after its
/// length) and of states, which carry a version of their own. Before version 3 each state followed its length too.
/// </remarks>
/// <param name="Description">The run.</param>
/// <param name="States">One for each of its analyses that has been begun.</param>
internal sealed record SavedRun(RunDescription Description, IReadOnlyList<AnalysisState> States)
{
    /// <summary>The release that began the run.</summary>
    public string BegunBy { get; init; } = Release.Version;

    public bool IsComplete => States.Count == Description.Analyses && States.All(state => state.IsComplete);

    public long Samples => States.Sum(state => state.CompletedSamples);

    /// <summary>A hash of the ids, and of the nodes that were kept.</summary>
    public static string Fingerprint(IReadOnlyList<string> ids, IReadOnlyList<int> kept)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        string before = "";
        foreach (string[] some in ids.Chunk(1 << 10))
        {
            hash.AppendData(Encoding.UTF8.GetBytes(before + string.Join('\0', some)));
            before = "\0";
        }

        hash.AppendData(MemoryMarshal.AsBytes<int>([.. kept]));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <exception cref="InvalidStateException">It is damaged or too new. The message does not name it.</exception>
    public static SavedRun Read(string path) => OfRun.Read(path, Read);

    public void Write(Stream stream) => OfRun.Write(stream, BegunBy, writer =>
        {
            writer.Write(JsonSerializer.Serialize(Description, RunDescriptionJson.Default.RunDescription));
            WriteList(writer, Description.Ids, writer.Write);
            WriteList(writer, Description.Geometries ?? [], outline =>
            {
                byte[] bytes = outline.AsBinary();
                writer.Write(bytes.Length);
                writer.Write(bytes);
            });
            WriteList(writer, States, state => state.WriteTo(writer.BaseStream));
        });

    private static SavedRun Read(BinaryReader reader, int version, string release)
    {
        var description = JsonSerializer.Deserialize(reader.ReadString(), RunDescriptionJson.Default.RunDescription)!;
        var ids = ReadList(reader, reader.ReadString);
        var outlines = ReadList(reader, () => new WKBReader().Read(ReadList(reader, reader.ReadByte).ToArray()));
        var states = ReadList(reader, () =>
        {
            _ = reader.ReadBytes(version < 3 ? sizeof(int) : 0);
            return AnalysisState.ReadFrom(reader.BaseStream);
        });
        description = description with { Ids = ids, Geometries = outlines.Count > 0 ? outlines : null };
        return new(description, states) { BegunBy = release };
    }
}
