using System.Runtime.InteropServices;

namespace Cmfpt.Runner;

/// <summary>Ctrl-C and its like. They cancel the work, and end the process if the work does not end.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>How long an interrupted command has to save its progress before the process ends without it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource source = new();
    private readonly List<PosixSignalRegistration> signals = [];

    public CancellationToken Token => source.Token;

    /// <summary>The last steps of a process whose work did not end. Without any, the process is not ended.</summary>
    public Action? Abandoning { get; set; }

    public void Heed(PosixSignal signal) =>
        signals.Add(
            PosixSignalRegistration.Create(signal, received =>
            {
                received.Cancel = true;
                Interrupt();
            })
        );

    public void Interrupt()
    {
        if (!source.IsCancellationRequested)
        {
            if (Abandoning is not null)
            {
                new Thread(Abandon) { IsBackground = true }.Start();
            }

            source.Cancel();
        }
    }

    // The source is left alive for a signal that is already on its way.
    public void Dispose() => signals.ForEach(signal => signal.Dispose());

    // A native factorisation or a read from a pipe never looks at the token.
    private void Abandon()
    {
        Thread.Sleep(Grace);
        lock (Replacement.Gate)
        {
            Abandoning!();
            Environment.Exit(ExitCode.Interrupted);
        }
    }
}
