using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>The results of one run at several horizons, as CSV and for a person to read.</summary>
/// <param name="asked">The horizons, in the order given.</param>
/// <param name="results">One for each; after a partial merge, for the first few.</param>
internal sealed class HorizonProfile(IReadOnlyList<double> asked, IReadOnlyList<PassageResult> results)
{
    public const string File = "profile.csv";

    private const int FewClasses = 4,
        PairsAtEachEnd = 4;

    public IReadOnlyList<PassageResult> Results => results;

    public PassageResult[] Rising { get; } = [.. results.OrderBy(result => result.Horizon)];

    public IReadOnlyList<string> Classes => results[0].Classes;

    public bool IsNormalised => results[0].Permutations > 0;

    /// <summary>The passages to list, which are all of them only among a few classes.</summary>
    public (int Source, int Target)[] Pairs =>
        field ??=
            Classes.Count == 1 ? [(0, 0)]
            : Classes.Count <= FewClasses ? [.. results[0].Crossings()]
            : [.. AtOneEnd(Ranked).Union(AtOneEnd(Ranked.Reverse()).Reverse())];

    /// <summary>What <see cref="Pairs"/> and their values are.</summary>
    public string Caption =>
        (IsNormalised ? "Normalised time" : "Mean steps τ")
        + " at each horizon"
        + When(
            Classes.Count > FewClasses,
            $", for the passages where it is largest and smallest at {Rising[^1].Horizon}, one to a target"
        );

    /// <summary>Those that the first result does not have.</summary>
    public IEnumerable<Notice> Warnings =>
        results
            .SelectMany(result => result.Warnings.Except(results[0].Warnings), (result, warning) => (result, warning))
            .Select(one => (Notice)$"At horizon {one.result.Horizon}: {Advice.For(one.warning)}")
            .Concat(Lacking.Select(text => (Notice)text));

    /// <summary>A sentence on the horizons that have no result, if there are any.</summary>
    public IEnumerable<string> Lacking =>
        asked.Count > results.Count
            ? [$"No shard has reached horizon {string.Join(", ", asked.Skip(results.Count))}, so the profile lacks it."]
            : [];

    // Rough errors are marked and not left out, or a short run would list nothing.
    private IEnumerable<(int Source, int Target)> Ranked =>
        results[0]
            .Crossings()
            .Where(pair => double.IsFinite(Time(Rising[^1], pair).Value))
            .OrderByDescending(pair => Time(Rising[^1], pair).Value);

    /// <summary>τ̃, or τ where there is no null model.</summary>
    public Estimate Time(PassageResult result, (int Source, int Target) pair) =>
        IsNormalised
            ? new(
                result.TauNormalised[pair.Source, pair.Target],
                result.TauNormalisedStandardError[pair.Source, pair.Target]
            )
            : new(result.Tau[pair.Source, pair.Target], result.TauStandardError?[pair.Source, pair.Target] ?? 0);

    public IEnumerable<string> Header => ["from", "to", .. results.Select(result => $"H = {result.Horizon}")];

    /// <summary>A row for each of the <see cref="Pairs"/>, and one for the test of all pairs.</summary>
    public IEnumerable<IEnumerable<string>> Rows(Func<Estimate, string> show) =>
        [
            .. Pairs.Select(IEnumerable<string> (pair) =>
                [
                    Classes[pair.Source],
                    Classes[pair.Target],
                    .. results.Select(result =>
                        show(Time(result, pair)) + When(!result.IsErrorTrusted(pair.Source, pair.Target), " (?)")
                    ),
                ]
            ),
            .. IsNormalised && Classes.Count > 1
                ? [["p, all pairs", "", .. results.Select(result => Rough(result.PGlobal))]]
                : Array.Empty<string[]>(),
        ];

    public void Write(TextPage page)
    {
        page.Table(Caption, Header, Rows(Prose.Shown), labels: 2);
        page.Paragraph(
            When(IsNormalised, "Each p is for its own horizon, and does not allow for their number. ")
                + $"All that follows is at the first horizon, {results[0].Horizon}; --json and --out give every "
                + "matrix at each."
        );
    }

    /// <summary>The rows of pairs.csv at each horizon in turn.</summary>
    public void Write(OutputFolder folder)
    {
        var rows =
            from result in results
            let matrices = ResultJson.Matrices(result).ToDictionary()
            from pair in result.Pairs()
            select (result.Horizon, pair.Source, pair.Target, Matrices: matrices);
        folder.WriteCsv(File, rows, csv =>
            csv.Number("horizon", row => row.Horizon!.Value)
                .Text("source", row => Classes[row.Source])
                .Text("target", row => Classes[row.Target])
                .Numbers(
                    ResultJson.Matrices(results[0]).Select(column => column.Key),
                    key => key,
                    (row, key) => row.Matrices.GetValueOrDefault(key)?[row.Source, row.Target] ?? double.NaN
                )
        );
    }

    private static IEnumerable<(int Source, int Target)> AtOneEnd(IEnumerable<(int Source, int Target)> pairs) =>
        pairs.DistinctBy(pair => pair.Target).Take(PairsAtEachEnd);
}
