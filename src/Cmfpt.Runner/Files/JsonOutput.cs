using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>
/// The JSON of every command. Infinity is "Infinity", undefined is null, and a row of numbers is one line.
/// </summary>
internal static class JsonOutput
{
    public const int FormatVersion = 1;

    /// <summary>One object, with format_version and command before the given keys, and a line feed after it.</summary>
    public static void WriteDocument(TextWriter text, string command, Action<Utf8JsonWriter> writeKeys)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(new TextSink(text), options))
        {
            json.WriteStartObject();
            json.WriteNumber("format_version", FormatVersion);
            json.WriteString("command", command);
            writeKeys(json);
            json.WriteEndObject();
        }

        text.Write('\n');
    }

    public static void WriteReal(this Utf8JsonWriter json, string key, double value) => json.WriteRaw(key, Real(value));

    public static void WriteReals(this Utf8JsonWriter json, string key, IEnumerable<double> values) =>
        json.WriteRaw(key, Reals(values));

    /// <summary>An array of rows. A matrix that is null leaves its key out.</summary>
    public static void WriteMatrix(this Utf8JsonWriter json, string key, ClassMatrix? matrix)
    {
        if (matrix is not null)
        {
            string margin = "\n" + new string(' ', 2 * json.CurrentDepth);
            json.WriteStartArray(key);
            for (int source = 0; source < matrix.Size; source++)
            {
                json.WriteRawValue($"{margin}  {Reals(matrix.Row(source).ToArray())}", skipInputValidation: true);
            }

            json.WriteEndArray();
        }
    }

    public static void WriteStrings(this Utf8JsonWriter json, string key, IEnumerable<string> values)
    {
        json.WriteStartArray(key);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>An array with one object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeKeys)
    {
        json.WriteStartArray(key);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeKeys(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>What was read, under the same key as for run.</summary>
    public static void WriteSummary(this Utf8JsonWriter json, IReadOnlyList<string> summary) =>
        json.WriteObject("input", summary, lines => json.WriteStrings("summary", lines));

    /// <summary>Writes the value under the key, and its standard error under the key with _se.</summary>
    public static void WriteEstimate(this Utf8JsonWriter json, string key, Estimate estimate)
    {
        json.WriteReal(key, estimate.Value);
        json.WriteReal(key + "_se", estimate.StandardError);
    }

    /// <inheritdoc cref="WriteEstimate"/>
    public static void WriteEstimates(this Utf8JsonWriter json, string key, IReadOnlyList<Estimate> estimates)
    {
        json.WriteReals(key, estimates.Select(estimate => estimate.Value));
        json.WriteReals(key + "_se", estimates.Select(estimate => estimate.StandardError));
    }

    /// <summary>Writes an object under the key, or nothing where there is no value.</summary>
    public static void WriteObject<T>(this Utf8JsonWriter json, string key, T? value, Action<T> writeKeys)
        where T : class
    {
        if (value is not null)
        {
            json.WriteStartObject(key);
            writeKeys(value);
            json.WriteEndObject();
        }
    }

    private static void WriteRaw(this Utf8JsonWriter json, string key, string text)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(text, skipInputValidation: true);
    }

    private static string Reals(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Real))}]";

    private static string Real(double value) =>
        value switch
        {
            double.NaN => "null",
            double.PositiveInfinity => "\"Infinity\"",
            double.NegativeInfinity => "\"-Infinity\"",
            _ => value.ToString(CultureInfo.InvariantCulture),
        };

    /// <summary>Passes JSON on as it is written, since that of many classes runs to hundreds of megabytes.</summary>
    private sealed class TextSink(TextWriter text) : IBufferWriter<byte>
    {
        private readonly ArrayBufferWriter<byte> buffer = new(1 << 14);

        // The writer never parts a token, and so never a character.
        public void Advance(int count) => text.Write(Encoding.UTF8.GetString(buffer.GetSpan()[..count]));

        public Memory<byte> GetMemory(int sizeHint) => buffer.GetMemory(sizeHint);

        public Span<byte> GetSpan(int sizeHint) => buffer.GetSpan(sizeHint);
    }
}
