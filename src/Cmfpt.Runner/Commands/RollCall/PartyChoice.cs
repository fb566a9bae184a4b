using System.Globalization;
using Cmfpt.Formats;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>The two parties that a series of terms is about, and any majorities that the user names.</summary>
internal sealed class PartyChoice
{
    private readonly Dictionary<RollCallTerm, string> majorities = [];

    /// <exception cref="UsageException">A flag names a party or a term that is not there.</exception>
    public PartyChoice(IReadOnlyList<RollCallTerm> terms, string? pair, string? majority)
    {
        string[] bySize =
        [
            .. terms
                .SelectMany(term =>
                    term.Members.Select((_, member) => term.Parties.ClassOf(member))
                        .Where(party => party >= 0)
                        .Select(party => term.Parties.Names[party])
                )
                .CountBy(party => party)
                .OrderByDescending(party => party.Value)
                .Select(party => party.Key),
        ];
        string[] two =
            pair is not null ? FlagValue.TwoClasses(pair, bySize)
            : bySize.All(party => party is "D" or "R" or "Other") ? ["D", "R"]
            : bySize.Length > 1 ? bySize
            : throw new UsageException(
                $"Every member is of the party \"{bySize[0]}\". Check {Flag("--party-column")}."
            );
        (First, Second) = (two[0], two[1]);
        AreAmerican = (First, Second) is ("D", "R") && terms.All(term => term.IsCongress);
        foreach (
            string item in majority is null ? []
            : majority == First || majority == Second ? [majority]
            : majority.Split(',')
        )
        {
            Name(terms, item.Split('=', 2, StringSplitOptions.TrimEntries));
        }
    }

    public string First { get; }

    public string Second { get; }

    /// <summary>Whether they are the Democrats and the Republicans of the US Congress.</summary>
    public bool AreAmerican { get; }

    public string Both => AreAmerican ? "Democrats and Republicans" : $"{First} and {Second}";

    /// <summary>Both ways between the two, and then within each.</summary>
    public (string From, string To)[] Routes => [(First, Second), (Second, First), (First, First), (Second, Second)];

    /// <summary>Reads --min-votes. The function gives the least votes, given the number of roll calls.</summary>
    public static Func<int, int> LeastVotes(string? text) =>
        text switch
        {
            null => _ => 0,
            [.. var share, '%']
                when decimal.TryParse(
                    share,
                    NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out decimal percent
                )
                    && percent <= 100 => rollCalls => (int)Math.Ceiling(percent * rollCalls / 100),
            _ when Shard.Whole(text) is { } count => _ => count,
            _ => throw new UsageException(
                $"{Flag("--min-votes")} takes a number, or a share such as 10%, not \"{text}\"."
            ),
        };

    /// <summary>Null if the term lacks one of the two.</summary>
    public Seats? SeatsIn(RollCallTerm term, Legislature chamber) =>
        !term.Parties.Names.Contains(First) || !term.Parties.Names.Contains(Second) ? null
        : majorities.TryGetValue(term, out string? named) ? chamber.SeatsOf(First, Second).Naming(named)
        : chamber.SeatsOf(First, Second);

    private void Name(IReadOnlyList<RollCallTerm> terms, string[] item)
    {
        List<RollCallTerm> meant =
        [
            .. terms.Where(term =>
                item.Length == 1
                || item[0].Equals(term.ToString(), StringComparison.OrdinalIgnoreCase)
                || (term.IsCongress && item[0] == $"{term.Congress}")
            ),
        ];
        if (meant.Count == 0 || (item[^1] != First && item[^1] != Second))
        {
            throw new UsageException(
                $"{Flag("--majority")} takes {First} or {Second}, alone or after a term as in \"{terms[^1]}={First}\", "
                    + $"not \"{string.Join('=', item)}\"."
            );
        }

        meant.ForEach(term => majorities[term] = item[^1]);
    }
}
