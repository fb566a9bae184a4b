using System.Globalization;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>Numbers and sentences for a person to read.</summary>
internal static class Prose
{
    /// <summary>Four significant digits or so; "inf" for infinity and "-" for undefined.</summary>
    public static string Number(double value) =>
        Math.Abs(value) switch
        {
            double.NaN => "-",
            double.PositiveInfinity => value > 0 ? "inf" : "-inf",
            0 => "0",
            < 1e-3 or >= 1e7 => value.ToString("0.000e0", CultureInfo.InvariantCulture),
            < 0.1 => value.ToString("F4", CultureInfo.InvariantCulture),
            < 10 => value.ToString("F3", CultureInfo.InvariantCulture),
            < 100 => value.ToString("F2", CultureInfo.InvariantCulture),
            _ => value.ToString("F1", CultureInfo.InvariantCulture),
        };

    /// <summary>Two significant digits, for errors and p-values.</summary>
    public static string Rough(double value) =>
        !double.IsFinite(value) || value == 0 || Math.Abs(value) >= 10
            ? Number(value)
            : value.ToString(Math.Abs(value) < 1e-4 ? "0.0e0" : "G2", CultureInfo.InvariantCulture);

    /// <summary>An upper bound in two significant digits, rounded up so that it stays one.</summary>
    public static string Bound(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Rough(double.IsNormal(unit) ? Math.Ceiling(value / unit) * unit : value);
    }

    /// <summary>"12.31 ± 0.024", or the value alone if it has no sampling error.</summary>
    public static string WithError(double value, double error) =>
        Number(value) + (error > 0 ? $" ± {Rough(error)}" : "");

    public static string Shown(this Estimate estimate) => WithError(estimate.Value, estimate.StandardError);

    /// <summary>Breaks text at spaces into lines of at most the given width, but for a longer word.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        string line = "";
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && SafeText.Width(line) + 1 + SafeText.Width(word) > width)
            {
                yield return line;
                line = "";
            }

            line += line.Length > 0 ? " " + word : word;
        }

        yield return line;
    }
}
