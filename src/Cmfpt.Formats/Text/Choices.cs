using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// The one rule of all readers. An option wins. Otherwise a reading is taken on evidence from names or values, which is
/// recorded. Where two readings fit and differ, the file is refused with the options for each.
/// </summary>
internal static class Choices
{
    public const string Asked = "asked for";
    private const int MostShown = 40;

    /// <summary>Records a choice, in place of any earlier one on that subject.</summary>
    public static void Chose(this InputFile file, string subject, string taken, string evidence, string flag)
    {
        file.Choices.RemoveAll(choice => choice.File == file.Name && choice.Subject == subject);
        file.Choices.Add(new(file.Name, subject, taken, evidence, flag));
    }

    /// <param name="file">The file.</param>
    /// <param name="problem">What is in doubt, as a sentence without its full stop.</param>
    /// <param name="readings">Each that fits, with the options that take it.</param>
    /// <param name="line">Where, if above 0.</param>
    public static InvalidInputException Ambiguous(
        this InputFile file,
        string problem,
        IEnumerable<(string Reading, Remedy[] Remedies)> readings,
        long line = 0
    )
    {
        Notice[] lines = [.. readings.Select(one => "\n  " + Notice.Join(" ", one.Remedies) + $"  for {one.Reading}")];
        string more = lines.Length > MostShown ? $"\n  and {Phrases.Digits(lines.Length - MostShown)} more" : "";
        return file.Error($"{problem}. Choose:{Notice.Join("", lines.Take(MostShown))}{more}", line);
    }
}
