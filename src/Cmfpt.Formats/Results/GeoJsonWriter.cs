using System.Buffers;
using System.Text;
using System.Text.Json;
using Cmfpt.Solvers;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Cmfpt.Formats;

/// <summary>Writes node times with their outlines, for a GIS.</summary>
public static class GeoJsonWriter
{
    private const int BytesAtOnce = 1 << 16;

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
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(ids);
        ArgumentNullException.ThrowIfNull(outlines);
        JsonEncodedText[] times = Keys("time_to_"),
            normalised = Keys("normalised_to_"),
            local = Keys("local_to_"),
            p = Keys("p_to_"),
            q = Keys("q_to_");
        byte[] digits = new byte[ShortestDouble.Room];

        // The serialiser flushes after each outline, which on a stream would be a system call for each node.
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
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
            int unreachable = WriteValues(times, result.NodeTime, node);
            WriteValues(normalised, result.NormalisedNodeTime, node);
            json.WriteNumber("unreachable", unreachable);
            if (result.NodeTests is { } tests)
            {
                WriteValues(local, tests.Local, node);
                WriteValues(p, tests.P, node);
                WriteValues(q, tests.Q, node);
            }

            json.WriteEndObject();
            json.WritePropertyName("geometry");
            JsonSerializer.Serialize(json, outlines[node] is { IsEmpty: false } outline ? outline : null, Options);
            json.WriteEndObject();
            if (buffer.WrittenCount >= BytesAtOnce)
            {
                Flush();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
        Flush();
        stream.Flush();

        JsonEncodedText[] Keys(string prefix) =>
            [.. result.Classes.Select(name => JsonEncodedText.Encode(Encoding.UTF8.GetBytes(prefix + name)))];

        void Flush()
        {
            json.Flush();
            stream.Write(buffer.WrittenSpan);
            buffer.ResetWrittenCount();
        }

        // Returns the number that are infinite.
        int WriteValues(JsonEncodedText[] keys, Func<int, int, double> valueOf, int node)
        {
            int infinite = 0;
            for (int target = 0; target < keys.Length; target++)
            {
                double value = valueOf(node, target);
                json.WritePropertyName(keys[target]);
                json.WriteRawValue(
                    double.IsFinite(value) ? digits.AsSpan(0, ShortestDouble.Write(value, digits)) : "null"u8,
                    skipInputValidation: true
                );
                infinite += double.IsInfinity(value) ? 1 : 0;
            }

            return infinite;
        }
    }
}
