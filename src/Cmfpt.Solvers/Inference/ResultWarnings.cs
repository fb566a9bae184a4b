using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>The warnings that can be given only once the samples are in.</summary>
internal static class ResultWarnings
{
    public static IEnumerable<AnalysisWarning> Of(SampleState state, Estimates estimates, SolveRecord record)
    {
        Design design = state.Design;
        if (Infinities(estimates) is { } infinities)
        {
            yield return new(WarningKind.InfiniteTimes, infinities);
        }

        if (record.Uncertified > 0)
        {
            yield return new(
                WarningKind.Uncertified,
                Text(
                    $"The result is uncertified: {record.Uncertified:N0} of {Count(record.Solves, "solve")} missed the tolerance, and the "
                ) + Text($"relative error is bounded only by {record.ErrorBound:0.#e+0}.")
            );
        }

        if (design.Horizon - 1 < 1000 * record.ErrorBound && record.Uncertified == 0)
        {
            yield return new(
                WarningKind.ShortHorizon,
                Text($"All times lie between 1 and the horizon of {design.Horizon}, and their error bound of ")
                    + Text($"{record.ErrorBound:0.#e+0} is over a thousandth of that range. The meeting chances are ")
                    + "rough or undefined, and the tests may see only ties."
            );
        }

        if (record.HandedOver > 0 && design.Solver != SolverKind.Auto)
        {
            yield return new(
                WarningKind.SolverFallback,
                Text(
                    $"The {SolverInfo.NameOf(design.Solver)} solver could not certify {record.HandedOver:N0} of {Count(record.Solves, "solve")}, "
                ) + "which went to another solver."
            );
        }

        if (Rare(estimates) is { Length: > 0 } rare)
        {
            yield return new(
                WarningKind.RareClasses,
                $"Too rare to estimate well, by the realisations that held them: {List(rare, 20)}."
            );
        }

        if (Untrusted(estimates) is { } untrusted)
        {
            yield return new(WarningKind.UntrustedErrors, untrusted);
        }

        if (estimates.NullSums is { MaxT: null })
        {
            yield return new(
                WarningKind.MissingTests,
                "Some shuffles were saved in format 1, so the tests over all pairs and of single nodes are undefined."
                    + (
                        design.IsAnnealed
                            ? " The p-values and z set the pooled τ against single realisations, which can miss even "
                                + "a large difference."
                            : ""
                    )
            );
        }

        if (!state.IsComplete || state.ShardCount > 1)
        {
            long planned = (long)design.Permutations + design.Realisations;
            yield return new(
                WarningKind.Incomplete,
                Text($"The result rests on {state.CompletedSamples:N0} of {Count(planned, "sample")}.")
            );
        }
        else if (design.Precision is { } precision && PrecisionGoal.Shortfall(estimates) is > 1 and double shortfall)
        {
            string reached = double.IsFinite(shortfall)
                ? Text($"the largest is {shortfall * precision:G2}")
                : "some cannot be estimated yet";
            yield return new(
                WarningKind.PrecisionNotReached,
                Text($"Sampling reached its limit before every relative standard error was {precision:G3}: {reached}.")
            );
        }
    }

    private static string? Infinities(Estimates estimates)
    {
        int observed = estimates.Pairs.Count(pair => double.IsInfinity(estimates.Observed(pair).Mean));
        int shuffled = estimates.Pairs.Count(pair => double.IsInfinity(estimates.Null(pair).Mean));
        string[] sentences =
        [
            observed == 0
                ? ""
                : $"τ is infinite for {Count(observed, "class pair")}: the walker can get to a node from which the "
                    + "target cannot be reached.",
            shuffled == 0
                ? ""
                : $"The null mean is infinite for {Count(shuffled, "class pair")}, so the normalised time is undefined:"
                    + " the graph is not connected, and some labellings leave a part of it with no way to the target.",
        ];
        return observed + shuffled == 0 ? null : string.Join(' ', sentences).Trim();
    }

    private static string? Untrusted(Estimates estimates)
    {
        IReadOnlyList<string> names = estimates.Design.Classes.Names;
        Pair[] pairs = [.. estimates.Pairs.Where(pair => !estimates.IsTrusted(pair))];
        var named = pairs.Select(pair => $"{names[pair.Source]} → {names[pair.Target]}");
        return pairs.Length == 0
            ? null
            : $"The standard error cannot be trusted for {Count(pairs.Length, "class pair")} ({List(named, 6)}): the "
                + "samples are too few, or the mean is ruled by labellings that are seldom drawn.";
    }

    private static string[] Rare(Estimates estimates)
    {
        if (estimates.ObservedSums is not { } sums)
        {
            return [];
        }

        IReadOnlyList<string> names = estimates.Design.Classes.Names;
        double least = Math.Min(
            sums.Samples / 2.0,
            Math.Max(ErrorInflation.FewSamples, Math.Min(100, sums.Samples / 10.0))
        );
        return
        [
            .. names
                .Select((name, index) => (name, held: sums.TargetSamples[index]))
                .Where(entry => entry.held < least)
                .Select(entry => Text($"{entry.name} ({entry.held:N0} of {sums.Samples:N0})")),
        ];
    }
}
