using System.IO.Enumeration;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>A class of counts: the variables that are added up for it, and any that is taken away.</summary>
internal sealed record CountColumn(string Name, CountVariable[] Parts, CountVariable? Less = null);

/// <summary>Turns the items of --count-columns, or the lack of any, into classes.</summary>
/// <param name="file">The table.</param>
/// <param name="all">Its variables.</param>
/// <param name="find">The variable with a name or number. It throws if there is none.</param>
internal sealed class CountChoice(InputFile file, List<CountVariable> all, Func<string, CountVariable> find)
{
    private readonly string[] names = [.. all.Select(one => one.Name)];

    public Partition Partition { get; } = new(file, all);

    /// <param name="asked">The items.</param>
    /// <param name="classNames">The number of names given. With one for each item, each item is summed.</param>
    public List<CountColumn> Choose(IReadOnlyList<string> asked, int classNames)
    {
        List<List<CountColumn>> items =
            asked.Count > 0 ? [.. asked.Select(Select)] : [Each(Screened(all, doubts: true))];
        if (
            classNames == asked.Count
            && classNames > 0
            && items.TrueForAll(item => item.TrueForAll(one => one.Less is null))
        )
        {
            items = items.ConvertAll(item => item.Count > 1 ? [new("", [.. item.SelectMany(one => one.Parts)])] : item);
        }

        List<CountColumn> columns =
        [
            .. items.SelectMany(item => item).DistinctBy(one => (one.Name, one.Parts[0], one.Parts.Length)),
        ];
        List<CountVariable> used = [.. columns.Where(one => one.Less is null).SelectMany(one => one.Parts)];
        if (columns.Count == 0)
        {
            throw file.Error(
                $"no column holds counts.{(Partition.LeftOut.Count > 0 ? $" Left out: {LeftOut()}." : "")} Name them "
                    + $"with {Option.CountColumns}, or use {Option.ClassesPath} for labels. It has {List(names, 40)}."
            );
        }

        if (used.CountBy(one => one).FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
        {
            throw file.Error(
                $"{Quote(twice.Name)} would count towards two classes. Give it to one in {Option.CountColumns}."
            );
        }

        // Variables that were named one by one are all taken, but perhaps by mistake.
        if (asked.Count > 0 && new Subtotals(used).Sums.FirstOrDefault() is { } sum)
        {
            file.Warn(
                $"{Quote(sum.Name)} is the sum of other columns in {Option.CountColumns}, so its members "
                    + $"are counted twice."
            );
        }

        used.ForEach(one => Partition.LeftOut.Remove(one));
        bool labelsDiffer = NodeIndex.Of(used.Select(one => one.Label)) is not null;
        columns = columns.ConvertAll(one =>
            one.Name.Length > 0 ? one : one with { Name = labelsDiffer ? one.Parts[0].Label : one.Parts[0].Name }
        );
        file.Chose(
            "counts",
            List(columns.Select(one => one.Name), 8),
            (asked.Count > 0 ? Choices.Asked : "the numbers that part one population")
                + (Partition.LeftOut.Count > 0 ? $"; left out {LeftOut()}" : ""),
            "--count-columns"
        );
        return columns;
    }

    private static List<CountColumn> Each(IEnumerable<CountVariable> variables) =>
        [.. variables.Select(one => new CountColumn("", [one]))];

    private string LeftOut() =>
        string.Join(
            "; ",
            Partition
                .LeftOut.GroupBy(pair => pair.Value, pair => pair.Key.Name)
                .Select(group => $"{List(group, int.MaxValue)} ({group.Key})")
        );

    private bool Has(string name) => ColumnNames.Find(names, name) >= 0;

    private List<CountVariable> Screened(IEnumerable<CountVariable> variables, bool doubts)
    {
        List<CountVariable> kept = [.. variables.Where(one => one.IsNumeric)];
        foreach (string doubt in kept.Select(one => doubts ? one.Doubt : null).OfType<string>().Distinct().ToList())
        {
            Partition.Drop(kept, doubt, one => one.Doubt == doubt);
        }

        return Partition.Of(kept);
    }

    private List<CountColumn> Select(string item)
    {
        if (names.Contains(item))
        {
            return Each([find(item)]);
        }

        string[] halves = item.Split('=', 2);
        if (!Has(item) && (halves.Length > 1 || ClassMerge.Terms(item).Length > 1))
        {
            List<CountColumn> terms = [.. ClassMerge.Terms(halves[^1]).SelectMany(Select)];
            CountVariable[] less = [.. terms.Select(term => term.Less).OfType<CountVariable>()];
            return less.Length > 1
                ? throw file.Error($"{Quote(item)} takes away more than one column. Give one difference in each item.")
                : [new(halves[0], [.. terms.SelectMany(term => term.Parts).Distinct()], less.FirstOrDefault())];
        }

        if (item.AsSpan().ContainsAny('*', '?'))
        {
            List<CountVariable> matched = all.FindAll(one =>
                FileSystemName.MatchesSimpleExpression(item, one.Name)
                || FileSystemName.MatchesSimpleExpression(item, one.Label)
            );
            return Some(Screened(matched, doubts: matched.Exists(one => one is { IsNumeric: true, Doubt: null })));
        }

        if (!Has(item) && item.Split("..") is [var start, var end])
        {
            var (first, last) = (all.IndexOf(find(start)), all.IndexOf(find(end)));
            return Some(Screened(all[Math.Max(0, Math.Min(first, last))..(Math.Max(first, last) + 1)], doubts: false));
        }

        return !Has(item) && item.Split('-') is [var whole, var part] && Has(whole) && Has(part)
            ? [new(item, [find(whole)], find(part))]
            : Each([find(item)]);

        List<CountColumn> Some(List<CountVariable> found) =>
            found.Count > 0
                ? Each(found)
                : throw file.Error($"no column of counts matches {Quote(item)}. The columns are {List(names, 40)}.");
    }
}
