using System.Text.Json;
using System.Text.Json.Serialization;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>What a shard of a study leaves for cmfpt merge, as study-K-of-N.json. Its names stay.</summary>
/// <param name="FormatVersion">1.</param>
/// <param name="Arguments">The study's command line, without the incidental flags.</param>
/// <param name="Shard">Which shard it is.</param>
/// <param name="Finished">Whether it has been through all of its systems.</param>
internal sealed record StudyShard(int FormatVersion, string[] Arguments, Shard Shard, bool Finished)
{
    private const int Version = 1;

    public static void Mark(string folder, Shard shard, bool finished, CommandContext context)
    {
        var mark = new StudyShard(Version, [.. Runner.Arguments.Essential(context.Arguments)], shard, finished);
        using var output = new OutputFolder(folder, context);
        output.Write($"study-{shard.Index}-of-{shard.Count}.json", stream =>
            JsonSerializer.Serialize(stream, mark, StudyShardJson.Default.StudyShard)
        );
        output.Commit();
    }

    /// <summary>The shards that have begun in a folder.</summary>
    /// <exception cref="InvalidInputException">A file is damaged or too new.</exception>
    public static StudyShard[] In(string folder) =>
        Directory.Exists(folder)
            ? [.. Directory.GetFiles(folder, "study-*-of-*.json").Order(StringComparer.Ordinal).Select(Read)]
            : [];

    private static StudyShard Read(string path)
    {
        string problem = $"{path} is damaged or of a newer format. Remove it, and run that shard again.";
        try
        {
            return JsonSerializer.Deserialize(BusyFiles.ReadAll(path), StudyShardJson.Default.StudyShard)
                is { FormatVersion: Version, Arguments: [_, ..], Shard: { Index: >= 0, Count: > 0 } } shard
                ? shard
                : throw new InvalidInputException(problem);
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(problem, error);
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(StudyShard))]
internal sealed partial class StudyShardJson : JsonSerializerContext;
