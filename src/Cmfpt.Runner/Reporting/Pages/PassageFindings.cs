using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.Words;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>What a <see cref="PassageResult"/> shows and how sure that is, in plain sentences.</summary>
internal static class PassageFindings
{
    public static string Primer(double? horizon) =>
        "A walker steps at random along the edges. τ is the mean number of steps that it needs from a node of one "
        + "class to any node of another. The normalised time τ̃ divides that by its mean when the classes are "
        + "shuffled among the nodes: 1 is chance, more is harder to reach and less is easier."
        + When(
            horizon is not null,
            $" {Conclusions.Horizon(horizon)}So no time passes the horizon, and times compare only at the same one."
        );

    /// <summary>The reasons not to take the numbers at their word.</summary>
    public static IEnumerable<string> Alerts(PassageResult result)
    {
        if (!result.IsCertified)
        {
            yield return Uncertified(result.ErrorBound);
        }

        if (result.Method == PassageMethod.MeanField)
        {
            yield return "These times are the mean-field approximation. Its error is not bounded, and can be large.";
        }

        var cutShort = result.Warnings.Where(one =>
            one.Kind
                is WarningKind.Incomplete
                    or WarningKind.PrecisionNotReached
                    or WarningKind.UntrustedErrors
                    or WarningKind.NarrowStrata
                    or WarningKind.MissingTests
                    or WarningKind.TinyAreas
                    or WarningKind.ShortHorizon
        );
        foreach (AnalysisWarning warning in cutShort)
        {
            yield return warning.Kind == WarningKind.TinyAreas ? Advice.For(warning).Worded() : warning.Message;
        }
    }

    /// <summary>What the classes stand for, where their names may not say. It ends in a space unless it is empty.</summary>
    public static string Variable(ClassVariable? variable) =>
        variable switch
        {
            { CutPoints: [_, ..] cuts } =>
                $"The classes cut {(variable.Name is { } name ? Quoted(name) : "a column of numbers")} at "
                    + $"{List(cuts.Select(cut => $"{cut:G6}"))}; a value at a cut is in the class above. ",
            { Name: { } name } => $"The classes are the values of {Quoted(name)}. ",
            _ => "",
        };

    public static string Uncertified(double bound) =>
        $"Not certified: some solves missed their tolerance. The bound on their relative error is {Bound(bound)}.";

    public static string Found(PassageResult result) =>
        When(result.Horizon is not null, $"Walkers give up after {result.Horizon} steps on average. ")
        + Leading(result);

    private static string Leading(PassageResult result)
    {
        if (result.Classes.Count == 1)
        {
            return $"There is only one class, {Quoted(result.Classes[0])}, so there is nothing to compare.";
        }

        if (result.Classes.Count == 2)
        {
            var (one, other) = result.Ranked() is [(1, 0), ..] ? ((1, 0), (0, 1)) : ((0, 1), (1, 0));
            return $"{Journey(result, one, $"A random walk {Route(result, one)}")} "
                + $"{Journey(result, other, "The way back")}";
        }

        int infinite = result.Crossings().Count(pair => double.IsInfinity(result.Tau[pair.Source, pair.Target])),
            rough = result.Crossings().Count(pair => !result.IsWellEstimated(pair.Source, pair.Target));
        string rest =
            When(
                infinite > 0,
                $" For {infinite:N0} of the {result.Crossings().Count():N0} passages the time is infinite, as some "
                    + "walkers never arrive."
            ) + When(rough > 0, $" That leaves out {Count(rough, "passage")} too roughly estimated to rank.");
        (string most, string least) = result.IsNormalised()
            ? ("Against chance, the hardest", "easiest")
            : ("The longest", "shortest");
        var evidence = PairEvidence.Of(result);
        return result.Extremes() is [_, ..] ends
            ? $"{most} {When(infinite > 0, "finite ")}passage is {Told(ends[0])}."
                + string.Concat(ends.Skip(1).Select(last => $" The {least} is {Told(last)}."))
                + rest
            : $"No passage between two classes has a finite{When(rough > 0, ", well estimated")} time.{rest}";

        string Told((int Source, int Target) pair) =>
            $"{Route(result, pair)}: {Cost(result, pair)}"
            + When(
                evidence.Verdict == Verdict.SomeDiffer
                    && evidence.Adjusted(pair.Source, pair.Target) > PairEvidence.Level,
                ", which may be chance"
            );
    }

    public static IEnumerable<(double Value, string Label)> Tiles(PassageResult result) =>
        result.Extremes()
            .Select(pair =>
                (
                    (result.IsNormalised() ? result.TauNormalised : result.Tau)[pair.Source, pair.Target],
                    $"{(result.IsNormalised() ? "times chance" : "steps")}, {Cut(result.Classes[pair.Source], 40)} → "
                        + $"{Cut(result.Classes[pair.Target], 40)}"
                )
            );

    public static string Sureness(PassageResult result) =>
        string.Join(
            ' ',
            new[]
            {
                Conclusions.Evidence(result),
                Conclusions.Strength(result),
                Accuracy(result),
                Dropped(result),
            }.Where(text => text.Length > 0)
        );

    /// <summary>The largest sampling error and solver's error of results that were found in the same way.</summary>
    public static string Accuracy(params IReadOnlyList<PassageResult> results)
    {
        PassageResult result = results.MaxBy(one => one.IsCertified ? one.ErrorBound : double.PositiveInfinity)!;
        double worst = results.Max(Passages.LargestRelativeError);
        bool isInDoubt = results.Any(one => one.Warnings.Any(warning => warning.Kind == WarningKind.UntrustedErrors));
        string source =
            result.Method == PassageMethod.MonteCarlo ? "The times come from simulated walks. "
            : result.Method == PassageMethod.Annealed
                ? "Nodes hold a mix of classes, from which every visit draws afresh: the times are annealed. "
            : result.Realisations > 0
                ? "Nodes hold a mix of classes, so the times are means over "
                    + $"{Count(result.Realisations, "random draw")}. "
            : "";
        string sampling =
            worst > 1e-9
                ? $"Sampling leaves a standard error of at most {Percent(worst)} on any "
                    + $"{(result.IsNormalised() ? "normalised " : "")}time{When(isInDoubt, " whose error can be trusted")}. {Conclusions.ErrorNote} "
                : "";
        string solves = result
            is { IsCertified: true, Method: PassageMethod.Exact or PassageMethod.Annealed, Solvers.Count: > 0 }
            ? $"Every solve is certified to a relative error of {Bound(result.ErrorBound)} or less."
            : "";
        return (source + sampling + solves).TrimEnd();
    }

    /// <summary>The line on one result for the end of a report.</summary>
    public static string Method(PassageResult result) =>
        ResultTable.Provenance(result) + When(result.Permutations == 0 || result.IsNullExact, $" Seed {result.Seed}.");

    public static string Kept(PassageResult result) =>
        $"{Count(result.Nodes.Count, "node")} analysed, {result.DroppedNodes:N0} dropped. Classes: "
        + $"{Conclusions.Sizes(result, Membership.MaxClasses)}.";

    private static string Dropped(PassageResult result) =>
        result.DroppedNodes == 0
            ? ""
            : $"{Count(result.DroppedNodes, "node")} of {result.Nodes.Count + result.DroppedNodes:N0} "
                + $"{(result.DroppedNodes == 1 ? "was" : "were")} left out: see the warnings.";

    private static string Route(PassageResult result, (int Source, int Target) pair) =>
        $"from {Quoted(result.Classes[pair.Source])} to {Quoted(result.Classes[pair.Target])}";

    private static string Journey(PassageResult result, (int Source, int Target) pair, string subject) =>
        result.Tau[pair.Source, pair.Target] switch
        {
            double.NaN => $"The time {Route(result, pair)} is undefined.",
            double.PositiveInfinity => $"The time {Route(result, pair)} is infinite, as some walkers never arrive.",
            _ when !result.IsWellEstimated(pair.Source, pair.Target) =>
                $"{subject} takes about {Brief(result.Tau[pair.Source, pair.Target])} steps, but the samples are too "
                    + "rough to give a ratio to chance.",
            _ => $"{subject} takes {Cost(result, pair)}.",
        };

    private static string Cost(PassageResult result, (int Source, int Target) pair) =>
        $"{Brief(result.Tau[pair.Source, pair.Target])} steps on average"
        + When(result.Horizon is not null, " to arrive or give up")
        + (
            result.TauNormalised[pair.Source, pair.Target] is var ratio && double.IsFinite(ratio)
                ? $", {Brief(ratio)} times as many as when the classes are shuffled"
                : ""
        )
        + (result.MeetingChance?[pair.Source, pair.Target] is double met and >= 0 ? $" ({Percent(met)} arrive)" : "");
}
