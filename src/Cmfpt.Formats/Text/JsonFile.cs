using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Cmfpt.Formats;

/// <summary>Parses a JSON file in any encoding.</summary>
internal static partial class JsonFile
{
    /// <summary>
    /// Hands the root to <paramref name="read"/>, whose complaints about the structure become bad input.
    /// </summary>
    public static T Read<T>(InputFile file, string? encoding, string kind, Func<JsonElement, T> read)
    {
        ReadOnlyMemory<byte> bytes = file.ReadAll();
        if (encoding is not null || file.Head.Contains((byte)0) || !Utf8.IsValid(bytes.Span))
        {
            bytes = Encoding.Convert(Decoding.Detect(file, encoding), Encoding.UTF8, bytes.ToArray());
        }

        // Python writes a missing number as NaN, which JSON does not have.
        if (bytes.Span.IndexOf("NaN"u8) >= 0)
        {
            bytes = Encoding.UTF8.GetBytes(
                TextOrNaN()
                    .Replace(Encoding.UTF8.GetString(bytes.Span), found => found.Value == "NaN" ? "null" : found.Value)
            );
        }

        try
        {
            using var document = JsonDocument.Parse(
                bytes[(bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0)..],
                new()
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = Limits.Depth,
                }
            );
            return file.Parse(kind, () => read(document.RootElement));
        }
        catch (JsonException error)
        {
            throw file.Error(
                $"it is not whole, valid JSON ({error.Message.Split(" LineNumber")[0].TrimEnd('.')}). Export it again.",
                error.LineNumber + 1 ?? 0,
                error
            );
        }
    }

    /// <summary>A member of an object; undefined if there is no such member, or no object.</summary>
    public static JsonElement Member(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement member)
            ? member
            : default;

    public static bool Has(this JsonElement element, string name) =>
        element.Member(name).ValueKind != JsonValueKind.Undefined;

    /// <summary>The items of a list; none if it is no list.</summary>
    public static JsonElement[] Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? [.. element.EnumerateArray()] : [];

    /// <summary>The members of an object; none if it is no object.</summary>
    public static JsonProperty[] Fields(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Object ? [.. element.EnumerateObject()] : [];

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""|NaN")]
    private static partial Regex TextOrNaN();
}
