using System.Text.Json;
using Cmfpt.Solvers;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Cmfpt.Formats;

/// <summary>Writes node times with their outlines, for a GIS.</summary>
public static class GeoJsonWriter
{
    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <summary>
    /// Writes a feature for each node that was analysed, with its coordinates as they were read. Its properties are
    /// <c>id</c>, <c>class</c>, and <c>time_to_</c> and <c>normalised_to_</c> each class. So that these stay columns of
    /// numbers, an infinite time is null, as an undefined one is, and <c>unreachable</c> counts the infinite ones.
    /// Where nodes were tested, <c>local_to_</c>, <c>p_to_</c> and <c>q_to_</c> follow.
    /// </summary>
    /// <param name="stream">Where the UTF-8 goes. It is left open.</param>
    /// <param name="result">The result.</param>
    /// <param name="ids">The id of each node before trimming.</param>
    /// <param name="outlines">The outline of each node before trimming.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    public static void WriteNodeTimes(
        Stream stream,
        PassageResult result,
        IReadOnlyList<string> ids,
        IReadOnlyList<Geometry> outlines,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(ids);
        ArgumentNullException.ThrowIfNull(outlines);
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartArray("features");
        foreach ((int kept, int node) in result.Nodes.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteStartObject("properties");
            json.WriteString("id", ids[node]);
            json.WriteString("class", result.Membership.ClassOf(kept) is >= 0 and int own ? result.Classes[own] : null);
            WriteTimes("time_to_", target => result.NodeTime(node, target));
            WriteTimes("normalised_to_", target => result.NormalisedNodeTime(node, target));
            var times = result.Classes.Select((_, target) => result.NodeTime(node, target));
            json.WriteNumber("unreachable", times.Count(double.IsInfinity));
            if (result.NodeTests is { } tests)
            {
                WriteTimes("local_to_", target => tests.Local(node, target));
                WriteTimes("p_to_", target => tests.P(node, target));
                WriteTimes("q_to_", target => tests.Q(node, target));
            }

            json.WriteEndObject();
            json.WritePropertyName("geometry");
            JsonSerializer.Serialize(json, outlines[node] is { IsEmpty: false } outline ? outline : null, Options);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();

        void WriteTimes(string prefix, Func<int, double> timeTo)
        {
            foreach ((int target, string name) in result.Classes.Index())
            {
                if (timeTo(target) is var time && double.IsFinite(time))
                {
                    json.WriteNumber(prefix + name, time);
                }
                else
                {
                    json.WriteNull(prefix + name);
                }
            }
        }
    }
}
