using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>Words the <see cref="Confounds"/> among the systems that an index ranks.</summary>
internal sealed class Unfairness(ComparisonIndex index, IReadOnlyList<NamedSystem> systems)
{
    private const int MostNamed = 6;
    private readonly SavedAnalysis[] saved = [.. systems.Select(system => index.AnalysisOf(system.Result)!)];

    public IEnumerable<Notice> Doubts =>
        new[] { Horizons(), Graphs(), Classes(), Areas(), Shares(), Majorities() }.OfType<Notice>();

    /// <summary>Of the people, or else of the nodes. Outside a city, fixed classes may mean anything.</summary>
    private static IReadOnlyList<double> ClassSizes(SavedAnalysis analysis) =>
        analysis.List("baselines.class_shares") is [_, ..] shares ? shares
        : analysis.HasCounts() || analysis.List("xi_in").Count > 0 ? analysis.List("class_sizes")
        : [];

    private Notice? Horizons() =>
        !index.IsExact && Kinds(one => one.Horizon is { } steps ? Text($"{steps}") : "none") is { } kinds
            ? (Notice)$"These systems cannot be compared by {index.Name}, as their horizons differ, which alone "
                + $"moves it: {kinds}. Analyse them all with the same {Flag("--horizon")}."
            : null;

    private Notice? Graphs() =>
        (Kinds(one => one.Neighbours) ?? Kinds(one => one.IsDirected is { } yes ? When(!yes, "un") + "directed" : null))
        is { } kinds
            ? (Notice)$"Hard to compare by {index.Name}, as their graphs are of different kinds, which alone moves it: "
                + $"{kinds}."
            : null;

    private Notice? Classes() =>
        index.Name == "mean" && systems.Where(system => system.Lacking is not []).ToArray() is [_, ..] lacking
            ? (Notice)$"Hard to compare by mean, which is over fewer pairs where a sample lacks a class: "
                + $"{List(lacking.Select(system => system.Name), MostNamed)}. {Flag("--polarisation")} takes the "
                + $"same pair in each."
            : null;

    /// <summary>The systems of each kind; null unless there are several. A kind that is null is unknown.</summary>
    private string? Kinds(Func<SavedAnalysis, string?> of) =>
        Enumerable.Range(0, saved.Length).GroupBy(k => of(saved[k])).Where(kind => kind.Key is not null).ToArray()
            is [_, _, ..] kinds
            ? string.Join("; ", kinds.Select(kind => $"{kind.Key} for {Names(kind)}"))
            : null;

    private Notice? Areas()
    {
        double[] sizes = [.. saved.Select(one => one.Number("baselines.median_population"))];
        if (Confounds.UnlikeAreas(sizes) is not [_, ..] unlike)
        {
            return null;
        }

        int[] rest = Rest(unlike, k => sizes[k] > 0);
        string[] range = [.. new[] { rest.Min(k => sizes[k]), rest.Max(k => sizes[k]) }.Select(Brief).Distinct()];
        return $"Hard to compare by {index.Name}, as their areas differ in size, and larger areas show less "
            + $"segregation. The median area has a population of "
            + $"{List(unlike.Select(k => $"{Brief(sizes[k])} in {systems[k].Name}"), MostNamed)}, against "
            + $"{string.Join(" to ", range)} in {Names(rest)}. Use areas of like population.";
    }

    private Notice? Shares()
    {
        IReadOnlyList<double>[] sizes = [.. saved.Select(ClassSizes)];
        return Confounds.UnlikeShares(sizes) is [var first, ..] unlike
            ? (Notice)$"Hard to compare by {index.Name}, as the shares of their classes differ, which alone moves it: "
                + $"{Names(unlike)}, against {Names(Rest(unlike, k => sizes[k].Count == sizes[first].Count))}. If the "
                + $"classes have an order, {Flag("--quantiles", "5")} cuts each system at its own quintiles."
            : null;
    }

    private Notice? Majorities()
    {
        IReadOnlyList<double>[] seats =
        [
            .. saved.Select(one =>
                new[] { one.Number("polarisation.majority_seats"), one.Number("polarisation.minority_seats") }
            ),
        ];
        return index.Name == "ratio" && Confounds.UnlikeShares(seats) is [_, ..] unlike
            ? (Notice)$"Hard to compare by ratio, as their majorities differ in size, which alone moves it: "
                + $"{Names(unlike)}, against {Names(Rest(unlike, k => seats[k][0] > 0))}. Use "
                + $"{Flag("--index", "ratio-size-free")}."
            : null;
    }

    private int[] Rest(IReadOnlyList<int> unlike, Func<int, bool> isCompared) =>
        [.. Enumerable.Range(0, systems.Count).Except(unlike).Where(isCompared)];

    private string Names(IEnumerable<int> numbers) => List(numbers.Select(k => systems[k].Name), MostNamed);
}
