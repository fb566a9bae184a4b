using System.Text;

namespace Cmfpt.Runner;

/// <summary>The one way in which text gets into HTML or SVG.</summary>
internal static class Markup
{
    /// <summary>
    /// Text for an element or a quoted attribute, with control characters spelt out as in the terminal.
    /// </summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (Rune letter in SafeText.Line(text).EnumerateRunes())
        {
            escaped.Append(
                letter.Value switch
                {
                    '&' => "&amp;",
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '"' => "&quot;",

                    // XML forbids these two, even as references.
                    0xFFFE or 0xFFFF => "\uFFFD",
                    _ => letter.ToString(),
                }
            );
        }

        return escaped.ToString();
    }
}
