using System.Text.Json.Serialization;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using NetTopologySuite.Geometries;

namespace Cmfpt.Runner;

/// <summary>
/// All that the outputs of a run say besides its numbers. Checkpoints and shards store it as JSON, so a property keeps
/// its name for ever, and a new one must be optional.
/// </summary>
internal sealed record RunDescription
{
    /// <summary>The command line that repeats the run, without the flags that leave its numbers as they are.</summary>
    public required string Command { get; init; }

    /// <summary>A line or two on what was read.</summary>
    public required IReadOnlyList<string> Summary { get; init; }

    public required IReadOnlyList<string> ReadingWarnings { get; init; }

    /// <summary>The same warnings with their remedies as data. Earlier files have only the text.</summary>
    public IReadOnlyList<NoticePart[]>? ReadingWarningParts { get; init; }

    public required string Format { get; init; }

    public required bool Directed { get; init; }

    /// <summary>The edges that were analysed.</summary>
    public required int Edges { get; init; }

    /// <summary>A hash of the ids and of which were kept. A state knows its nodes by number only.</summary>
    public required string NodesFingerprint { get; init; }

    /// <summary>The method of each analysis: the main one, then any that are set beside it.</summary>
    public required IReadOnlyList<PassageMethod> Methods { get; init; }

    /// <summary>Those of a profile. The methods are at the first, and an analysis follows for each other.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Horizons { get; init; }

    [JsonIgnore]
    public int Analyses => Methods.Count + (Horizons?.Count - 1 ?? 0);

    /// <summary>The walks from each node, if any were simulated.</summary>
    public required int? Walks { get; init; }

    /// <summary>"uniform", "stationary" or a column's name.</summary>
    public required string SourceWeights { get; init; }

    /// <summary>The two classes whose polarisation is reported, if any.</summary>
    public required IReadOnlyList<string>? Polarisation { get; init; }

    /// <summary>The part of the run that this is; null for the whole.</summary>
    public required Shard? Shard { get; init; }

    /// <summary>Whether the node times are written as GeoJSON too.</summary>
    public bool GeoJson { get; init; }

    /// <summary>"strength" or a column's name, if the classes are shuffled within strata.</summary>
    public string? ShuffleWithin { get; init; }

    /// <summary>Whether the tests of single nodes were turned off.</summary>
    public bool SkipsNodeTests { get; init; }

    /// <summary>The number of columns, if the graph is a lattice that a report can draw.</summary>
    public int? LatticeWidth { get; init; }

    /// <summary>For points, whether they are longitude and latitude.</summary>
    public bool? InDegrees { get; init; }

    /// <summary>The user's title for the report.</summary>
    public string? Title { get; init; }

    public ClassVariable? Variable { get; init; }

    public Baselines? Baselines { get; init; }

    /// <summary>The layout of a graph without a map. Only a whole run and shard 0 have it.</summary>
    public NetworkSketch? Sketch { get; init; }

    /// <summary>The id of each node before trimming.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Ids { get; init; } = [];

    /// <summary>The outline or point of each node before trimming, if the input had any.</summary>
    [JsonIgnore]
    public IReadOnlyList<Geometry>? Geometries { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true
)]
[JsonSerializable(typeof(RunDescription))]
internal sealed partial class RunDescriptionJson : JsonSerializerContext;
