using System.Globalization;
using System.Text;

namespace Cmfpt.Runner;

/// <summary>Keeps users' text from steering a terminal.</summary>
internal static class SafeText
{
    /// <summary>The text on one line, with control characters and direction overrides spelt out, as in \u001B.</summary>
    public static string Line(string text) =>
        text.Any(IsControl)
            ? string.Concat(text.Select(letter => IsControl(letter) ? $"\\u{(int)letter:X4}" : letter.ToString()))
            : text;

    /// <summary>As <see cref="Line"/>, but line feeds stay.</summary>
    public static string Lines(string text) => string.Join('\n', text.Split('\n').Select(Line));

    /// <summary>The columns that a terminal gives to safe text: none to an accent, two to an ideograph.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(Width);

    private static int Width(Rune rune) =>
        rune.Value switch
        {
            _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
            (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) => 2,
            (>= 0xF900 and <= 0xFAFF) or (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x3FFFD) => 2,
            _ => 1,
        };

    private static bool IsControl(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
