using System.Globalization;

namespace Cmfpt.Runner;

/// <summary>Runs one command line, and turns whatever happens into an exit code.</summary>
internal static class Application
{
    public static int Run(
        IReadOnlyList<string> args,
        TextWriter stdout,
        TextWriter stderr,
        Screen screen,
        CancellationToken cancellation,
        bool isScratch = false
    )
    {
        CultureInfo callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var context = new CommandContext(args, stdout, stderr, screen, cancellation) { IsScratch = isScratch };
        try
        {
            if (Help.Answer(CommandList.All, args, screen.Width) is { } help)
            {
                stdout.Write(help);
            }
            else
            {
                Command command = Arguments.Parse(CommandList.All, args);
                if (command is CommonOptions { Out: { } folder })
                {
                    OutputFolder.CheckWritable(folder);
                }

                context.Threads =
                    (command as ISolvingFlags)?.Threads ?? Scheduler.Current.Threads() ?? Environment.ProcessorCount;
                command.Execute(context);
            }

            stdout.Flush();
            return context.ExitCode;
        }
        catch (Exception exception)
        {
            Failure failure = Failure.Of(exception, cancellation.IsCancellationRequested);
            if (failure.Code == ExitCode.Interrupted)
            {
                context.Note(Failure.InterruptedMessage);
            }
            else
            {
                context.Error(failure.Reason);
            }

            return failure.Code;
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }
}
