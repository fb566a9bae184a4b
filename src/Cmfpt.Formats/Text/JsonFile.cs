using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Cmfpt.Formats;

/// <summary>Parses a JSON file in any encoding.</summary>
internal static partial class JsonFile
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Depth,
    };

    /// <summary>
    /// Hands the root to <paramref name="read"/>, whose complaints about the structure become bad input.
    /// </summary>
    public static T Read<T>(InputFile file, string? encoding, string kind, Func<JsonElement, T> read) =>
        Read(file, encoding, kind, list: null, (root, _) => read(root));

    /// <summary>
    /// The same where one list in the root holds nearly everything, and parsed as a whole would take twice the room of
    /// its text. The root comes with that list empty, and its items come apart, each valid until the next.
    /// </summary>
    public static T Read<T>(
        InputFile file,
        string? encoding,
        string kind,
        string? list,
        Func<JsonElement, IEnumerable<JsonElement>, T> read
    )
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
            bytes = bytes[(bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0)..];
            List<Range> items = list is null ? [] : FindItems(bytes.Span, list);
            ReadOnlyMemory<byte> outer = items is [var first, ..]
                ? (byte[])[.. bytes.Span[..first.Start], .. bytes.Span[items[^1].End..]]
                : bytes;
            using var document = JsonDocument.Parse(outer, Lenient);
            JsonElement root = document.RootElement;
            return file.Parse(
                kind,
                () => read(root, list is not null && items is [] ? root.Member(list).Items() : Parsed(bytes, items))
            );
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

    /// <summary>
    /// Checks the whole text, and finds the items of a list in the root. An empty range marks its closing bracket.
    /// </summary>
    private static List<Range> FindItems(ReadOnlySpan<byte> text, string list)
    {
        List<Range> items = [];
        var reader = new Utf8JsonReader(
            text,
            new()
            {
                AllowTrailingCommas = Lenient.AllowTrailingCommas,
                CommentHandling = Lenient.CommentHandling,
                MaxDepth = Lenient.MaxDepth,
            }
        );
        while (reader.Read())
        {
            if (
                reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1, ValueIsEscaped: false }
                && reader.ValueTextEquals(list)
                && reader.Read()
                && reader.TokenType == JsonTokenType.StartArray
            )
            {
                for (items.Clear(); reader.Read() && reader.TokenType != JsonTokenType.EndArray;)
                {
                    int start = (int)reader.TokenStartIndex;
                    reader.Skip();
                    items.Add(start..(int)reader.BytesConsumed);
                }

                items.Add((int)reader.TokenStartIndex..(int)reader.TokenStartIndex);
            }
        }

        return items;
    }

    private static IEnumerable<JsonElement> Parsed(ReadOnlyMemory<byte> bytes, List<Range> items)
    {
        foreach (Range item in items.SkipLast(1))
        {
            using var document = JsonDocument.Parse(bytes[item], Lenient);
            yield return document.RootElement;
        }
    }

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""|NaN")]
    private static partial Regex TextOrNaN();
}
