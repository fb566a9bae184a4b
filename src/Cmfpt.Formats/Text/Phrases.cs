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

    public static string List(IEnumerable<string> items, int most = 20)
    {
        IReadOnlyList<string> all = items as IReadOnlyList<string> ?? [.. items];
        return string.Join(", ", all.Take(most).Select(item => Short(item)))
            + (all.Count > most ? Wording.Text($" and {all.Count - most:N0} more") : "");
    }

    /// <summary>The error for a file, at a line if that is above 0.</summary>
    public static InvalidInputException Problem(string file, long line, string message, Exception? cause = null) =>
        new(line > 0 ? $"{file}, line {Digits(line)}: {message}" : $"{file}: {message}", cause);
}
