using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>
/// The seats of two parties, each with the independents who vote with it. They are medians over the roll calls of the
/// members then sitting, so a member and the successor count once.
/// </summary>
public sealed record Seats
{
    private static readonly string[] Independents = ["other", "independent", "independents", "indep", "ind", "i"];

    private Seats() { }

    /// <summary>The party with more seats, unless the other was <see cref="Naming">named</see>.</summary>
    public string Majority { get; private init; } = "";

    /// <summary>The other party.</summary>
    public string Minority { get; private init; } = "";

    /// <summary>The seats of <see cref="Majority"/>.</summary>
    public int MajoritySeats { get; private init; }

    /// <summary>The seats of <see cref="Minority"/>.</summary>
    public int MinoritySeats { get; private init; }

    /// <summary>Whether the majority was named instead of counted.</summary>
    public bool IsNamed { get; private init; }

    /// <summary>Whether the two hold as many seats.</summary>
    public bool IsTied => MajoritySeats == MinoritySeats;

    /// <summary>The same seats with a party as the majority, as where a casting vote or a coalition decides.</summary>
    /// <exception cref="InvalidInputException">It is neither of the two.</exception>
    public Seats Naming(string majority) =>
        majority == Majority ? this with { IsNamed = true }
        : majority == Minority ? Swapped() with { IsNamed = true }
        : throw new InvalidInputException($"The majority must be {Majority} or {Minority}, not \"{majority}\".");

    internal static Seats Count(Legislature chamber, string first, string second)
    {
        List<string> names = [.. chamber.Parties.Names];
        (int one, int other) = (names.IndexOf(first), names.IndexOf(second));
        if (one < 0 || other < 0 || one == other)
        {
            throw new InvalidInputException(
                $"Give two different parties, not \"{first}\" and \"{second}\". They are {Wording.List(names, 50)}."
            );
        }

        int[] members = [.. Enumerable.Range(0, chamber.Members.Count)];
        (int[] ones, int[] others) = (Line(one), Line(other));
        int[] sides = Array.ConvertAll(members, member =>
            chamber.Parties.ClassOf(member) switch
            {
                var party when party == one => 1,
                var party when party == other => -1,
                >= 0 and var party when Independents.Contains(names[party].ToLowerInvariant()) => Leaning(member),
                _ => 0,
            }
        );
        var seats = new Seats
        {
            Majority = first,
            Minority = second,
            MajoritySeats = Held(1),
            MinoritySeats = Held(-1),
        };
        return seats.MajoritySeats >= seats.MinoritySeats ? seats : seats.Swapped();

        // How most of a party voted on each roll call.
        int[] Line(int party)
        {
            int[] sums = new int[chamber.RollCalls];
            foreach (int member in members.Where(member => chamber.Parties.ClassOf(member) == party))
            {
                ReadOnlySpan<sbyte> row = chamber.Row(member);
                for (int rollCall = 0; rollCall < sums.Length; rollCall++)
                {
                    sums[rollCall] += row[rollCall];
                }
            }

            return Array.ConvertAll(sums, Math.Sign);
        }

        int Leaning(int member) =>
            Math.Sign(
                ones.Select((line, call) => line * others[call] < 0 ? line * chamber.Row(member)[call] : 0).Sum()
            );

        int Held(int side) =>
            ones.Select((_, call) => members.Count(member => sides[member] == side && chamber.Sits(member, call)))
                .Order()
                .ElementAtOrDefault(chamber.RollCalls / 2);
    }

    private Seats Swapped() =>
        this with
        {
            Majority = Minority,
            Minority = Majority,
            MajoritySeats = MinoritySeats,
            MinoritySeats = MajoritySeats,
        };
}
