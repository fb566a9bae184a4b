using System.Runtime.InteropServices;
using System.Text;

namespace Cmfpt.Runner;

/// <summary>Joins <see cref="Application"/> to the process: its streams and its signals.</summary>
internal static class Program
{
    /// <summary>
    /// Set to 1 by a program that runs this one. Progress then comes as lines, and any input, or its end, interrupts.
    /// </summary>
    private const string SupervisedVariable = "CMFPT_SUPERVISED";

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
        var interruption = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        bool isSupervised = Environment.GetEnvironmentVariable(SupervisedVariable) == "1";
        if (isSupervised)
        {
            // The workers of bench have their own use for standard input.
            Environment.SetEnvironmentVariable(SupervisedVariable, null);
            new Thread(AwaitSupervisor) { IsBackground = true }.Start();
        }

        return Application.Run(
            args,
            stdout,
            stderr,
            isSupervised ? Screen.Supervised : Screen.Detect(),
            interruption.Token
        );

        void OnSignal(PosixSignalContext signal)
        {
            signal.Cancel = true;
            Interrupt();
        }

        // Windows has no signal for one process, and a supervisor that is killed sends none.
        void AwaitSupervisor()
        {
            Console.OpenStandardInput().ReadByte();
            Interrupt();
        }

        void Interrupt()
        {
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
            lock (Replacement.Gate)
            {
                stderr.WriteLine(Failure.InterruptedMessage);
                Environment.Exit(ExitCode.Interrupted);
            }
        }
    }
}
