using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Adds the flag that is the way out to a message of the libraries, which know nothing of flags.</summary>
internal static class Advice
{
    public static string For(AnalysisWarning warning) =>
        Join(
            warning.Message,
            warning.Kind switch
            {
                WarningKind.RepeatedEdges => "--duplicates once counts only the first.",
                WarningKind.SelfLoops => "--self-loops drop leaves them out.",
                WarningKind.DroppedComponents => "--components all keeps every node; --components strict refuses.",
                WarningKind.UnlabelledNodes => "--unlabelled chooses: walk, keep, drop or strict.",
                WarningKind.Uncertified => "Another --solver may do better.",
                WarningKind.RareClasses => "Raise --realisations.",
                WarningKind.UntrustedErrors => "More --permutations, and --realisations for counts, may help.",
                WarningKind.NarrowStrata => "Give --shuffle-within wider groups.",
                WarningKind.MissingTests => "Run it afresh with --restart for all the tests.",
                WarningKind.PrecisionNotReached => "Raise --permutations, and --realisations for counts.",
                _ => null,
            }
        );

    public static string For(Exception exception) =>
        Join(
            exception.Message,
            exception switch
            {
                DisconnectedGraphException =>
                    "--components all keeps every node, with infinite times where they arise.",
                UnlabelledNodesException =>
                    "--unlabelled keep walks through such nodes; --unlabelled drop removes them.",
                TooManyClassesException => "--class-column chooses another column.",
                MemoryLimitException => "Raise --max-memory, or leave the choice to --solver auto.",
                SolverUnavailableException => "cmfpt solvers lists the ones that can run here.",
                SolverFailedException => "Try another --solver.",
                _ => null,
            }
        );

    /// <summary>A message that names a flag has its way out already.</summary>
    private static string Join(string message, string? advice) =>
        advice is null || message.Contains(" --", StringComparison.Ordinal) ? message : $"{message} {advice}";
}
