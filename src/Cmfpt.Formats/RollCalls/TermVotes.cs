using System.Text.RegularExpressions;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>A term of the US Congress, or of another legislature if it has a name.</summary>
internal readonly partial record struct TermKey(int Congress, Chamber Chamber, string? Name = null)
{
    public const int LastCongress = 999;

    /// <summary>The term that a file is named after. pscl calls one "111th U.S. House of Representatives".</summary>
    public static TermKey Of(InputFile file) =>
        CongressName().Match(file.Stem) is { Success: true, Groups: [_, var number, var chamber] }
        && Numbers.TryWhole(number.Value, out long congress)
            ? new((int)congress, Enum.Parse<Chamber>(chamber.Value, ignoreCase: true))
            : new(0, default, file.Stem);

    public override string ToString() => Name ?? Wording.Text($"{Chamber} {Congress}");

    [GeneratedRegex(@"\b([1-9][0-9]{0,2})(?:st|nd|rd|th)[ _-]U\.?S\.?[ _-](House|Senate)", RegexOptions.IgnoreCase)]
    private static partial Regex CongressName();
}

/// <summary>Gathers the cast codes of one term, in whatever order they come.</summary>
internal sealed class TermVotes(TermKey key, InputFile file)
{
    // The largest House had under 500 members and 2,000 roll calls.
    private const int MostMembers = 5_000;
    public const int MostRollCalls = 50_000;

    private readonly Dictionary<int, int> columns = [];

    // Each cast code plus one, so that zero is a vote that was not listed.
    private readonly Dictionary<int, List<byte>> rows = [];

    public TermKey Key => key;

    public InputFile File => file;

    /// <summary>Who is who, by ICPSR number or by place in the file. Null marks the President.</summary>
    public Dictionary<int, Legislator?> People { get; } = [];

    public IEnumerable<int> Voters => rows.Keys;

    /// <summary>Adds a vote, and returns the cast code that the member had on that roll call before, if any.</summary>
    public int? Add(int member, int rollCall, int castCode, long line)
    {
        int column = columns.TryGetValue(rollCall, out int known) ? known : columns[rollCall] = columns.Count;
        List<byte> row = rows.GetValueOrDefault(member) ?? (rows[member] = []);
        if (rows.Count > MostMembers || columns.Count > MostRollCalls)
        {
            throw file.Error(
                $"{key} has more than {MostMembers:N0} members or {MostRollCalls:N0} roll calls, the limits. "
                    + $"Check the columns.",
                line
            );
        }

        while (row.Count <= column)
        {
            row.Add(0);
        }

        int before = row[column] - 1;
        row[column] = (byte)(castCode + 1);
        return before < 0 ? null : before;
    }

    /// <summary>Members without a party stay in the graph with a warning, unless they are the most.</summary>
    public void LacksParties(int members, string finding, Notice wayOut)
    {
        if (members > 0)
        {
            file.Warn(2 * members > rows.Count ? throw file.Error($"{finding} {wayOut}") : finding);
        }
    }

    /// <summary>
    /// The term without the President and those who never voted yea or nay, who are added to the idle.
    /// </summary>
    public RollCallTerm ToTerm(List<string> idle)
    {
        int[] listed = [.. People.Where(person => person.Value is not null).Select(person => person.Key).Order()];
        int[] active = Array.FindAll(listed, id => rows.GetValueOrDefault(id, []).Exists(code => Position(code) != 0));
        if (active.Length < 2)
        {
            throw file.Error(
                $"in {key}, {Wording.Count(active.Length, "member")} voted yea or nay, so there is nothing to compare. "
                    + $"Check that the file is whole, or leave that term out with {Option.Congresses} or "
                    + $"{Option.Chamber}."
            );
        }

        idle.AddRange(listed.Except(active).Select(id => $"{People[id]!.Id} in {key}"));
        int[] order = [.. columns.OrderBy(column => column.Key).Select(column => column.Value)];
        var votes = active.SelectMany(id => order.Select(column => Position(rows[id].ElementAtOrDefault(column))));
        return new(key, Array.ConvertAll(active, id => People[id]!), [.. votes]);
    }

    private static sbyte Position(int stored) =>
        (stored - 1) switch
        {
            >= 1 and <= 3 => 1,
            >= 4 and <= 6 => -1,
            _ => 0,
        };
}
