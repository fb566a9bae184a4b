using System.Text;
using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Measures text without a font on the machine, and shortens it to fit.</summary>
internal static class Lettering
{
    /// <summary>These three share Helvetica's widths.</summary>
    public const string Fonts = "Helvetica, Arial, 'Liberation Sans', sans-serif";
    public const double Size = 14,
        Small = 12;

    /// <summary>The signs that reports use, in thousandths of the size.</summary>
    private static readonly Dictionary<int, int> Signs = new()
    {
        ['\u00A0'] = 278,
        ['\u0303'] = 0,
        ['−'] = 584,
        ['±'] = 584,
        ['≤'] = 549,
        ['–'] = 556,
        ['²'] = 333,
        ['⟨'] = 390,
        ['⟩'] = 390,
        ['τ'] = 400,
        ['ξ'] = 450,
    };

    public static double Width(string text, double size = Size, bool bold = false)
    {
        int[] widths = (bold ? StandardFonts.Helvetica.BoldFont : StandardFonts.Helvetica.RegularFont).Widths;
        double thousandths = 0;
        foreach (Rune letter in SafeText.Line(text).EnumerateRunes())
        {
            thousandths += letter.IsAscii ? widths[letter.Value]
                : Signs.TryGetValue(letter.Value, out int known) ? known
                : SafeText.Width(letter.ToString()) switch
                {
                    0 => 0,
                    1 => Rune.IsLower(letter) ? 620
                    : Rune.IsLetter(letter) ? 800
                    : 1000,
                    _ => letter.IsBmp ? 1000 : 1300,
                };
        }

        return thousandths * size / 1000;
    }

    /// <summary>
    /// The SVG attributes that keep a wider font, such as DejaVu, to the width that was laid out. Other scripts than
    /// Latin are only guessed at, and generously, so they are left as they fall.
    /// </summary>
    public static string Hold(string text, double size, bool bold) =>
        text.Length > 1
        && 4 * text.Count(letter => char.IsAscii(letter) || Signs.ContainsKey(letter)) >= 3 * text.Length
            ? $" textLength=\"{Width(text.Trim(), size, bold):0.#}\" lengthAdjust=\"spacingAndGlyphs\""
            : "";

    /// <summary>
    /// The text, with as much of its middle left out as it takes. Names often differ only at one end.
    /// </summary>
    public static string Fit(string text, double width, double size = Size, bool bold = false)
    {
        const int mostLetters = 200;
        Rune[] letters = [.. SafeText.Line(text).EnumerateRunes()];
        string fitted = string.Concat(letters);
        for (
            int kept = Math.Min(letters.Length, mostLetters) - 1;
            kept >= 0 && Width(fitted, size, bold) > width;
            kept--
        )
        {
            fitted = $"{string.Concat(letters[..(kept - (kept / 2))])}…{string.Concat(letters[^(kept / 2)..])}";
        }

        return fitted;
    }

    /// <summary>
    /// Names that fit and still differ. Long ones lose the words that all begin with, as census columns do.
    /// </summary>
    public static string[] Fit(IReadOnlyList<string> names, double width, double size = Size)
    {
        int shared = 0;
        if (names.Count > 1 && names.Any(name => Width(name, size) > width))
        {
            int common = names.Min(name => name.AsSpan(0, Math.Max(0, name.Length - 1)).CommonPrefixLength(names[0]));
            shared = names[0].AsSpan(0, common).LastIndexOfAny(" _/") + 1;
        }

        string[] fitted = [.. names.Select(name => Fit(name[shared..], width, size))];
        return fitted.Distinct().Count() == names.Distinct().Count()
            ? fitted
            : [.. names.Select((name, index) => Fit($"[{index + 1}] {name[shared..]}", width, size))];
    }
}
