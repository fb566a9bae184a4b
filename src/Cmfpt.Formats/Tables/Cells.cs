using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Cmfpt.Formats;

/// <summary>Typed values as the text of a cell. A whole number has no fraction, so that it can serve as an id.</summary>
internal static class Cells
{
    /// <summary>What R, pandas, SQL and spreadsheets write for a missing value.</summary>
    public static readonly string[] Blanks = ["NA", "NaN", "nan", "NULL", "#N/A", "<NA>"];

    private const char RefusalMark = '\u2063';

    /// <summary>Stands for a value that is no cell, which is an error only if its column is used.</summary>
    public static string Refused(string what) => RefusalMark + what;

    public static bool IsRefused(ReadOnlySpan<char> cell) => cell is [RefusalMark, ..];

    public static string Text(double value) =>
        double.IsNaN(value) ? ""
        : double.IsInteger(value) && Math.Abs(value) < 1e18 ? ((long)value).ToString(CultureInfo.InvariantCulture)
        : value.ToString("R", CultureInfo.InvariantCulture);

    public static string Text(object? value) =>
        value switch
        {
            double number => Text(number),

            // Widened, a float's 0.7 would be 0.699999988, and fall under a threshold of 0.7.
            float number when !float.IsFinite(number) || float.IsInteger(number) => Text((double)number),
            Half number when !Half.IsFinite(number) || Half.IsInteger(number) => Text((double)number),
            byte[] { Length: > Limits.LineLength } => Refused($"texts over the limit of {Limits.LineLength >> 20} MiB"),
            byte[] bytes when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes).Trim(),
            byte[] bytes => bytes.Length <= 64 ? Convert.ToHexStringLower(bytes) : Refused("binary data"),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    public static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null or JsonValueKind.Undefined => "",
            JsonValueKind.String => value.GetString()!.Trim(),
            JsonValueKind.Number
                when !value.TryGetInt64(out _) && value.TryGetDouble(out double number) && Math.Abs(number) < 1e15 =>
                Text(number),
            _ => value.GetRawText(),
        };

    /// <summary>The value of a word in a matrix, which is NaN for a missing one. Null for anything else.</summary>
    public static double? Word(ReadOnlySpan<char> cell) =>
        cell is [>= '0' and <= '9', ..] ? null
        : cell.ToString().ToUpperInvariant() switch
        {
            "" or "NA" or "NAN" or "-NAN" or "N/A" or "#N/A" or "<NA>" or "NULL" or "NONE" or "MISSING" => double.NaN,
            "." or "-" or "--" or "–" or "—" => double.NaN,
            "INF" or "+INF" or "INFINITY" => double.PositiveInfinity,
            "-INF" or "-INFINITY" => double.NegativeInfinity,
            "TRUE" => 1,
            "FALSE" => 0,
            _ => null,
        };

    /// <summary>A cell without the ".0" that pandas puts after whole numbers.</summary>
    public static string Whole(string cell) =>
        cell is [.. var digits, '.', '0'] && Numbers.IsWhole(digits.TrimStart('-')) ? digits : cell;
}
