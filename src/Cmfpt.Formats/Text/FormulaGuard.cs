using System.Globalization;

namespace Cmfpt.Formats;

/// <summary>The apostrophe that keeps a spreadsheet from running a CSV field as a formula.</summary>
internal static class FormulaGuard
{
    public static string Add(string text) =>
        IsFormula(text) && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? "'" + text
            : text;

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> field) =>
        field is ['\'', ..] && IsFormula(field) ? field[1..] : field;

    // Text that already looks guarded gets one more apostrophe, so that removing one always restores it.
    private static bool IsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
