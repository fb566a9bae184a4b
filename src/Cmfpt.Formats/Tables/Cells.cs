using System.Globalization;
using System.Text.Json;

namespace Cmfpt.Formats;

/// <summary>Typed values as the text of a cell. A whole number has no fraction, so that it can serve as an id.</summary>
internal static class Cells
{
    public static string Text(double value) =>
        double.IsNaN(value) ? ""
        : double.IsInteger(value) && Math.Abs(value) < 1e18 ? ((long)value).ToString(CultureInfo.InvariantCulture)
        : value.ToString("R", CultureInfo.InvariantCulture);

    public static string Text(object? value) =>
        value switch
        {
            double number => Text(number),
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

    /// <summary>A cell without the ".0" that pandas puts after whole numbers.</summary>
    public static string Whole(string cell) =>
        cell is [.. var digits, '.', '0'] && Numbers.IsWhole(digits.TrimStart('-')) ? digits : cell;
}
