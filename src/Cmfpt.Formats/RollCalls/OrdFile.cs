using System.Text.RegularExpressions;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>
/// Voteview's fixed-width format. A line is one member: columns 1-3 hold the Congress, 4-8 the ICPSR number, 9-10 the
/// state's code, 11-12 the district, 13-20 the state, 21-23 the party, 26-36 the name, and then a digit per roll call.
/// </summary>
internal static partial class OrdFile
{
    private const int FirstVote = 36,
        PresidentsState = 99;

    public static bool Recognises(InputFile file) => file.Extension == ".ord" || MemberLine().IsMatch(file.HeadText);

    public static IEnumerable<TermVotes> Read(InputFile file, string? encoding)
    {
        List<Member> members = [];
        using var reader = new LineReader(file, encoding);
        while (reader.Read())
        {
            file.Cancellation.ThrowIfCancellationRequested();
            if (reader.Text.TrimEnd() is [not '#', ..] text && Parse(reader, text) is { } member)
            {
                members.Add(member);
            }
        }

        return members.GroupBy(member => member.Congress).SelectMany(congress => Chambers(file, [.. congress]));
    }

    /// <summary>The format does not name the chamber, but senators are in district 0.</summary>
    private static IEnumerable<TermVotes> Chambers(InputFile file, Member[] congress)
    {
        Member[] house = Array.FindAll(congress, member => member.District > 0);
        Member[] senate = Array.FindAll(congress, member => member.District == 0);

        // A stray few, such as delegates without a district, belong to the chamber whose roll calls they share.
        bool strays =
            house.Length > 0
            && senate.Length > 0
            && house[0].Codes.Length == senate[0].Codes.Length
            && 20 * Math.Min(house.Length, senate.Length) < congress.Length;
        (Chamber Chamber, Member[] Members)[] chambers = strays
            ? [(house.Length > senate.Length ? Chamber.House : Chamber.Senate, congress)]
            : [(Chamber.House, house), (Chamber.Senate, senate)];
        return chambers
            .Where(one => one.Members.Length > 0)
            .Select(one => Term(file, new(congress[0].Congress, one.Chamber), one.Members));
    }

    private static TermVotes Term(InputFile file, TermKey key, Member[] members)
    {
        var term = new TermVotes(key, file);
        int usual = members.CountBy(member => member.Codes.Length).MaxBy(length => (length.Value, length.Key)).Key;
        foreach (Member member in members)
        {
            file.Cancellation.ThrowIfCancellationRequested();
            if (member.Codes.Length != usual)
            {
                throw file.Error(
                    $"the line has {Wording.Count(member.Codes.Length, "vote")}, where others of {key} have "
                        + $"{Digits(usual)}. Check that the file is whole, and that the name ends at column 36.",
                    member.Line
                );
            }

            if (!term.People.TryAdd(member.Id, member.Person))
            {
                throw file.Error($"member {member.Person.Id} has a second line in {key}. Remove one.", member.Line);
            }

            for (int rollCall = 0; rollCall < usual; rollCall++)
            {
                term.Add(member.Id, rollCall + 1, member.Codes[rollCall] - '0', member.Line);
            }
        }

        return term;
    }

    /// <summary>Null for the President.</summary>
    private static Member? Parse(LineReader reader, ReadOnlySpan<char> text)
    {
        if (text.Length <= FirstVote)
        {
            throw reader.Error(
                $"the line has {Wording.Count(text.Length, "character")}, but votes start at column 37. "
                    + "Check that the file is whole, and start a line that is not data with #."
            );
        }

        int congress = Field(reader, 1, 3, "the Congress"),
            id = Field(reader, 4, 8, "the ICPSR number");
        int state = Field(reader, 9, 10, "the state's code"),
            district = Field(reader, 11, 12, "the district");
        if (congress == 0 || char.IsAsciiDigit(text[12]))
        {
            throw reader.Error(
                $"{Quote(text[..20])} is not a Congress, id, state and district in columns 1-20. Check for added spaces."
            );
        }

        int party = Field(reader, 21, 23, "the party's code");
        if (text[FirstVote..].IndexOfAnyExceptInRange('0', '9') is >= 0 and int bad)
        {
            throw reader.Error(
                $"column {Digits(FirstVote + bad + 1)} holds {Quote(text.Slice(FirstVote + bad, 1))}, "
                    + "where a cast code from 0 to 9 is needed. Correct it, or check that the name ends at column 36."
            );
        }

        var person = new Legislator(Digits(id), $"{text[25..FirstVote].Trim()}", $"{text[12..20].Trim()}", party);
        string codes = text[FirstVote..].ToString();
        return state == PresidentsState ? null : new(reader.Line, congress, id, district, person, codes);
    }

    private static int Field(LineReader reader, int first, int last, string what)
    {
        ReadOnlySpan<char> field = reader.Text[(first - 1)..last],
            digits = field.TrimStart(' ');
        return Numbers.IsWhole(digits) && Numbers.TryWhole(digits, out long value)
            ? (int)value
            : throw reader.Error(
                Wording.Text($"columns {first}-{last} of an .ord file hold {what}, set to the right, ")
                    + $"but here they hold {Quote(field)}. Check for lost or added spaces, "
                    + "and start a line that is not data with #."
            );
    }

    // The head of a file comes without its leading spaces, of which a Congress below the 100th has some.
    [GeneratedRegex(@"^ ?[ 0-9]{9,11}[0-9][A-Za-z][^,;\t\r\n]{7}[ 0-9]{2}[0-9].{13}[0-9]", RegexOptions.Multiline)]
    private static partial Regex MemberLine();

    private sealed record Member(long Line, int Congress, int Id, int District, Legislator Person, string Codes);
}
