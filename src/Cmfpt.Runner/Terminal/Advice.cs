using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Adds the way out to a warning or an error whose kind tells it.</summary>
internal static class Advice
{
    /// <summary>The words that end the library's advice on finding MKL.</summary>
    private const string MklOption = "AnalysisOptions.MklPath).";

    /// <summary>The two ways to analyse the whole of a graph in pieces.</summary>
    public static Notice KeepingPieces =>
        $"{Flag("--components", "all")} keeps every node, with infinite times where they arise. {ByHorizon}";

    private static Notice ByHorizon =>
        $"With {Flag("--horizon", "20")} the walker gives up after 20 steps on average, so that every time is finite "
        + $"and by default every node is kept.";

    public static Notice For(AnalysisWarning warning) => Notice.Join(" ", [warning.Message, For(warning.Kind)]);

    public static string[] Worded(this IEnumerable<AnalysisWarning> warnings) => warnings.Select(For).Worded();

    /// <summary>The error's notice. One that has a remedy has its way out already.</summary>
    public static Notice For(Exception exception) =>
        exception switch
        {
            CmfptException error when error.Notice.Remedies.Any() => error.Notice,
            DisconnectedGraphException =>
                $"{exception.Message} {KeepingPieces}",
            UnlabelledNodesException =>
                $"{exception.Message} {Flag("--unlabelled", "keep")} walks through such nodes; "
                    + $"{Flag("--unlabelled", "drop")} removes them.",
            TooManyClassesException => $"{exception.Message} {Flag("--class-column")} chooses another column.",
            MemoryLimitException memory when memory.LeastBytes > memory.LimitBytes =>
                $"{exception.Message} Raise {Flag("--max-memory")}: no solver runs in less than "
                    + $"{Wording.Bytes(memory.LeastBytes)}.",
            MemoryLimitException => $"{exception.Message} Raise {Flag("--max-memory")}, or leave the choice to "
                + $"{Flag("--solver", "auto")}.",
            SolverUnavailableException =>
                $"{ForSolver(exception.Message)} cmfpt solvers lists the ones that can run here.",
            SolverFailedException => $"{exception.Message} Try another {Flag("--solver")}.",
            _ => exception.Message,
        };

    /// <summary>A <see cref="SolverInfo.Detail"/>, with the flag beside the option that it may end in.</summary>
    public static Notice ForSolver(string detail) =>
        detail.EndsWith(MklOption, StringComparison.Ordinal)
            ? (Notice)$"{detail[..^MklOption.Length]}{Flag("--mkl-path")}; {MklOption}"
            : detail;

    private static Notice For(WarningKind kind) =>
        kind switch
        {
            WarningKind.RepeatedEdges => (Notice)$"{Flag("--duplicates", "once")} counts only the first.",
            WarningKind.SelfLoops => $"{Flag("--self-loops", "drop")} leaves them out.",
            WarningKind.DroppedComponents =>
                $"{Flag("--components", "all")} keeps every node; {Flag("--components", "strict")} refuses. "
                    + $"{ByHorizon}",
            WarningKind.InfiniteTimes => ByHorizon,
            WarningKind.ShortHorizon => $"Raise {Flag("--horizon")}.",
            WarningKind.UnlabelledNodes => $"{Flag("--unlabelled")} chooses: walk, keep, drop or strict.",
            WarningKind.Uncertified => $"Another {Flag("--solver")} may do better.",
            WarningKind.RareClasses => $"Raise {Flag("--realisations")}.",
            WarningKind.UntrustedErrors =>
                $"More {Flag("--permutations")}, and {Flag("--realisations")} for counts, may help.",
            WarningKind.NarrowStrata => $"Give {Flag("--shuffle-within")} wider groups.",
            WarningKind.TinyAreas => $"{Flag("--shuffle-within", "population")} allows for that.",
            WarningKind.MissingTests => $"Run it afresh with {Flag("--restart")} for all the tests.",
            WarningKind.PrecisionNotReached =>
                $"Raise {Flag("--permutations")}, and {Flag("--realisations")} for counts.",
            _ => "",
        };
}
