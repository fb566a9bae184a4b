using System.Text;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>
/// The one rule of all readers. An option wins. Otherwise a reading is taken on evidence from names or values, which is
/// recorded. Where two readings fit and differ, the file is refused with the options for each. What
/// goes unused is recorded too, and is warned of if it could have changed the answer.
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

    /// <summary>Accounts for columns, layers or rows that go unused.</summary>
    /// <param name="file">The file.</param>
    /// <param name="what">Which, as in <c>column "year"</c>.</param>
    /// <param name="why">A clause that follows a comma, as in <c>which holds lists</c>.</param>
    /// <param name="wayOut">If they could have changed the answer, the sentence that ends the warning.</param>
    public static void PassOver(this InputFile file, string what, string why, Notice? wayOut = null)
    {
        var choice = new ReadingChoice(file.Name, "left out", what, why, "");
        if (!file.Choices.Contains(choice))
        {
            file.Choices.Add(choice);
        }

        if (wayOut is not null)
        {
            file.Warn($"left out {what}, {why}. {wayOut}");
        }
    }

    /// <summary>Adds a warning after the file's name, once however often the file is read.</summary>
    public static void Warn(this InputFile file, Notice message)
    {
        Notice warning = $"{file.Name}: {message}";
        if (!file.Doubts.Exists(known => known.ToString() == warning.ToString()))
        {
            file.Doubts.Add(warning);
        }
    }

    /// <summary>Its warnings, with one on a guessed encoding if that touches these names.</summary>
    public static IEnumerable<Notice> Warnings(this InputFile file, IEnumerable<string> names) =>
        file.EncodingGuessed && names.FirstOrDefault(name => !Ascii.IsValid(name)) is { } example
            ? file.Doubts.Append(
                $"{file.Name} is not UTF-8, so it was read as Windows-1252. If names such as {Phrases.Quote(example)} "
                    + $"look wrong, give its encoding with {Option.Encoding}."
            )
            : file.Doubts;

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
