using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>One system's row of a comparison.</summary>
/// <param name="System">The system.</param>
/// <param name="Value">Its index.</param>
/// <param name="Place">Its place by that; null if it lacks the index.</param>
/// <param name="Versus">Its second index; NaN if it lacks one.</param>
/// <param name="Shift">Its ranks by the two, if it has both.</param>
/// <param name="Outside">Its outside figures; NaN where it has none.</param>
internal sealed record Standing(
    NamedSystem System,
    Estimate Value,
    Place? Place,
    Estimate Versus,
    RankShift? Shift,
    double[] Outside
);

/// <summary>How an index goes with a column of outside figures, or with the second index.</summary>
internal sealed class IndexCorrelation(ComparisonIndex index, string name, Estimate[] values, double[] others)
{
    public ComparisonIndex Index => index;

    /// <summary>What the index is set against.</summary>
    public string Name => name;

    /// <summary>The two numbers of each of <see cref="Standings.Rows"/>.</summary>
    public IEnumerable<(Estimate Index, double Other)> Points => values.Zip(others);

    public Correlation Value { get; } = Correlation.Between(values.Select(one => one.Value), others);
}

/// <summary>All that a comparison found.</summary>
internal sealed class Standings
{
    public Standings(
        Gathering gathered,
        ComparisonIndex index,
        ComparisonIndex? versus,
        IReadOnlyList<ComparisonIndex> beside,
        OutsideFigures? outside,
        Grouping? groups,
        IEnumerable<Notice> warnings
    )
    {
        (Index, Versus, Failed, OutsideColumns) = (index, versus, gathered.Failed, outside?.Columns ?? []);
        Beside = [.. beside.DistinctBy(one => one.Name).ExceptBy([index.Name, versus?.Name], one => one.Name)];
        Warnings = [.. warnings, .. gathered.Warnings];
        IReadOnlyList<NamedSystem> systems = gathered.Systems;
        Estimate[] first = [.. systems.Select(system => index.Find(system.Result))];
        Estimate[] second = [.. systems.Select(system => versus?.Find(system.Result) ?? new(double.NaN, double.NaN))];
        (IReadOnlyList<Place?> places, IReadOnlyList<RankShift?> shifts) = (
            Ranking.Of(first),
            Ranking.Shifts(first, second)
        );
        int[] matches = outside is null ? [] : Match(systems, outside);
        Rows =
        [
            .. Ranking
                .Order(places)
                .Select(k => new Standing(systems[k], first[k], places[k], second[k], shifts[k], Figures(k))),
        ];
        Agreement = versus is null ? null : Correlate(index, versus.Name, row => row.Versus.Value);
        Correlations =
        [
            .. from column in OutsideColumns.Index()
            from one in Indices.Concat(Beside)
            select Correlate(one, column.Item, row => row.Outside[column.Index]),
        ];
        Array.ForEach(Indices, Inspect);
        Notice[] unfair = [.. new Unfairness(index, [.. Ranked.Select(row => row.System)]).Doubts];
        IsConfounded = unfair.Length > 0;
        Groups = groups;
        Doubts.AddRange([.. unfair, .. groups?.Doubts ?? []]);
        Warnings.AddRange([.. unfair, .. groups?.Doubts ?? []]);
        foreach (ComparisonIndex other in Beside)
        {
            var lacking = systems.Where(system => double.IsNaN(other.Find(system.Result).Value));
            Say(Warnings, lacking.Select(system => system.Name), $"Without a value of {other.Name}");
        }

        double[] Figures(int k) =>
            [.. OutsideColumns.Select((_, column) => matches[k] < 0 ? double.NaN : outside![matches[k], column])];
    }

    public ComparisonIndex Index { get; }

    public ComparisonIndex? Versus { get; }

    /// <summary>The indices that are only correlated with the outside figures.</summary>
    public IReadOnlyList<ComparisonIndex> Beside { get; }

    /// <summary>By rank, and then those without one.</summary>
    public IReadOnlyList<Standing> Rows { get; }

    public Standing[] Ranked => [.. Rows.Where(row => row.Place is not null)];

    public IReadOnlyList<FailedEntry> Failed { get; }

    public Grouping? Groups { get; }

    /// <summary>What was read, if the systems are the samples of one table.</summary>
    public IReadOnlyList<string>? TableSummary { get; init; }

    /// <summary>How a sentence goes on that names those that failed.</summary>
    public string WhyFailed => $"Left out, as they could not be {(TableSummary is null ? "opened" : "analysed")}";

    /// <summary>Between the two indices.</summary>
    public IndexCorrelation? Agreement { get; }

    public IReadOnlyList<string> OutsideColumns { get; }

    public IReadOnlyList<IndexCorrelation> Correlations { get; }

    public List<Notice> Warnings { get; }

    /// <summary>Those of the warnings that put the ranking itself in doubt.</summary>
    public List<Notice> Doubts { get; } = [];

    /// <summary>Whether one of the doubts is of <see cref="Unfairness"/>.</summary>
    public bool IsConfounded { get; }

    private ComparisonIndex[] Indices => Versus is null ? [Index] : [Index, Versus];

    /// <summary>Why a system has no rank; null if it has one.</summary>
    public string? Reason(Standing row) =>
        row.Place is not null ? null
        : row.System.Lacking is [_, ..] lacking ? $"It has no node of {Wording.List(lacking)}."
        : Index.AnalysisOf(row.System.Result)?.List("tau").Any(double.IsInfinity) == true
            ? $"Some of its times are infinite, and it has no {Index.Name}."
        : $"It lacks {Index.Name}, or has it undefined.";

    private IndexCorrelation Correlate(ComparisonIndex index, string name, Func<Standing, double> other) =>
        new(index, name, [.. Rows.Select(row => index.Find(row.System.Result))], [.. Rows.Select(other)]);

    /// <summary>
    /// The row of each system in the table, or −1. An alias counts only if it leads no other system to that row.
    /// </summary>
    private int[] Match(IReadOnlyList<NamedSystem> systems, OutsideFigures outside)
    {
        int[] byName = [.. systems.Select(system => outside.RowOf(system.Name))];
        int[] found =
        [
            .. systems.Select(
                (system, k) =>
                    byName[k] >= 0
                        ? byName[k]
                        : system.Aliases.Select(outside.RowOf).FirstOrDefault(row => row >= 0, -1)
            ),
        ];
        int[] rows =
        [
            .. found.Select((row, k) => byName[k] >= 0 || found.Count(other => other == row) == 1 ? row : -1),
        ];
        Warnings.AddRange([.. outside.Warnings]);
        Say(
            Warnings,
            systems.Where((_, k) => rows[k] < 0).Select(system => system.Name),
            $"No row of their own in the outside figures, by the column \"{outside.NameColumn}\""
        );
        Say(
            Warnings,
            outside.Names.Where((_, row) => !rows.Contains(row)),
            "Rows of the outside figures that match no system"
        );
        return rows;
    }

    private void Inspect(ComparisonIndex index)
    {
        var ranked = Rows.Select(row => row.System).ToLookup(system => !double.IsNaN(index.Find(system.Result).Value));
        Say(
            Warnings,
            ranked[false].Select(one => one.Name + (one.Lacking is [] ? "" : $" (no {Wording.List(one.Lacking, 3)})")),
            $"Not ranked by {index.Name}, which they lack or have undefined"
        );
        int before = Doubts.Count;
        Doubt(result => !index.AnalysisOf(result)!.IsCertified, "Not certified");
        Doubt(
            result => index.AnalysisOf(result)!.Method == "mean-field",
            "From the mean-field approximation, whose error is not bounded"
        );
        bool allAnnealed = ranked[true].All(system => IsAnnealed(system.Result));
        Doubt(
            result => IsAnnealed(result) && !allAnnealed,
            $"Hard to compare by {index.Name}, as their times are annealed and those of the rest are not"
        );
        Doubt(
            result => index.AnalysisOf(result) == result.Dynamic
                && !result.Dynamic!.ShufflesResidents
                && !double.IsNaN(index.Test(result).P),
            "Tested against the paper's null for commuting, which misses most segregation"
        );
        Doubt(
            result => index.IsBiased(result) && index.Find(result).Value < 4 * index.NoiseFloor(result),
            $"Sampling noise pushes {index.Name} up, and is over a quarter of it (more realisations and permutations "
                + "help)"
        );

        Doubt(
            result => index.AnalysisOf(result)!.Number("untrusted_errors") > 0,
            $"With some standard errors that cannot be trusted, behind {index.Name}"
        );

        bool isAnySurveyed = ranked[true].Any(system => index.AnalysisOf(system.Result)!.HasSurvey());
        Doubt(
            result => isAnySurveyed && index.AnalysisOf(result)!.HasCounts() && !index.AnalysisOf(result)!.HasSurvey(),
            "Without the survey's own error that others have, so their ranks may look surer than they are"
        );

        // ξ compares a class with those next to it, so it depends on how finely the classes are cut.
        int usual = ranked[true]
            .CountBy(system => Classes(system.Result))
            .OrderByDescending(count => count.Value)
            .FirstOrDefault()
            .Key;
        Doubt(
            result => index.IsXi && Classes(result) != usual,
            $"Hard to compare by {index.Name}, as they do not have the {usual} classes of the rest"
        );
        Warnings.AddRange(Doubts.Skip(before));

        bool IsAnnealed(SavedResult result) => index.AnalysisOf(result)!.Method == "annealed";

        int Classes(SavedResult result) => index.AnalysisOf(result)!.TauNormalised.Size;

        void Doubt(Func<SavedResult, bool> applies, string text) =>
            Say(Doubts, ranked[true].Where(system => applies(system.Result)).Select(system => system.Name), text);
    }

    private static void Say(List<Notice> lines, IEnumerable<string> names, string text)
    {
        string[] all = [.. names];
        string line = $"{text}: {Wording.List(all)}.";
        if (all.Length > 0 && !lines.Worded().Contains(line))
        {
            lines.Add(line);
        }
    }
}
