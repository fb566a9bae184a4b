using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>One timed analysis.</summary>
/// <param name="SetUpSeconds">Ordering, the observed times and the choice of solvers.</param>
/// <param name="SamplingSeconds">All that follows.</param>
/// <param name="Samples">The permutations and realisations solved in that time.</param>
/// <param name="PeakBytes">The process's largest resident size by the end of its first full pass; 0 if unknown.</param>
/// <param name="ErrorBound">The certified bound.</param>
/// <param name="Certified">Whether every solve met its tolerance.</param>
/// <param name="Used">The solvers that did the work.</param>
internal sealed record Measurement(
    double SetUpSeconds,
    double SamplingSeconds,
    int Samples,
    long PeakBytes,
    double ErrorBound,
    bool Certified,
    string[] Used
)
{
    /// <summary>Whether a longer or later pass was wanted.</summary>
    public bool IsCutShort { get; init; }

    public double SecondsPerSample => Samples > 0 ? SamplingSeconds / Samples : double.NaN;
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Measurement))]
internal sealed partial class MeasurementJson : JsonSerializerContext;

/// <summary>
/// Times one solver for cmfpt bench. It prints the measurement of each pass; the last is the best.
/// </summary>
[Verb(Name, Hidden = true, HelpText = "Used by cmfpt bench, which sends it a job on standard input.")]
internal sealed class BenchWorker : Command
{
    public const string Name = "bench-worker";

    public override void Execute(CommandContext context)
    {
        var running = Stopwatch.StartNew();
        var input = new BufferedStream(Console.OpenStandardInput(), 1 << 16);
        BenchJob job = BenchJob.Read(new BinaryReader(input));
        new Thread(() => EndWith(input)) { IsBackground = true }.Start();

        var schedule = new PassSchedule(job.Options, job.LimitSeconds);
        double start = running.Elapsed.TotalSeconds;
        long? peak = null;
        for (int? next = schedule.First; next is int permutations;)
        {
            double began = running.Elapsed.TotalSeconds - start;
            GC.Collect();
            Measurement pass = Measure(job, permutations, context.Cancellation);
            peak ??= permutations >= schedule.Round ? pass.PeakBytes : null;
            pass = pass with
            {
                PeakBytes = peak ?? pass.PeakBytes,
                IsCutShort = !schedule.Suffices(permutations, pass, began),
            };
            context.Out.WriteLine(JsonSerializer.Serialize(pass, MeasurementJson.Default.Measurement));
            context.Out.Flush();
            next = pass.IsCutShort ? schedule.After(permutations, pass, running.Elapsed.TotalSeconds) : null;
        }
    }

    private static Measurement Measure(BenchJob job, int permutations, CancellationToken cancellation)
    {
        var clock = new StageClock();
        AnalysisOptions options = job.Options with { Permutations = permutations, Realisations = permutations };
        PassageResult result = PassageTimes.Analyse(job.Network, options, clock, cancellation);
        double total = clock.Seconds;
        double setUp = clock.SamplingBegan ?? total;
        using var self = Process.GetCurrentProcess();
        return new(
            setUp,
            total - setUp,
            result.Permutations + result.Realisations,
            self.PeakWorkingSet64,
            result.ErrorBound,
            result.IsCertified,
            [.. result.Solvers.Select(SolverInfo.NameOf)]
        );
    }

    /// <summary>The pipe closes when the parent dies, however it dies.</summary>
    private static void EndWith(Stream pipe)
    {
        pipe.CopyTo(Stream.Null);
        Environment.Exit(ExitCode.Interrupted);
    }

    private sealed class StageClock : IProgress<AnalysisProgress>
    {
        private readonly Stopwatch watch = Stopwatch.StartNew();

        public double Seconds => watch.Elapsed.TotalSeconds;

        public double? SamplingBegan { get; private set; }

        public void Report(AnalysisProgress value) =>
            SamplingBegan ??= value.Stage == AnalysisStage.Sampling ? Seconds : null;
    }
}
