using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The test of an index between groups of systems, and what a reader must know of it.</summary>
internal sealed class Grouping
{
    private const int MostGroups = 30;

    public Grouping(CompareCommand options, Gathering gathered, ComparisonIndex index, CancellationToken cancellation)
    {
        (Column, UnitColumn, Index) = (options.GroupBy!, options.UnitBy, index);
        var placed = gathered.Systems.ToLookup(system =>
            system.Group.Length > 0 && (UnitColumn is null || system.Unit.Length > 0)
        );
        Systems = [.. placed[true].Select(system => (system, index.Find(system.Result).Value))];
        Found = GroupComparison.Of(
            Systems.Select(one => (one.Value, one.System.Group, UnitOf(one.System))),
            options.Analysis.ToOptions().Seed,
            cancellation: cancellation
        );

        string columns = UnitColumn is null ? Column : $"{Column} or {UnitColumn}";
        Doubt(
            $"Left out of the test of groups, as their {columns} is empty or NA",
            placed[false].Select(system => system.Name)
        );
        Doubt(
            $"Left out of the test of groups, as they have no finite {index.Name}, which biases it if that goes with "
                + "the group",
            Systems
                .Where(one => !double.IsFinite(one.Value))
                .Select(one => (one.System.Name, one.System.Group))
                .Concat(gathered.Failed.Where(one => one.Group.Length > 0).Select(one => (one.Name, one.Group)))
                .Select(one => $"{one.Name} (group {one.Group})")
        );
        foreach (GroupDifference pair in Found.Differences)
        {
            Doubt(
                $"Some units are in both {pair.First} and {pair.Second} and some in one, so "
                    + (pair.Test.Design == GroupDesign.Within ? "the test is within" : "the test leaves out")
                    + " those in both. Left out",
                pair.UnitsLeftOut
            );
        }

        Doubt(
            "Groups of one unit, whose spread is unknown and is taken to be that of the rest",
            Found.Groups.Where(group => group.Units == 1).Select(group => group.Name)
        );
        Doubt("Taken for different groups, though they differ only in case", Twins(system => system.Group));
        Doubt("Taken for different units, though they differ only in case", Twins(system => system.Unit));
        if (Found.Test is null or { LeastP: > PairEvidence.Level })
        {
            Doubts.Add(
                Found.Test is null
                    ? $"Fewer than two groups of {Column} have a value of {index.Name}, so there is no test."
                    : "Too few units for any p below 0.05: no arrangement of these gives less than "
                        + $"{Chance(Found.Test.LeastP)}."
            );
        }
    }

    public string Column { get; }

    /// <summary>Null if each system is a unit of its own.</summary>
    public string? UnitColumn { get; }

    public ComparisonIndex Index { get; }

    /// <summary>Those that have a group and a unit.</summary>
    public IReadOnlyList<(NamedSystem System, double Value)> Systems { get; }

    public GroupComparison Found { get; }

    public List<Notice> Doubts { get; } = [];

    /// <summary>Refuses, before any analysis, a column that makes no groups to compare.</summary>
    public static void Check(CompareCommand options, IReadOnlyList<Entry> entries)
    {
        string[] groups = [.. entries.Select(entry => entry.Group).Where(group => group.Length > 0).Distinct()];
        Notice? problem = options switch
        {
            { GroupBy: null, UnitBy: not null } =>
                (Notice)$"{Flag("--unit-by")} names the units of a test between groups. Add {Flag("--group-by")}.",
            { GroupBy: null } => null,
            _ when groups.Length == 0 =>
                $"No system has a value of {options.GroupBy}. {Flag("--group-by")} names a column of a manifest, "
                    + $"which may list saved results, or of the table of {Flag("--split-by")}.",
            _ when groups.Length == 1 =>
                $"The only value of {options.GroupBy} is \"{groups[0]}\", and {Flag("--group-by")} needs two groups.",
            _ when groups.Length > MostGroups =>
                $"{options.GroupBy} has {Count(groups.Length, "value")} ({List(groups, 4)}), and {Flag("--group-by")} "
                    + $"takes up to {MostGroups} groups. To correlate with a measure, use {Flag("--outside")}.",
            { UnitBy: not null } when entries.All(entry => entry.Unit.Length == 0) =>
                $"No system has a value of {options.UnitBy}, which {Flag("--unit-by")} names.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new UsageException(problem);
        }
    }

    public string UnitOf(NamedSystem system) => UnitColumn is null ? system.Name : system.Unit;

    private IEnumerable<string> Twins(Func<NamedSystem, string> of) =>
        Systems
            .Select(one => of(one.System))
            .Distinct()
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .Where(alike => alike.Count() > 1)
            .SelectMany(alike => alike);

    private void Doubt(string text, IEnumerable<string> names)
    {
        if (List(names) is [_, ..] list)
        {
            Doubts.Add($"{text}: {list}.");
        }
    }
}
