using System.Globalization;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The text of an error or a warning, with each <see cref="Remedy"/> kept as data for a front end to word. It is
/// written as an interpolated string, whose holes may hold remedies and other notices. The constructor and the Append
/// methods are for the compiler.
/// </summary>
[InterpolatedStringHandler]
public sealed class Notice(int literalLength, int formattedCount)
{
    private readonly List<object> parts = new(formattedCount + Math.Min(literalLength, formattedCount + 1));

    /// <summary>Strings and remedies, in the order of reading. Users' text is only ever in the strings.</summary>
    public IReadOnlyList<object> Parts => parts;

    /// <summary>The remedies among the parts.</summary>
    public IEnumerable<Remedy> Remedies => parts.OfType<Remedy>();

    /// <summary>A notice without remedies.</summary>
    public static implicit operator Notice(string text) => Join("", [text]);

    /// <summary>One notice after the other.</summary>
    public static Notice operator +(Notice first, Notice second) => Join("", [first, second]);

    /// <summary>Strings, remedies and notices in a row. Empty and null ones are left out.</summary>
    public static Notice Join(string separator, IEnumerable<object?> items)
    {
        var whole = new Notice(0, 0);
        foreach (object? item in items.Where(item => item?.ToString() is { Length: > 0 }))
        {
            whole.AppendLiteral(whole.parts.Count > 0 ? separator : "");
            whole.AppendFormatted(item);
        }

        return whole;
    }

    /// <summary>Adds text.</summary>
    public void AppendLiteral(string text) => parts.AddRange(text.Length > 0 ? [text] : []);

    /// <summary>Adds a remedy, a notice's parts, or another value as text that is the same in every locale.</summary>
    public void AppendFormatted(object? value, string? format = null) =>
        parts.AddRange(
            value switch
            {
                Remedy => [value],
                Notice notice => notice.parts,
                IFormattable number => [number.ToString(format, CultureInfo.InvariantCulture)],
                _ => [$"{value}"],
            }
        );

    /// <summary>The text, with each remedy under the library's name for it.</summary>
    public override string ToString() => string.Concat(parts);
}
