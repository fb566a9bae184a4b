using System.Globalization;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Reads the values of flags. Each method throws a <see cref="UsageException"/> that names the flag.</summary>
internal static class FlagValue
{
    /// <summary>The member of an enumeration that a word names: mean-field is MeanField. No word is member 0.</summary>
    public static T Choice<T>(string flag, string? word)
        where T : struct, Enum
    {
        T[] members = Enum.GetValues<T>();
        int index = word is null
            ? 0
            : Array.FindIndex(members, member => NameOf(member).Equals(word, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? members[index]
            : throw new UsageException(
                $"{Flag(flag)} takes one of {string.Join(", ", members.Select(NameOf))}, not \"{word}\"."
            );
    }

    /// <summary>The word for a member of an enumeration, in flags and in JSON.</summary>
    public static string NameOf<T>(T member)
        where T : struct, Enum => Hyphenated(member.ToString());

    public static bool? YesOrNo(string flag, string? word) =>
        word?.ToLowerInvariant() switch
        {
            null => null,
            "yes" or "true" => true,
            "no" or "false" => false,
            _ => throw new UsageException($"{Flag(flag)} takes yes or no, not \"{word}\"."),
        };

    public static int AtLeast(string flag, int value, int least) =>
        value >= least ? value : throw new UsageException($"{Flag(flag)} must be at least {least}, not {value}.");

    /// <summary>A number strictly between two limits. The usual conversion would read 0,5 as 5.</summary>
    public static double Between(string flag, string text, double above, double below) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value > above
        && value < below
            ? value
            : throw new UsageException($"{Flag(flag)} takes a number above {above} and below {below}, not \"{text}\".");

    /// <summary>The numbers of --horizon, in their order; none if it was not given.</summary>
    public static double[] Horizons(string? text)
    {
        double[] horizons = Array.ConvertAll(text?.Split(',') ?? [], item =>
            double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is > 1 and <= AnalysisOptions.MaxHorizon
                ? value
                : throw new UsageException(
                    $"{Flag("--horizon")} takes a mean number of steps, above 1 and at most 1e18, not \"{item}\""
                        + $"{(item == text ? "" : $" in \"{text}\"")}. Leave it out for a walker that never gives up."
                )
        );
        return horizons.Distinct().Count() == horizons.Length
            ? horizons
            : throw new UsageException($"{Flag("--horizon")} lists a number twice in \"{text}\".");
    }

    /// <summary>
    /// A size such as 512M or 4G, in powers of 1,024 as Slurm has them. A bare number could be any unit.
    /// </summary>
    public static long Bytes(string flag, string size)
    {
        string text = size.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int power = text.Length > 1 ? "KMGT".IndexOf(text[^1], StringComparison.Ordinal) + 1 : 0;
        const NumberStyles style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowTrailingWhite;
        return
            power > 0
            && double.TryParse(text[..^1], style, CultureInfo.InvariantCulture, out double number)
            && number > 0
            ? (long)Math.Ceiling(number * Math.Pow(1024, power))
            : throw new UsageException($"{Flag(flag)} takes a size with its unit, such as 512M or 4G, not \"{size}\".");
    }

    /// <summary>The two classes of --polarisation.</summary>
    public static string[] TwoClasses(string pair, IReadOnlyList<string> names)
    {
        // A class's name may hold a comma, so try each one as the place to cut.
        string[]? found = Enumerable
            .Range(0, pair.Length)
            .Where(cut => pair[cut] == ',')
            .Select(cut => new[] { pair[..cut].Trim(), pair[(cut + 1)..].Trim() })
            .FirstOrDefault(two => two[0] != two[1] && two.All(names.Contains));
        return found
            ?? throw new UsageException(
                $"{Flag("--polarisation")} takes two different classes with a comma between, not \"{pair}\". The "
                    + $"classes are {string.Join(", ", names.Take(50))}{(names.Count > 50 ? " and more" : "")}."
            );
    }
}
