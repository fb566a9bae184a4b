using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>A <see cref="PassageResult"/> for a person to read.</summary>
internal static class ResultTable
{
    /// <summary>Up to this many classes, every pair gets a line with its errors and p-values.</summary>
    private const int FewClasses = 4;
    private const int PairsListed = 10;

    public static void WriteResult(this TextPage page, PassageResult result)
    {
        page.Paragraph(
            $"{Count(result.Nodes.Count, "node")} in {Count(result.Classes.Count, "class")}: "
                + Conclusions.Sizes(result, TextPage.MostClasses)
                + ". A row is the class that the walker starts from, and a column the class that it must reach. "
                + "The diagonal holds return times."
        );
        if (result.MeetingChance is { } chance)
        {
            page.Matrix($"Mean steps τ until the walker arrives or gives up, at horizon {result.Horizon}", result.Tau);
            page.Matrix("Chance of arriving before giving up", chance);
        }
        else
        {
            page.Matrix("Mean first passage time τ, in steps", result.Tau);
        }

        if (result.Permutations > 0)
        {
            page.Matrix("Normalised time τ / null τ (above 1: harder to reach than by chance)", result.TauNormalised);
            WritePairs(page, result);
            string[] sentences =
            [
                Conclusions.Evidence(result),
                Conclusions.Strength(result),
                result.IsNullExact && result.TauStandardError is null ? "" : Conclusions.ErrorNote,
            ];
            page.Paragraph(string.Join(' ', sentences));
        }
        else if (result.TauStandardError is { } error)
        {
            page.Matrix("Standard error of τ", result.Classes, (source, target) => Rough(error[source, target]));
        }

        if (result.TauDeviation is { } deviation)
        {
            page.Matrix("Standard deviation of one walk's length, in steps", deviation);
        }

        page.Paragraph(Provenance(result));
    }

    /// <summary>How the numbers were found and how far they can be trusted, in a sentence or three.</summary>
    public static string Provenance(PassageResult result)
    {
        string method = result.Method switch
        {
            PassageMethod.MeanField => "Mean-field approximation. ",
            PassageMethod.MonteCarlo => "τ is from simulated walks. ",
            PassageMethod.Annealed => "Annealed times: every visit draws a node's class afresh. ",
            _ => "",
        };
        string realisations =
            result.Realisations > 0 ? $"{Count(result.Realisations, "realisation")} of the classes. " : "";
        string nullModel =
            result.Permutations == 0 ? "No null model."
            : result.IsNullExact ? $"Exact null model, from all {Count(result.Permutations, "labelling")}."
            : result.PermutationsUsed.Row(0).ToArray().Min() is var fewest && fewest < result.Permutations
                ? $"Null model from {fewest:N0} to {Count(result.Permutations, "permutation")} for each class, seed "
                    + $"{result.Seed}."
            : $"Null model from {Count(result.Permutations, "permutation")}, seed {result.Seed}.";
        nullModel +=
            result.StratumCount > 1 && result.Permutations > 0
                ? $" Shuffled within {result.StratumCount:N0} strata."
                : "";
        string solves =
            result.Solvers.Count == 0
                ? ""
                : $" Solved by {string.Join(", ", result.Solvers.Select(SolverInfo.NameOf))}; "
                    + (
                        result.IsCertified
                            ? $"every solve is certified to a relative error of {Bound(result.ErrorBound)} or less."
                            : $"NOT CERTIFIED: the bound on the relative error is {Bound(result.ErrorBound)}."
                    );
        return Conclusions.Horizon(result.Horizon) + method + realisations + nullModel + solves;
    }

    private static void WritePairs(TextPage page, PassageResult result)
    {
        var pairs = result.Pairs();
        string title = "Each pair";
        if (result.Classes.Count > FewClasses)
        {
            pairs = result.Ranked().Take(PairsListed);
            title = "The well estimated passages with the largest normalised times (--out writes all pairs)";
        }

        List<(string Name, Func<int, int, string> Cell)> columns =
        [
            ("from", (source, _) => result.Classes[source]),
            ("to", (_, target) => result.Classes[target]),
            ("τ", WithError(result.Tau, result.TauStandardError)),
            ("null τ", WithError(result.TauNull, null)),
            (
                "normalised",
                (source, target) =>
                    WithError(result.TauNormalised, result.TauNormalisedStandardError)(source, target)
                    + (result.IsErrorTrusted(source, target) ? "" : " (?)")
            ),
            ("z", (source, target) => Number(result.Z[source, target])),
            ("p greater", (source, target) => Rough(result.PGreater[source, target])),
            ("p less", (source, target) => Rough(result.PLess[source, target])),
            ("p adjusted", (source, target) => Rough(result.PAdjusted[source, target])),
        ];
        if (result.TestedTime() is { } tested)
        {
            title += $"; z and p are of the {tested} time, which is shown normalised";
            columns.Insert(5, (tested, (source, target) => Number(result.TauTestedNormalised[source, target])));
        }

        var rows = pairs.Select(pair => columns.Select(column => column.Cell(pair.Source, pair.Target)));
        page.Table(title, columns.Select(column => column.Name), rows, labels: 2);
    }

    private static Func<int, int, string> WithError(ClassMatrix values, ClassMatrix? errors) =>
        (source, target) => Prose.WithError(values[source, target], errors?[source, target] ?? 0);
}
