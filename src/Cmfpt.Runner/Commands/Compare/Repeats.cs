using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>Gathers what is said of many samples into one warning of each kind.</summary>
internal static partial class Repeats
{
    private const int WordsCompared = 8;

    /// <summary>Names the samples of each kind, and gives the words for the first.</summary>
    public static IEnumerable<Notice> Gather(string lead, IEnumerable<(string Sample, string Kind, Notice Text)> all) =>
        from one in all
        group one by one.Kind into kind
        let names = kind.Select(one => one.Sample).Distinct().ToArray()
        select names is [var only]
            ? (Notice)$"{lead} sample {only}: {kind.First().Text}"
            : $"{lead} {Count(names.Length, "sample")} ({List(names)}). For {names[0]}: {kind.First().Text}";

    /// <summary>The first words of a message, less the numbers, names and plurals in which samples differ.</summary>
    public static string KindOf(Notice text) =>
        string.Join(
            ' ',
            Particulars()
                .Replace(text.ToString(), "")
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Take(WordsCompared)
        );

    [GeneratedRegex(
        """^.*?(\.\w+|standard input)(, line \d+)?: |"[^"]*"|\([^)]*\)|\S*\d\S*|\b(has|have|is|are|was|were)\b|e?s\b"""
    )]
    private static partial Regex Particulars();
}
