using Cmfpt.Formats;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.Words;

namespace Cmfpt.Runner;

/// <summary>The report of cmfpt compare.</summary>
internal static class CompareReport
{
    private const int MostPanels = 12;

    public static void Write(OutputFolder folder, Standings standings, string? outsidePath, CommandContext context)
    {
        Standing[] ranked = [.. standings.Rows.Where(row => row.Place is not null)], moved = [.. ranked.Where(row => row.Shift is not null)];
        var page = new ReportPage(
            $"{Count(ranked.Length, "system")} ranked by {standings.Index.Title}",
            standings.Versus is null ? "Largest first" : $"Largest first, and set beside {standings.Versus.Title}");
        int lost = standings.Failed.Count, unranked = standings.Rows.Count - ranked.Length;
        page.Findings(
            standings.Doubts.Concat(lost == 0 ? [] : [$"Left out, as they could not be opened: {Cut(string.Join(", ", standings.Failed.Select(entry => entry.Name)), 400)}. The warnings say why."]),
            Found(standings.Index, ranked) + (unranked == 0 ? "" : $" The index is missing or undefined for {Count(unranked, "other system")}."),
            Moves(standings, moved),
            Outside(standings));

        page.Heading("The ranking");
        string cut = $" Only the first and the last {RankFigures.MostRows / 2} are drawn.";
        page.Figure(
            RankFigures.Ranking(ranked, standings.Index),
            $"The systems by {standings.Index.Title}",
            "Bars are 95% intervals of the sampling error, and may be smaller than the points." + (ranked.Length > RankFigures.MostRows ? cut : ""));
        if (moved.Length > 1)
        {
            page.Figure(
                RankFigures.Shifts(moved, standings.Index, standings.Versus!),
                "How the ranking moves",
                "Among the systems that have both indices. Blue rises and orange falls." + (moved.Length > RankFigures.MostRows ? cut : ""));
        }

        var table = CompareOutput.RankingTable(standings, Full).ToList();
        page.Table($"± is one standard error. {CompareOutput.RangeNote}", table[0], table.Skip(1), labels: 3);
        WriteOutside(page, standings);

        var analyses = (from row in standings.Rows
                        let analysis = standings.Index.AnalysisOf(row.System.Result)
                        where analysis is not null
                        select (row.System.Name, Saved: analysis)).ToList();
        page.Close(new(
            standings.Rows.Select(row => $"{row.System.Name}, from {row.System.Source}.").Concat(outsidePath is null ? [] : [$"Outside figures, from {outsidePath}."]),
            standings.Warnings.Concat(analyses.SelectMany(one => one.Saved.Warnings.Select(warning => $"{one.Name}: {warning}"))),
            analyses.Select(one => $"{one.Name}: {Method(one.Saved)}"),
            context.CommandLine));
        folder.WriteReport(page, context);
    }

    private static string Method(SavedAnalysis saved) =>
        $"{Count(saved.Nodes, "node")} in {Count(saved.TauNormalised.Size, "class")}; method {saved.Method}, {saved.Number("permutations"):N0} permutations, seed {saved.Seed}"
        + (saved.Solvers.Count == 0 ? "." : $"; solved by {string.Join(", ", saved.Solvers)} with an error bound of {Bound(saved.Number("error_bound"))}.");

    private static string Found(ComparisonIndex index, Standing[] ranked)
    {
        if (ranked.Length == 1)
        {
            return $"Only {Quoted(ranked[0].System.Name)} can be ranked: its value is {Full(ranked[0].Value)}.";
        }

        int settled = ranked.Count(row => row.Place!.Value.Best == row.Place.Value.Worst);
        string neutral = double.IsNaN(index.Neutral) ? "" : $", where classes that mix freely give about {index.Neutral}";
        return $"By {index.Title}, the values run from {Full(ranked[0].Value)} for {Quoted(ranked[0].System.Name)} down to "
            + $"{Full(ranked[^1].Value)} for {Quoted(ranked[^1].System.Name)}{neutral}. "
            + (settled == ranked.Length ? "Every place in the ranking is settled beyond sampling error."
                : $"Of the {ranked.Length:N0} places, {ranked.Length - settled:N0} are open, as those systems tie or differ by less than sampling error.");
    }

    private static string Moves(Standings standings, Standing[] moved)
    {
        if (standings.Versus is not { } versus || moved.Length < 2)
        {
            return standings.Versus is null ? "" : "Fewer than two systems have both indices, so the rankings cannot be compared.";
        }

        RankShift farthest = moved.Select(row => row.Shift!.Value).MaxBy(shift => Math.Abs(shift.Rise));
        string name = moved.First(row => row.Shift == farthest).System.Name;
        return farthest.Rise == 0
            ? $"By {versus.Title}, the order is the same."
            : $"By {versus.Title}, {moved.Count(row => row.Shift!.Value.Rise != 0):N0} of {Count(moved.Length, "system")} change place. The largest move is "
                + $"that of {Quoted(name)}, from {farthest.First} to {farthest.Second}."
                + (double.IsNaN(standings.Agreement!.Value.Spearman) ? "" : $" The rank correlation of the two indices is {Coefficient(standings.Agreement.Value.Spearman)}.");
    }

    private static string Outside(Standings standings)
    {
        IndexCorrelation[] defined = [.. standings.Correlations.Where(one => !double.IsNaN(one.Value.Pearson))];
        if (defined.MinBy(one => one.Value.PearsonP) is not { } best)
        {
            return standings.Correlations.Count == 0 ? "" : "No correlation with the outside figures can be given: it takes three matched systems whose values vary.";
        }

        return $"{(defined.Length == 1 ? "The correlation" : $"Of {defined.Length:N0} correlations with outside figures, the clearest")} is that of "
            + $"{best.Index.Title} with {Quoted(best.Name)}: r = {Coefficient(best.Value.Pearson)} over {Count(best.Value.Count, "system")} ({PIs(best.Value.PearsonP)}"
            + (defined.Length == 1 ? "). " : ", with no allowance for picking it). ")
            + (best.Value.PearsonP > 0.05 ? "That may be chance." : "A correlation does not show a cause.");
    }

    private static void WriteOutside(ReportPage page, Standings standings)
    {
        if (standings.Correlations.Count == 0)
        {
            return;
        }

        page.Heading("Against outside figures");
        IndexCorrelation[] drawn = [.. standings.Correlations.Where(one => one.Value.Count > 0).Take(MostPanels)];
        if (drawn.Length > 0)
        {
            var canvas = new SvgCanvas("outside", drawn.Length == 1 ? 620 : SvgCanvas.FullWidth);
            foreach ((IndexCorrelation one, var box) in drawn.Zip(canvas.Panels(drawn.Length, Math.Min(2, drawn.Length), drawn.Length == 1 ? 440 : 350)))
            {
                var marks = one.Points.Zip(standings.Rows, (point, row) => new ScatterMark(point.Index, new(point.Other, 0), Colours.Blue, row.System.Name));
                Scatter.Draw(canvas, box, marks, one.Value, one.Index.Title, one.Name);
            }

            page.Figure(canvas, "The outside figures against the index", "A point for each system that has both, named where there is room. r is Pearson's coefficient.");
        }

        page.Table(
            "Two-sided p-values, which treat the systems as independent. Up to ten systems, Spearman's is exact.",
            ["index", "with", "systems", "Pearson", "p", "Spearman", "p"],
            standings.Correlations.Select(one => Scatter.Cells(one.Value).Prepend(one.Name).Prepend(one.Index.Name)),
            labels: 2);
    }
}
