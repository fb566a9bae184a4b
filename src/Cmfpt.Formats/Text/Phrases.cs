using System.Globalization;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Pieces of messages, the same in every locale.</summary>
internal static class Phrases
{
    public static string Digits(long number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Text from a file, short enough for a message and free of control characters.</summary>
    public static string Short(ReadOnlySpan<char> text) =>
        string.Concat(text[..Math.Min(text.Length, 60)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))
        + (text.Length > 60 ? "..." : "");

    public static string Quote(ReadOnlySpan<char> text) => $"\"{Short(text)}\"";

    public static string List(IEnumerable<string> items, int most = 20) =>
        Wording.List(items.Select((item, place) => place < most ? Short(item) : ""), most);

    /// <summary>A sentence with a space before it, if there is one.</summary>
    public static Notice After(Notice? sentence) => sentence is null ? "" : " " + sentence;

    /// <summary>The error for a file, at a line if that is above 0.</summary>
    public static InvalidInputException Problem(string file, long line, Notice message, Exception? cause = null) =>
        Refusal($"{file}{(line > 0 ? $", line {Digits(line)}" : "")}: {message}", cause);

    public static InvalidInputException Refusal(Notice message, Exception? cause = null) =>
        new(message.ToString(), cause) { Notice = message };

    public static TooManyClassesException TooMany(Notice message) => new(message.ToString()) { Notice = message };
}
