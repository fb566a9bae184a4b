using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>The command line asks for something that makes no sense.</summary>
internal sealed class UsageException : InvalidInputException
{
    public UsageException(Notice notice, Exception? cause = null)
        : base(notice.Worded(), cause) => Notice = notice;
}

internal static class ExitCode
{
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>How a command ends when it throws: one message and an exit code, never a stack trace.</summary>
internal sealed record Failure(int Code, Notice Reason)
{
    public const string Prefix = "error: ";
    public const string InterruptedMessage = "Interrupted.";

    public static Failure Of(Exception exception, bool interrupted) =>
        exception switch
        {
            AggregateException { InnerException: { } first } => Of(first, interrupted),
            OperationCanceledException when interrupted => new(ExitCode.Interrupted, InterruptedMessage),
            InvalidInputException or SolverUnavailableException or MemoryLimitException => new(
                ExitCode.BadInput,
                Advice.For(exception)
            ),
            FileNotFoundException
            or DirectoryNotFoundException
            or PathTooLongException
            or UnauthorizedAccessException => new(
                ExitCode.BadInput,
                $"{exception.Message} Check the path and its permissions."
            ),
            CmfptException or IOException => new(ExitCode.Failed, Advice.For(exception)),
            OutOfMemoryException => new(
                ExitCode.Failed,
                $"Out of memory. Try fewer {Flag("--threads")} or a lower {Flag("--max-memory")}."
            ),
            _ => new(
                ExitCode.Failed,
                $"cmfpt {Release.Version} has a fault. {exception.GetType().Name}: {exception.Message}"
            ),
        };
}
