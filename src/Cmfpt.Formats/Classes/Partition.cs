using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Narrows variables down to those that count each member of one population once.</summary>
internal sealed partial class Partition(InputFile file, List<CountVariable> all)
{
    private readonly HashSet<string> names = [.. all.Select(one => one.Name)];

    /// <summary>The numeric variables that were left out, each with what it seems to be.</summary>
    public OrderedDictionary<CountVariable, string> LeftOut { get; } = [];

    /// <summary>The total of the population, if a variable is named so.</summary>
    public CountVariable? Total { get; private set; }

    /// <exception cref="InvalidInputException">They hold several partitions.</exception>
    public List<CountVariable> Of(List<CountVariable> kept)
    {
        Drop(
            kept,
            "a margin of error",
            one => CensusCodes.IsMargin(one.Name, names) || CensusCodes.IsMargin(one.Label, names)
        );
        DropShares(kept);
        List<CountVariable> totals = Totals(kept);
        Drop(kept, "a total", totals.Contains);
        var byTable = kept.GroupBy(one => one.Table).Where(table => table.Key is not null && table.Count() > 1);
        if (byTable.ToList() is [_, _, ..] tables)
        {
            throw Several(tables.Select(table => Reading([.. table], $"{table.Key}*")));
        }

        HashSet<string> above =
        [
            .. from path in kept.Select(one => CensusCodes.Path(one.Description))
            from count in Enumerable.Range(0, path.Length).Skip(1)
            select string.Join('\n', path[..count]),
        ];
        Drop(kept, "a subtotal", one => above.Contains(string.Join('\n', CensusCodes.Path(one.Description))));
        var found = new Subtotals(kept);
        Total = totals.Find(one => one.Table is null || kept.Exists(part => part.Table == one.Table));
        List<CountVariable[]> runs =
            Total is { Total: > 0 } && found.Rivals.Count == 0 ? found.RunsOf(Total, isNamed: true) : found.Rivals;
        if (runs.Count > 1)
        {
            throw Several(runs.OrderBy(run => run[0].Index).Select(run => Reading([.. found.Leaves(run)])));
        }

        Drop(kept, "the sum of others", found.Sums.Contains);
        if (
            runs is [var whole]
            && kept.Except(found.Leaves(whole)).Where(one => one.Total > 0).ToList() is [_, ..] extra
        )
        {
            file.Warn(
                $"left out {List(extra.Select(one => one.Name))}, since the other counts add up to "
                    + $"{Quote(Total!.Name)} already. To take them too, name every class with {Option.CountColumns}."
            );
            Drop(kept, "no part of the total", extra.Contains);
        }

        WarnOfLooseTotal(kept);
        if (
            kept.GroupBy(one => Year().Replace(one.Name, "")).Count(years => years.Count() > 1) > 1
            && kept.GroupBy(one => Year().Match(one.Name).Value).ToList() is [{ Key: not "" } first, _, ..]
        )
        {
            Remedy alone = Option.CountColumns.Set([.. first.Select(part => part.Name)]);
            file.Warn($"its counts of several years were all taken for classes. For {first.Key} alone, use {alone}.");
        }

        return kept;
    }

    public void Drop(List<CountVariable> kept, string reason, Predicate<CountVariable> unwanted)
    {
        kept.FindAll(unwanted).ForEach(one => LeftOut.TryAdd(one, reason));
        kept.RemoveAll(unwanted);
    }

    [GeneratedRegex(
        @"(^|[._ (])(pct|perc|percent|percentage|share|prop|proportion|frac|fraction)($|[._ )])|%|^(pct|percent)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Share();

    [GeneratedRegex(@"(?<!\d)(19|20)\d\d(?!\d)")]
    private static partial Regex Year();

    private static List<CountVariable> Totals(List<CountVariable> kept)
    {
        // Tables for one race each are the classes, if only their totals are given.
        bool byRace = kept.TrueForAll(one => one.Table is null || CensusCodes.IsFirstLine(one.Name));
        List<CountVariable> totals = kept.FindAll(one =>
            CensusCodes.IsFirstLine(one.Name)
                ? !(byRace && CensusCodes.IsOfOneRace(one.Name))
                : CensusCodes.IsTotal(one.Name) || CensusCodes.IsTotal(one.Label) || one.Label.Length == 0
        );

        // One name such as income_total is the total, but several, as in white_total and black_total, are the classes.
        return
            totals.Count == 0
            && kept.FindAll(one => one.Label.EndsWith("total", StringComparison.OrdinalIgnoreCase)) is [_] suffixed
            ? suffixed
            : totals;
    }

    /// <summary>Counts and shares cannot be added up. Shares that only repeat a count are left out.</summary>
    private void DropShares(List<CountVariable> kept)
    {
        CountVariable[] shares = [.. kept.Where(one => Share().IsMatch(one.Name))],
            counts = [.. kept.Except(shares).Where(one => !CensusCodes.IsTotal(one.Name))];
        string[] counted = Array.ConvertAll(counts, one => one.Name);
        if (shares.All(one => ColumnNames.Find(counted, Share().Replace(one.Name, "")) >= 0))
        {
            Drop(kept, "the share of a count", shares.Contains);
        }
        else if (counts.Length > 0 && shares.Count(one => !one.Name.Contains('%', StringComparison.Ordinal)) > 1)
        {
            // A percent sign alone may be part of a class's name, as in "under 50%".
            throw file.Ambiguous("it has both shares and other numbers", [Reading(shares), Reading(counts)]);
        }
    }

    private void WarnOfLooseTotal(List<CountVariable> kept)
    {
        if (
            kept.Count > 2
            && Total is null
            && kept.MaxBy(one => one.Total) is { Sample.Length: >= 4 } most
            && kept.Sum(one => one.Total) > (most.Sample.Length < 10 ? 1.85 : 1.6) * most.Total
            && most.Sample.Index().All(row => kept.Sum(one => one.Sample[row.Index]) <= 2 * row.Item)
        )
        {
            file.Warn(
                $"{Quote(most.Name)} was taken for a class, but is never less than all the others "
                    + $"together. If it is their total, name the classes with {Option.CountColumns}."
            );
        }
    }

    private InvalidInputException Several(IEnumerable<(string, Remedy[])> readings) =>
        file.Ambiguous("its counts are of several tables, or part the same people in several ways", readings);

    private (string, Remedy[]) Reading(CountVariable[] parts, string? pattern = null)
    {
        bool isRange = parts.Length > 4 && all.IndexOf(parts[^1]) - all.IndexOf(parts[0]) == parts.Length - 1;
        IEnumerable<string> items =
            pattern is not null ? [pattern]
            : isRange ? [$"{parts[0].Name}..{parts[^1].Name}"]
            : parts.Select(one => one.Name);
        return (List(parts.Select(one => one.Label), 3), [Option.CountColumns.Set([.. items])]);
    }
}
