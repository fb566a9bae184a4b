using System.Globalization;

namespace Cmfpt.Runner;

/// <summary>Reads the numbers that the studies' flags take. The libraries check their ranges.</summary>
internal static class StudyFlags
{
    private const int MostValues = 1000;

    /// <summary>
    /// Numbers and ranges between commas, such as <c>0.1,0.5:0.9:0.2</c>, without repeats. Null for no text.
    /// </summary>
    /// <exception cref="UsageException">The text is no such list.</exception>
    public static double[]? Numbers(string flag, string? text) =>
        text?.Split(',').SelectMany(item => Expand(flag, item)).Distinct().ToArray();

    /// <exception cref="UsageException">The text is not one number.</exception>
    public static double? Number(string flag, string? text) =>
        text is null
            ? null
            : (double)(
                Parse(text) ?? throw new UsageException($"{Flag(flag)} takes one number, such as 0.5, not \"{text}\".")
            );

    /// <summary>A parameter as the user would type it.</summary>
    public static string Plain(double value) => value.ToString(CultureInfo.InvariantCulture);

    // Decimal arithmetic, so that 0.1:0.3:0.1 ends on the very number that 0.3 names.
    private static IEnumerable<double> Expand(string flag, string item) =>
        item.Split(':').Select(Parse).ToArray() switch
        {
            [{ } value] => [(double)value],
            [{ } first, { } last] when decimal.IsInteger(first) && decimal.IsInteger(last) && last >= first => Expand(
                flag,
                item + ":1"
            ),
            [{ } first, { } last, { } step] when step > 0 && last >= first && last - first < step * MostValues =>
                Enumerable.Range(0, (int)((last - first) / step) + 1).Select(index => (double)(first + (index * step))),
            _ => throw new UsageException(
                $"{Flag(flag)} takes numbers between commas, or FROM:TO:STEP with up to {MostValues} values, not "
                    + $"\"{item}\"."
            ),
        };

    private static decimal? Parse(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && Math.Abs(value) <= 1e18m
            ? value
            : null;
}
