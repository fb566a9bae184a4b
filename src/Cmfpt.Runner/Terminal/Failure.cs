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

/// <summary>How a command ends when it throws: one message and an exit code, with a trace on request.</summary>
internal sealed record Failure(int Code, Notice Reason)
{
    public const string Prefix = "error: ";
    public const string InterruptedMessage = "Interrupted.";
    private const string TraceVariable = "CMFPT_TRACE";

    /// <summary>The trace is part of the message, so that it reaches a program that runs this one.</summary>
    public static Failure Of(Exception exception, bool interrupted)
    {
        Failure failure = Plain(exception, interrupted);
        return Environment.GetEnvironmentVariable(TraceVariable) is null or "" or "0"
            ? failure
            : failure with { Reason = $"{failure.Reason}\n{exception.ToString().ReplaceLineEndings("\n")}" };
    }

    /// <summary>Blames a lack of memory on the files being read, since no flag of the analysis helps.</summary>
    public static T Reading<T>(IEnumerable<string?> paths, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not CmfptException && error.GetBaseException() is OutOfMemoryException)
        {
            var names = paths.OfType<string>().Distinct().Select(path => path == "-" ? "standard input" : path);
            throw new UsageException($"Reading {Wording.List(names)} {Wording.ShortOfMemory}", error);
        }
    }

    private static Failure Plain(Exception exception, bool interrupted) =>
        exception switch
        {
            AggregateException { InnerException: { } first } => Plain(first, interrupted),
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
                $"cmfpt {Release.Version} has a fault ({Wording.Cause(exception)}). To see where, run it again with "
                    + $"the environment variable {TraceVariable}=1."
            ),
        };
}
