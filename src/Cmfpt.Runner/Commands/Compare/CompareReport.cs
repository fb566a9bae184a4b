using Cmfpt.Formats;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt compare.</summary>
internal static class CompareReport
{
    private const int MostPanels = 24;

    public static ReportPage Build(Standings standings, string? outsidePath, string command)
    {
        Standing[] ranked = standings.Ranked;
        Standing[] moved = [.. ranked.Where(row => row.Shift is not null)];
        var horizons = ranked.Select(row => standings.Index.AnalysisOf(row.System.Result)!.Horizon).Distinct().ToList();
        var page = new ReportPage(
            $"{Count(ranked.Length, "system")} ranked by {standings.Index.Title}",
            (standings.Versus is null ? "Largest first" : $"Largest first, and set beside {standings.Versus.Title}")
                + When(horizons is [not null], $" · horizon {horizons[0]}")
        );
        GroupOutput? groups = standings.Groups is null ? null : new(standings.Groups);
        string ranks = CompareFindings.Ranks(standings, ranked);
        page.Findings(
            CompareFindings.Alerts(standings),
            groups?.Finding ?? ranks,
            When(groups is not null, ranks),
            CompareFindings.Moves(standings, moved),
            CompareFindings.Outside(standings)
        );

        groups?.Write(page);
        page.Heading("The ranking");
        string cut = $" Only the first and the last {RankFigures.MostRows / 2} are drawn.";
        page.Figure(
            RankFigures.Ranking(ranked, standings.Index),
            $"The systems by {standings.Index.Title}",
            "Bars are 95% intervals of the error in the table below, and may be smaller than the points."
                + (ranked.Length > RankFigures.MostRows ? cut : "")
        );
        if (moved.Length > 1)
        {
            page.Figure(
                RankFigures.Shifts(moved, standings.Index, standings.Versus!),
                "How the ranking moves",
                "Among the systems that have both indices. Blue rises and orange falls."
                    + (moved.Length > RankFigures.MostRows ? cut : "")
            );
        }

        var rows = CompareOutput.RankingRows(standings, Full);
        page.Table(RankErrors.Note(standings), CompareOutput.RankingHeader(standings), rows, labels: 3);
        WriteOutside(page, standings);

        var analyses = (
            from row in standings.Rows
            let analysis = standings.Index.AnalysisOf(row.System.Result)
            where analysis is not null
            select (row.System.Name, Saved: analysis)
        ).ToList();
        return page.Close(
            (standings.TableSummary ?? standings.Rows.Select(row => $"{row.System.Name}, from {row.System.Source}."))
                .Concat(outsidePath is null ? [] : [$"Outside figures, from {outsidePath}."]),
            // Those of samples are gathered already.
            standings.Warnings.Worded().Concat(
                analyses
                    .Where(_ => standings.TableSummary is null)
                    .SelectMany(one => one.Saved.Warnings.Select(warning => $"{one.Name}: {warning}"))
            ),
            standings.TableSummary is null
                ? analyses.Select(one => $"{one.Name}: {Method(one.Saved)}")
                : [Method([.. analyses.Select(one => one.Saved)])],
            command
        );
    }

    /// <summary>Of one system, or of samples that share their flags.</summary>
    private static string Method(params SavedAnalysis[] all)
    {
        string[] solvers = [.. all.SelectMany(one => one.Solvers).Distinct()];
        return $"{Range(one => one.Nodes, "node")} in {Range(one => one.TauNormalised.Size, "class")}; method "
            + $"{all[0].Method}, {When(all[0].Horizon is not null, $"horizon {all[0].Horizon}, ")}"
            + $"{Range(one => (int)one.Number("permutations"), "permutation")}, seed {all[0].Seed}."
            + When(
                solvers.Length > 0,
                $" Solved by {string.Join(", ", solvers)}, with an error bound of "
                    + $"{Bound(all.Max(one => one.Number("error_bound")))}."
            );

        string Range(Func<SavedAnalysis, int> of, string noun) =>
            When(all.Min(of) < all.Max(of), $"{all.Min(of):N0} to ") + Count(all.Max(of), noun);
    }

    private static void WriteOutside(ReportPage page, Standings standings)
    {
        if (standings.Correlations.Count == 0)
        {
            return;
        }

        page.Heading("Against outside figures");
        IndexCorrelation[] drawn =
        [
            .. standings
                .Correlations.Where(one => one.Value.Count > 0)
                .GroupBy(one => one.Index)
                .SelectMany(row => row)
                .Take(MostPanels),
        ];
        if (drawn.Length > 0)
        {
            var canvas = new SvgCanvas("outside", drawn.Length == 1 ? 620 : SvgCanvas.FullWidth);
            int columns = drawn.Length > 4 ? 3 : Math.Min(2, drawn.Length);
            var boxes = canvas.Panels(drawn.Length, columns, 530 - (80 * columns));
            foreach ((IndexCorrelation one, var box) in drawn.Zip(boxes))
            {
                var marks = one.Points.Zip(
                    standings.Rows,
                    (point, row) =>
                        new ScatterMark(
                            point.Index,
                            new(point.Other, 0),
                            Colours.Blue,
                            columns < 3 ? row.System.Name : null
                        )
                );
                Scatter.Draw(canvas, box, marks, one.Value, one.Index.Title, one.Name);
            }

            page.Figure(
                canvas,
                "The outside figures against the index",
                "A point for each system that has both, named where there is room. r is Pearson's coefficient."
            );
        }

        page.Table(
            "Two-sided p-values, which treat the systems as independent. Up to ten systems, Spearman's is exact.",
            ["index", "with", "systems", "Pearson", "p", "Spearman", "p"],
            standings.Correlations.Select(one => Scatter.Cells(one.Value).Prepend(one.Name).Prepend(one.Index.Name)),
            labels: 2
        );
    }
}
