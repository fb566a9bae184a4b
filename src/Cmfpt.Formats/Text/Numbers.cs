using System.Buffers;
using System.Globalization;

namespace Cmfpt.Formats;

/// <summary>
/// Numbers as people write them: <c>1,234.5</c>, <c>1 234,5</c>, <c>75.60%</c>, <c>$12</c>, <c>2e-3</c>.
/// </summary>
internal static class Numbers
{
    private const int MaxLength = 400;
    private const string Currencies = "$€£¥";
    private static readonly SearchValues<char> Spaces = SearchValues.Create(" \u00A0\u202F\u2009'’");

    /// <summary>Whether the text is a finite number under either decimal mark.</summary>
    public static bool Is(ReadOnlySpan<char> text) => !double.IsNaN(Value(text));

    /// <summary>The number under either decimal mark, the point first; NaN if it is none.</summary>
    public static double Value(ReadOnlySpan<char> text) =>
        TryParse(text, DecimalMark.Point, out double value) || TryParse(text, DecimalMark.Comma, out value)
            ? value
            : double.NaN;

    /// <summary>Whether the text is meant as a number, even one that is missing, infinite or too large.</summary>
    public static bool IsMeant(string text) =>
        Is(text)
        || text.TrimStart('-', '+').ToLowerInvariant() is "na" or "inf"
        || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    public static bool IsWhole(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');

    /// <summary>Whether the texts are the whole numbers from <paramref name="first"/> on, in plain digits.</summary>
    public static bool CountFrom(int first, IEnumerable<string> texts) =>
        texts.Index().All(text => text.Item == Phrases.Digits(first + text.Index));

    /// <summary>Whether the text is a number that is not whole in value.</summary>
    public static bool IsFraction(ReadOnlySpan<char> text) => Math.Abs(Value(text) % 1) > 0;

    public static bool TryWhole(ReadOnlySpan<char> text, out long value) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    /// <summary>Parses a finite number. Groups of digits must be groups of three.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        if ((mark != DecimalMark.Comma || !text.Contains('.')) && TryPlain(text, out value))
        {
            return true;
        }

        value = 0;
        bool percent = text.EndsWith('%');
        text = (percent ? text[..^1] : text).Trim(Currencies).Trim();
        if (text.IsEmpty || text.Length > MaxLength)
        {
            return false;
        }

        var (point, group) = mark == DecimalMark.Comma ? (',', '.') : ('.', ',');
        Span<char> plain = stackalloc char[text.Length + 3];
        int length = 0,
            run = 0;
        bool grouped = false,
            inWhole = true;
        foreach (char c in text)
        {
            if (c == group || Spaces.Contains(c))
            {
                if (!inWhole || (grouped ? run != 3 : run is < 1 or > 3 || plain[length - run] == '0'))
                {
                    return false;
                }

                (grouped, run) = (true, 0);
                continue;
            }

            inWhole &= char.IsAsciiDigit(c) || length == 0 && c != point;
            run += inWhole && char.IsAsciiDigit(c) ? 1 : 0;
            plain[length++] =
                c == point ? '.'
                : c == '−' ? '-'
                : c;
        }

        // Shifting the exponent makes 75.60% the very same double as 0.756, which dividing by 100 does not.
        bool shift = percent && !plain[..length].ContainsAny('e', 'E');
        "e-2".CopyTo(plain[length..]);
        bool parsed = (!grouped || run == 3) && TryPlain(plain[..(shift ? length + 3 : length)], out value);
        value /= percent && !shift ? 100 : 1;
        return parsed;
    }

    /// <summary>
    /// The mark that a value proves, or Auto for one such as <c>12</c> or <c>1,234</c> that proves none.
    /// </summary>
    public static DecimalMark Evidence(ReadOnlySpan<char> text) =>
        !text.ContainsAny('.', ',')
            ? DecimalMark.Auto
            : (TryParse(text, DecimalMark.Point, out _), TryParse(text, DecimalMark.Comma, out _)) switch
            {
                (true, false) => DecimalMark.Point,
                (false, true) => DecimalMark.Comma,
                _ => DecimalMark.Auto,
            };

    private static bool TryPlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value)
        || TryHex(text, out value);

    /// <summary>C's form of a double, such as 0x1.8p+1, which graph-tool writes.</summary>
    private static bool TryHex(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (
            text.TrimStart('-') is not ['0', 'x', .. var rest]
            || rest.ToString().Split('p') is not [var digits, var power]
            || !ulong.TryParse(
                digits.Replace(".", "", StringComparison.Ordinal),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out ulong mantissa
            )
            || !short.TryParse(power, CultureInfo.InvariantCulture, out short exponent)
        )
        {
            return false;
        }

        int places = digits.Split('.') is [_, var fraction] ? fraction.Length : 0;
        value = Math.ScaleB(text[0] == '-' ? -(double)mantissa : mantissa, exponent - (4 * places));
        return double.IsFinite(value);
    }
}
