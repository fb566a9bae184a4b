using System.Runtime.InteropServices;
using System.Text;

namespace Cmfpt.Runner;

/// <summary>Joins <see cref="Application"/> to the process: its streams and its signals.</summary>
internal static class Program
{
    /// <summary>How long an interrupted command has to save its progress before the process ends without it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private static int Main(string[] args)
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        var stdout = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 14) { NewLine = "\n" };
        var stderr = TextWriter.Synchronized(
            new StreamWriter(Console.OpenStandardError()) { NewLine = "\n", AutoFlush = true }
        );
        using var interruption = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        return Application.Run(args, stdout, stderr, Screen.Detect(), interruption.Token);

        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = true;
            if (!interruption.IsCancellationRequested)
            {
                new Thread(Abandon) { IsBackground = true }.Start();
                interruption.Cancel();
            }
        }

        // A native factorisation or a read from a pipe never looks at the token.
        void Abandon()
        {
            Thread.Sleep(Grace);
            lock (OutputFolder.CommitGate)
            {
                stderr.WriteLine(Failure.InterruptedMessage);
                Environment.Exit(ExitCode.Interrupted);
            }
        }
    }
}
