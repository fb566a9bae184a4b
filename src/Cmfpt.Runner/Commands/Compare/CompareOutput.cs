using System.Text.Json;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>A comparison as JSON, as CSV and for a person to read.</summary>
internal sealed class CompareOutput(Standings standings)
{
    public const string RankingFile = "ranking.csv",
        CorrelationsFile = "correlations.csv",
        PairsFile = "sample-pairs.csv";

    private static readonly string[] Matrices = ["tau", "tau_normalised", "tau_normalised_se", "p_greater", "p_less"];

    private static readonly (string Key, Func<Standing, double> Of)[] Ranked =
    [
        ("value", row => row.Value.Value),
        ("value_se", row => row.Value.StandardError),
        ("rank", row => row.Place?.Rank ?? double.NaN),
        ("rank_best", row => row.Place?.Best ?? double.NaN),
        ("rank_worst", row => row.Place?.Worst ?? double.NaN),
    ];

    private static readonly (string Key, Func<Standing, double> Of)[] Moved =
    [
        ("versus", row => row.Versus.Value),
        ("versus_se", row => row.Versus.StandardError),
        ("versus_rank", row => row.Shift?.Second ?? double.NaN),
        ("rise", row => row.Shift?.Rise ?? double.NaN),
    ];

    private static readonly (string Key, Func<Correlation, double> Of)[] Statistics =
    [
        ("n", one => one.Count),
        ("pearson", one => one.Pearson),
        ("pearson_p", one => one.PearsonP),
        ("spearman", one => one.Spearman),
        ("spearman_p", one => one.SpearmanBestP),
    ];

    /// <summary>The columns that come before the outside figures in the CSV file.</summary>
    private (string Key, Func<Standing, double> Of)[] Leading =>
        [
            .. Ranked,
            ("noise_floor", row => standings.Index.NoiseFloor(row.System.Result)),
            .. standings.Versus is null ? [] : Moved,
        ];

    private (string Key, Func<Standing, double> Of)[] Trailing =>
        [
            ("chance", row => standings.Index.Test(row.System.Result).Chance),
            ("p", row => standings.Index.Test(row.System.Result).P),
            .. standings.Beside.Select(Column),
            ("tested", row => standings.Index.Test(row.System.Result).Tested),
        ];

    private static (string Key, Func<Standing, double> Of) Column(ComparisonIndex beside) =>
        ("beside_" + beside.Name, row => beside.Find(row.System.Result).Value);

    private GroupOutput? Groups => standings.Groups is { } groups ? new(groups) : null;

    /// <summary>The columns of text that come last.</summary>
    private (string Key, Func<Standing, string?> Of)[] Texts =>
        [("ranked_against", RankedAgainst), .. standings.Groups is null ? [] : Grouped, ("reason", standings.Reason)];

    private (string Key, Func<Standing, string?> Of)[] Grouped =>
        [("group", row => row.System.Group), ("unit", row => standings.Groups!.UnitOf(row.System))];

    private string? RankedAgainst(Standing row) =>
        row.Place is null ? null : FlagValue.NameOf(RankErrors.Of(standings.Index, row.System.Result));

    /// <summary>The heads of the columns of <see cref="RankingRows"/>.</summary>
    public static string[] RankingHeader(Standings standings) =>
        standings.Versus is { } versus
            ? ["rank", "range", "system", standings.Index.Name, versus.Name, "ranks", "rise"]
            : ["rank", "range", "system", standings.Index.Name];

    /// <summary>The ranking as rows of text, with each estimate written by <paramref name="show"/>.</summary>
    public static IEnumerable<IEnumerable<string>> RankingRows(Standings standings, Func<Estimate, string> show) =>
        standings.Rows.Select(row =>
            new[]
            {
                $"{row.Place?.Rank}",
                row.Place is { IsOpen: true } place ? $"{place.Best} to {place.Worst}" : "",
                row.System.Name,
                show(row.Value),
                show(row.Versus),
                row.Shift is { } shift ? $"{shift.First} → {shift.Second}" : "",
                $"{row.Shift?.Rise:+0;-0;0}",
            }.Take(RankingHeader(standings).Length)
        );

    public void Write(Utf8JsonWriter json)
    {
        if (standings.TableSummary is { } summary)
        {
            json.WriteSummary(summary);
        }

        json.WriteString("index", standings.Index.Name);
        json.WriteString("versus", standings.Versus?.Name);
        json.WriteObjects("systems", standings.Rows, row =>
        {
            json.WriteString("name", row.System.Name);
            json.WriteString("source", row.System.Source);
            Array.ForEach([.. Leading, .. Trailing], column => json.WriteReal(column.Key, column.Of(row)));
            json.WriteReal("survey_se", standings.Index.SurveyError(row.System.Result));
            Array.ForEach(Texts, column => json.WriteString(column.Key, column.Of(row)));
        });
        json.WriteObject("groups", Groups, groups => groups.Write(json));
        json.WriteObject("agreement", standings.Agreement, WriteStatistics);
        json.WriteObjects("correlations", standings.Correlations, one =>
        {
            json.WriteString("index", one.Index.Name);
            json.WriteString("column", one.Name);
            WriteStatistics(one);
        });
        json.WriteObjects("failed", standings.Failed, entry =>
        {
            json.WriteString("name", entry.Name);
            json.WriteString("source", entry.Source);
            json.WriteString("error", entry.Reason);
        });
        json.WriteStrings("warnings", standings.Warnings.Worded().Distinct());

        void WriteStatistics(IndexCorrelation correlation) =>
            Array.ForEach(Statistics, one => json.WriteReal(one.Key, one.Of(correlation.Value)));
    }

    public void Write(OutputFolder folder)
    {
        folder.WriteCsv(RankingFile, standings.Rows, csv =>
            csv.Text("name", row => row.System.Name)
                .Numbers(Leading, column => column.Key, (row, column) => column.Of(row))
                .Numbers(standings.OutsideColumns.Index(), one => "outside_" + one.Item, (row, one) =>
                    row.Outside[one.Index]
                )
                .Numbers(Trailing, column => column.Key, (row, column) => column.Of(row))
                .Number("survey_se", row => standings.Index.SurveyError(row.System.Result))
                .Texts(Texts)
        );
        Groups?.Write(folder);
        if (standings.TableSummary is not null)
        {
            WritePairs(folder);
        }

        folder.WriteCsv(CorrelationsFile, standings.Correlations, csv =>
            csv.Text("index", row => row.Index.Name)
                .Text("column", row => row.Name)
                .Numbers(Statistics, one => one.Key, (row, one) => one.Of(row.Value))
        );
    }

    /// <summary>The samples have no folders of their own, so their matrices go into one table.</summary>
    private void WritePairs(OutputFolder folder) =>
        folder.WriteCsv(
            PairsFile,
            from row in standings.Rows
            let saved = row.System.Result.Main!
            let classes = saved.TauNormalised.Classes
            from at in Enumerable.Range(0, classes.Count * classes.Count)
            select (row.System.Name, From: classes[at / classes.Count], To: classes[at % classes.Count], saved, at),
            csv =>
                csv.Text("name", pair => pair.Name)
                    .Text("source", pair => pair.From)
                    .Text("target", pair => pair.To)
                    .Numbers(Matrices, key => key, (pair, key) => pair.saved.List(key)[pair.at])
        );

    public void Write(TextPage page)
    {
        page.Table(
            $"{Count(standings.Rows.Count, "system")} by {standings.Index.Title}, largest first. "
                + RankErrors.Note(standings),
            RankingHeader(standings),
            RankingRows(standings, estimate => estimate.Shown()),
            labels: 3
        );
        if (RankErrors.Verdict(standings) is [_, ..] verdict)
        {
            page.Paragraph(verdict);
        }

        Groups?.Write(page);
        IndexCorrelation[] correlations =
        [
            .. standings.Correlations.Prepend(standings.Agreement).OfType<IndexCorrelation>(),
        ];
        if (correlations.Length > 0)
        {
            page.Table(
                "Correlations, with two-sided p-values",
                ["index", "with", "n", "Pearson", "p", "Spearman", "p"],
                correlations.Select(one =>
                    new[]
                    {
                        one.Index.Name,
                        one.Name,
                        $"{one.Value.Count}",
                        Number(one.Value.Pearson),
                        Rough(one.Value.PearsonP),
                        Number(one.Value.Spearman),
                        Rough(one.Value.SpearmanBestP),
                    }
                ),
                labels: 2
            );
        }

        if (standings.Failed.Count > 0)
        {
            page.Paragraph($"{standings.WhyFailed}: {string.Join(", ", standings.Failed.Select(one => one.Name))}.");
        }
    }
}
