using System.Text;

namespace Cmfpt.Formats;

/// <summary>Finds the character between the fields of a text table.</summary>
internal static class Separators
{
    private const int SampleLines = 100;

    public static string Describe(char separator) =>
        separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"separator {separator}",
        };

    /// <summary>The separator that parts most lines into the same number of fields; a space for white space.</summary>
    public static char Find(InputFile file, string? encoding)
    {
        if (file.HeadText is ['s', 'e', 'p', '=', var declared and (',' or ';' or '|' or '\t'), '\r' or '\n', ..])
        {
            return declared;
        }

        List<string> lines = Sample(file, encoding);
        char best = ' ';
        int bestScore = 0;

        // Commas come last, since they also stand inside numbers and names.
        foreach (char separator in "\t;|,")
        {
            int score = Math.Max(
                Agreement(lines, line => line.AsSpan().Count(separator)),
                Agreement(lines, line => line.AsSpan().TrimEnd().Count(separator))
            );
            if (
                score > bestScore
                && 2 * lines.Count(line => line.Trim().Contains(separator)) >= Math.Min(lines.Count, 4) - 1
                && (separator == '\t' || 2 * score >= Agreement(lines, line => Words(line).Length - 1))
            )
            {
                (best, bestScore) = (separator, score);
            }
        }

        bool spaced = best switch
        {
            '\t' => Agreement(lines, line => Words(line).Length - 1) > bestScore
                || lines.TrueForAll(line =>
                    line.Split('\t')[0].Trim().Contains(' ') && Words(line).All(word => Numbers.Is(word))
                ),
            ',' => lines.TrueForAll(line =>
                Words(line) is { Length: > 1 } words && words.All(word => !word.Contains(',') || Numbers.Is(word))
            ),
            _ => false,
        };
        return spaced ? ' ' : best;
    }

    private static string[] Words(string line) =>
        line.Split(" # ")[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>How many lines have the commonest count above zero.</summary>
    private static int Agreement(List<string> lines, Func<string, int> count) =>
        lines.CountBy(count).Select(alike => alike.Key > 0 ? alike.Value : 0).DefaultIfEmpty().Max();

    /// <summary>The first lines that are not comments, without what they hold in quotes or braces.</summary>
    private static List<string> Sample(InputFile file, string? encoding)
    {
        List<string> lines = [],
            marked = [];
        using var reader = new LineReader(file, encoding);
        var bare = new StringBuilder();
        char closer = '\0';
        for (
            int size = 0;
            lines.Count < SampleLines && size < Limits.LineLength && reader.Read();
            size += reader.Text.Length + 1
        )
        {
            bool isMarked = closer == '\0' && reader.Text.TrimStart() is ['#' or '%', ..];
            foreach (char c in reader.Text)
            {
                if (closer != '\0')
                {
                    closer = c == closer ? '\0' : closer;
                    continue;
                }

                closer =
                    bare.Length > 0 && !"\t;|, \"".Contains(bare[^1])
                        ? '\0'
                        : c switch
                        {
                            '"' => c,
                            '{' => '}',
                            _ => '\0',
                        };
                bare.Append(c);
            }

            closer = isMarked || closer == '}' ? '\0' : closer;
            if (closer == '\0')
            {
                (isMarked ? marked : lines).Add(bare.ToString());
                lines.RemoveAll(string.IsNullOrWhiteSpace);
                bare.Clear();
            }
        }

        return lines.Count > 0 ? lines
            : bare.Length > 0 ? [bare.ToString()]
            : marked[^Math.Min(marked.Count, SampleLines)..];
    }
}
