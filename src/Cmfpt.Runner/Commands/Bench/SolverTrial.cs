using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

internal enum TrialStatus
{
    Ok,
    Unavailable,
    Refused,
    TimedOut,
    Failed,
}

/// <summary>How one solver fared: its measurement, or the reason why there is none.</summary>
internal sealed record SolverTrial(SolverKind Solver, TrialStatus Status, Measurement? Measured, string? Reason)
{
    /// <summary>
    /// Runs the job in a process of its own, whose peak memory is the solver's and which can be stopped.
    /// </summary>
    public static async Task<SolverTrial> RunAsync(BenchJob job, CancellationToken cancellation)
    {
        using Process worker = Process.Start(WorkerStart())!;
        Task<string> output = worker.StandardOutput.ReadToEndAsync(CancellationToken.None);
        Task<string> errors = worker.StandardError.ReadToEndAsync(CancellationToken.None);
        Task sending = Task.Run(() => Send(job, worker.StandardInput.BaseStream), CancellationToken.None);
        Task ended = worker.WaitForExitAsync(CancellationToken.None);
        bool stopped =
            await Task.WhenAny(ended, Task.Delay(TimeSpan.FromSeconds(job.LimitSeconds), cancellation)) != ended;
        if (stopped)
        {
            worker.Kill();
        }

        await Task.WhenAll(ended, sending);
        cancellation.ThrowIfCancellationRequested();

        string? last = (await output).Split('\n').SkipLast(1).LastOrDefault(line => line.StartsWith('{'));
        if (last is not null && (stopped || worker.ExitCode == 0))
        {
            var measured = JsonSerializer.Deserialize(last, MeasurementJson.Default.Measurement);
            return new(job.Options.Solver, TrialStatus.Ok, measured, null);
        }

        if (stopped)
        {
            return Unmeasured(TrialStatus.TimedOut, $"No measurement in {job.LimitSeconds} s. Raise --time-limit.");
        }

        string? message = (await errors)
            .Split('\n')
            .FirstOrDefault(line => line.StartsWith(Failure.Prefix, StringComparison.Ordinal));
        return Unmeasured(
            worker.ExitCode == ExitCode.BadInput ? TrialStatus.Refused : TrialStatus.Failed,
            message?[Failure.Prefix.Length..] ?? $"Its process ended with code {worker.ExitCode}."
        );

        SolverTrial Unmeasured(TrialStatus status, string reason) => new(job.Options.Solver, status, null, reason);
    }

    private static void Send(BenchJob job, Stream pipe)
    {
        try
        {
            // Left open: the worker takes the end of the pipe for the end of this process.
            var writer = new BinaryWriter(new BufferedStream(pipe, 1 << 16));
            job.Write(writer);
            writer.Flush();
        }
        catch (IOException)
        {
            // The worker has ended, and its exit code tells why.
        }
    }

    private static ProcessStartInfo WorkerStart()
    {
        string self = Environment.ProcessPath ?? "dotnet";
        string name = Path.GetFileNameWithoutExtension(self);
        string assembly = Path.Combine(AppContext.BaseDirectory, "cmfpt.dll");
        ProcessStartInfo start =
            name == "cmfpt"
                ? new(self, [BenchWorker.Name])
                : new(name == "dotnet" ? self : "dotnet", [assembly, BenchWorker.Name]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardInputEncoding =
            start.StandardOutputEncoding =
            start.StandardErrorEncoding =
                new UTF8Encoding(false);
        return start;
    }
}
