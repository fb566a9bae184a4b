using System.Globalization;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>
/// Numbers and names as a report writes them. <see cref="Prose"/> has those that the terminal shares.
/// </summary>
internal static class Words
{
    /// <summary>Three significant digits or so.</summary>
    public static string Brief(double value) =>
        Math.Abs(value) switch
        {
            double.NaN => "–",
            double.PositiveInfinity => "∞",
            0 => "0",
            < 1e-3 or >= 1e6 => Format(value, "0.0e0"),
            < 0.1 => Format(value, "G2"),
            < 9.995 => Format(value, "F2"),
            < 99.95 => Format(value, "F1"),
            _ => Format(value, "N0"),
        };

    /// <summary>
    /// A value for a table. If it has a standard error, both end at the error's first digit, or its second after a 1.
    /// </summary>
    public static string Full(double value, double error = 0)
    {
        double decimals = Math.Max(0, -Math.Floor(Math.Log10(error / 2)));
        return !double.IsFinite(value) ? Brief(value)
            : decimals <= 6 && Math.Abs(value) < 1e7
                ? $"{Format(value, $"F{decimals}")} ± {Format(error, $"F{decimals}")}"
            : Prose.WithError(value, error > 1e-9 * Math.Abs(value) ? error : 0).Replace('-', '−');
    }

    public static string Percent(double share) =>
        (share >= 0.1 ? Format(100 * share, "N0") : Prose.Rough(100 * share)) + "%";

    public static string Full(Estimate estimate) => Full(estimate.Value, estimate.StandardError);

    public static string Coefficient(double value) => double.IsNaN(value) ? "–" : Format(value, "F2");

    public static string Chance(double p) =>
        double.IsNaN(p) ? "–"
        : p < 1e-12 ? "< 1e−12"
        : Prose.Rough(p).Replace('-', '−');

    /// <summary>"p = 0.03", or "p &lt; 1e−12".</summary>
    public static string PIs(double p) => (p < 1e-12 ? "p\u00A0" : "p\u00A0=\u00A0") + Chance(p);

    /// <summary>A user's name for something, marked off from the sentence around it.</summary>
    public static string Quoted(string name) => $"“{Cut(name, 60)}”";

    public static string Cut(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…";

    /// <summary>A part of a sentence that is said only if it applies.</summary>
    public static string When(bool applies, string text) => applies ? text : "";

    public static string Unit(NodeScale scale) =>
        scale switch
        {
            NodeScale.Local => "local time",
            NodeScale.Normalised => "normalised time",
            _ => "steps",
        };

    public static string Axis(string title, Scale scale) => scale.IsLog ? title + " (log scale)" : title;

    private static string Format(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
}
