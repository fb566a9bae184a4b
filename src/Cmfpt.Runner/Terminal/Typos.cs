using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Guesses what a mistyped command or flag was meant to be.</summary>
internal static class Typos
{
    /// <summary>A question that names the nearest choice, with a space before it; or nothing if none is near.</summary>
    public static Notice Suggest(string typed, IEnumerable<string> choices)
    {
        string lower = typed.ToLowerInvariant();
        string? nearest = choices
            .Where(choice =>
                Distance(lower, choice) <= 2 || (lower.Length > 3 && choice.StartsWith(lower, StringComparison.Ordinal))
            )
            .MinBy(choice => Distance(lower, choice));
        return nearest is null ? ""
            : nearest.StartsWith('-') ? (Notice)$" Did you mean {Flag(nearest)}?"
            : $" Did you mean {nearest}?";
    }

    /// <summary>Levenshtein's distance, a row at a time.</summary>
    private static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int column = 1; column < row.Length; column++)
            {
                int replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, 1 + Math.Min(row[column], row[column - 1]));
            }
        }

        return row[^1];
    }
}
