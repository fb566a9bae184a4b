using Cmfpt.Studies;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>What a comparison shows and how sure that is, in plain sentences.</summary>
internal static class CompareFindings
{
    public static IEnumerable<string> Alerts(Standings standings)
    {
        string lost = Cut(string.Join(", ", standings.Failed.Select(entry => entry.Name)), 400);
        return standings.Failed.Count == 0
            ? standings.Doubts.Worded()
            : [.. standings.Doubts.Worded(), $"{standings.WhyFailed}: {lost}. The warnings say why."];
    }

    public static string Ranks(Standings standings, Standing[] ranked)
    {
        (ComparisonIndex index, Standing top, Standing foot) = (standings.Index, ranked[0], ranked[^1]);
        int unranked = standings.Rows.Count - ranked.Length;
        string found =
            ranked.Length == 1
                ? $"Only {Quoted(top.System.Name)} can be ranked: its value is {Full(top.Value)}."
                : $"By {index.Title}, the values run from {Full(top.Value)} for {Quoted(top.System.Name)} down to "
                    + $"{Full(foot.Value)} for {Quoted(foot.System.Name)}"
                    + When(!double.IsNaN(index.Neutral), $", where classes that mix freely give about {index.Neutral}")
                    + $". {RankErrors.Verdict(standings)}";
        double[] p = [.. ranked.Select(row => index.Test(row.System.Result).P).Where(double.IsFinite)];
        return found
            + When(
                p.Length > 0,
                $" Each against its own shuffles, {p.Count(one => one <= PairEvidence.Level):N0} of {p.Length:N0} are "
                    + "above chance at the 5% level."
            )
            + When(unranked > 0, $" The index is missing or undefined for {Count(unranked, "other system")}.");
    }

    public static string Moves(Standings standings, Standing[] moved)
    {
        if (standings.Versus is not { } versus || moved.Length < 2)
        {
            return When(
                standings.Versus is not null,
                "Fewer than two systems have both indices, so no moves can be shown."
            );
        }

        Standing farthest = moved.MaxBy(row => Math.Abs(row.Shift!.Value.Rise))!;
        RankShift shift = farthest.Shift!.Value;
        int movers = moved.Count(row => row.Shift!.Value.Rise != 0);
        int clear = Ranking
            .Of([.. moved.Select(row => row.Value)])
            .Zip(Ranking.Of([.. moved.Select(row => row.Versus)]))
            .Count(both => both is ({ } one, { } other) && (one.Worst < other.Best || other.Worst < one.Best));
        double agreement = standings.Agreement!.Value.Spearman;
        return movers == 0
            ? $"By {versus.Title}, the order is the same."
            : $"By {versus.Title}, the place changes for {movers:N0} of {Count(moved.Length, "system")}, and for "
                + $"{(clear == 0 ? "none" : $"{clear:N0}")} by more than the errors leave open. The largest move is "
                + $"that of {Quoted(farthest.System.Name)}, from {shift.First} to {shift.Second}."
                + When(
                    !double.IsNaN(agreement) && standings.Agreement.Value.HasEnoughPairs,
                    $" The rank correlation of the two indices is {Coefficient(agreement)}."
                );
    }

    public static string Outside(Standings standings)
    {
        IndexCorrelation[] defined = [.. standings.Correlations.Where(one => !double.IsNaN(one.Value.Pearson))];
        if (defined.Length > 0 && !defined.Any(one => one.Value.HasEnoughPairs))
        {
            return $"Only {Count(defined.Max(one => one.Value.Count), "system")} can be set against the outside "
                + "figures, too few to conclude anything from a correlation.";
        }

        if (defined.Where(one => one.Value.HasEnoughPairs).MinBy(one => one.Value.PearsonP) is not { } best)
        {
            return When(
                standings.Correlations.Count > 0,
                "No correlation with the outside figures can be given: it takes three matched systems whose values "
                    + "vary."
            );
        }

        string subject =
            defined.Length == 1
                ? "The correlation with the outside figures"
                : $"Of {defined.Length:N0} correlations with outside figures, the clearest";
        return $"{subject} is that of {best.Index.Title} with {Quoted(best.Name)}: r = "
            + $"{Coefficient(best.Value.Pearson)} over {Count(best.Value.Count, "system")} ({PIs(best.Value.PearsonP)}"
            + When(defined.Length > 1, ", with no allowance for picking it")
            + (best.Value.StandsOutAmong(defined.Length) ? "). It does not show a cause." : "). That may be chance.");
    }
}
