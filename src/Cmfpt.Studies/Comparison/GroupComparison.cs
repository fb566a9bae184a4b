using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>One group of a <see cref="GroupComparison"/>. Only systems with a finite value count.</summary>
public sealed class GroupSummary
{
    internal GroupSummary() { }

    /// <summary>Its name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The number of its systems.</summary>
    public int Systems { get; internal init; }

    /// <summary>The number of their units.</summary>
    public int Units { get; internal init; }

    /// <summary>The mean over its units, each being the mean of its systems. NaN if it has none.</summary>
    public double Mean { get; internal init; }
}

/// <summary>How far one group lies above another.</summary>
public sealed class GroupDifference
{
    internal GroupDifference() { }

    /// <summary>The group that is taken off.</summary>
    public string First { get; internal init; } = "";

    /// <summary>The other group.</summary>
    public string Second { get; internal init; } = "";

    /// <summary>The mean of the second less that of the first, over the units that were tested.</summary>
    public double Value { get; internal init; }

    /// <summary>The differences that the test does not reject at 5%. With too few units it has no ends.</summary>
    public (double Low, double High) Interval { get; internal init; }

    /// <summary>The test of no difference.</summary>
    public GroupTest Test { get; internal init; } = null!;

    /// <summary>Its p-value, with the number of pairs of groups allowed for (Holm).</summary>
    public double PAdjusted { get; internal set; }

    /// <summary>The number of units that were tested.</summary>
    public int Units { get; internal init; }

    /// <summary>
    /// Where some units are in both groups and some in one, the kind with more arrangements is tested.
    /// These are the rest.
    /// </summary>
    public IReadOnlyList<string> UnitsLeftOut { get; internal init; } = [];
}

/// <summary>
/// Tests a value between groups of systems by permuting whole units, such as the donors of several images each. A unit
/// counts once in a group, with the mean of its systems there.
/// </summary>
public sealed class GroupComparison
{
    private GroupComparison(GroupSummary[] groups, GroupDifference[] differences, GroupTest? test) =>
        (Groups, Differences, Test) = (groups, differences, test);

    /// <summary>In natural order.</summary>
    public IReadOnlyList<GroupSummary> Groups { get; }

    /// <summary>For each pair of groups that have values.</summary>
    public IReadOnlyList<GroupDifference> Differences { get; }

    /// <summary>Whether any groups differ. Null unless two have values.</summary>
    public GroupTest? Test { get; }

    /// <summary>Compares the groups. The order of the systems does not matter.</summary>
    /// <param name="systems">Each with its group and unit. A value that is not finite is left out.</param>
    /// <param name="seed">Of the arrangements, where they are sampled.</param>
    /// <param name="arrangements">The most to go through. If there are no more, the test is exact.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidInputException">Fewer than 20 arrangements are allowed.</exception>
    public static GroupComparison Of(
        IEnumerable<(double Value, string Group, string Unit)> systems,
        ulong seed = 1,
        int arrangements = 20_000,
        CancellationToken cancellation = default
    )
    {
        Require.AtLeast(20, arrangements, "The number of arrangements");
        Group[] all =
        [
            .. systems
                .GroupBy(system => system.Group)
                .OrderBy(group => group.Key, NaturalOrder.Comparer)
                .Select(group => new Group(group.Key, group.Where(system => double.IsFinite(system.Value)))),
        ];
        Group[] groups = Array.FindAll(all, group => group.Units.Count > 0);
        GroupDifference[] pairs =
        [
            .. groups.SelectMany(
                (first, index) =>
                    groups.Skip(index + 1).Select(second => Between(first, second, arrangements, seed, cancellation))
            ),
        ];
        double adjusted = 0;
        foreach (var (rank, pair) in pairs.OrderBy(pair => pair.Test.P).Index())
        {
            pair.PAdjusted = adjusted = Math.Clamp((pairs.Length - rank) * pair.Test.P, adjusted, 1);
        }

        return new(
            Array.ConvertAll(all, group => group.Summary),
            pairs,
            pairs.Length > 1 ? Overall(groups, pairs, arrangements, seed, cancellation) : pairs.FirstOrDefault()?.Test
        );
    }

    private static GroupDifference Between(Group first, Group second, int most, ulong seed, CancellationToken token)
    {
        string[] both = [.. first.Units.Keys.Where(second.Units.ContainsKey)],
            firsts = [.. first.Units.Keys.Except(both)],
            seconds = [.. second.Units.Keys.Except(both)];

        // The choice rests on the design and not on the values, so it costs the test nothing of its level.
        bool isWithin =
            both.Length > 0
            && LogCount(GroupDesign.Within, both, both) + 1e-9 >= LogCount(GroupDesign.Between, firsts, seconds);
        var test = new ShiftTest(
            Array.ConvertAll(isWithin ? both : firsts, unit => first.Units[unit]),
            Array.ConvertAll(isWithin ? both : seconds, unit => second.Units[unit]),
            isWithin ? GroupDesign.Within : GroupDesign.Between,
            most,
            seed,
            token
        );
        return new()
        {
            First = first.Summary.Name,
            Second = second.Summary.Name,
            Value = test.Difference,
            Interval = test.Interval(),
            Test = test.Test,
            Units = isWithin ? both.Length : firsts.Length + seconds.Length,
            UnitsLeftOut = isWithin ? [.. firsts, .. seconds] : both,
        };

        double LogCount(GroupDesign design, string[] one, string[] other) =>
            ShiftTest.ArrangementsOf(design, one.Length, other.Length, most, seed).LogCount;
    }

    private static GroupTest Overall(
        Group[] groups,
        GroupDifference[] pairs,
        int most,
        ulong seed,
        CancellationToken cancellation
    )
    {
        (int Group, double Value)[][] units =
        [
            .. groups
                .SelectMany((group, index) => group.Units.Select(unit => (Unit: unit.Key, Cell: (index, unit.Value))))
                .GroupBy(one => one.Unit, one => one.Cell)
                .Select(unit => unit.ToArray()),
        ];
        return units.All(unit => unit.Length == 1)
                ? OmnibusTest.Of([[.. units.Select(unit => unit[0])]], GroupDesign.Between, most, seed, cancellation)
            : pairs.All(pair => pair.Test.Design == GroupDesign.Within)
                ? OmnibusTest.Of(units, GroupDesign.Within, most, seed, cancellation)
            : new()
            {
                Design = GroupDesign.Mixed,
                P = pairs.Min(pair => pair.PAdjusted),
                LeastP = Math.Min(1, pairs.Length * pairs.Min(pair => pair.Test.LeastP)),
                Arrangements = pairs.Sum(pair => pair.Test.Arrangements),
                IsExact = pairs.All(pair => pair.Test.IsExact),
            };
    }

    private sealed class Group
    {
        public Group(string name, IEnumerable<(double Value, string Group, string Unit)> systems)
        {
            var values = systems.OrderBy(one => one.Value).ToLookup(one => one.Unit, one => one.Value);
            Units = new(values.ToDictionary(unit => unit.Key, unit => unit.Average()), StringComparer.Ordinal);
            Summary = new()
            {
                Name = name,
                Systems = values.Sum(unit => unit.Count()),
                Units = Units.Count,
                Mean = Units.Values.DefaultIfEmpty(double.NaN).Average(),
            };
        }

        public SortedDictionary<string, double> Units { get; }

        public GroupSummary Summary { get; }
    }
}
