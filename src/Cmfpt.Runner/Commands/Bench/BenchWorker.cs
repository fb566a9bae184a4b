using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Cmfpt.Solvers;
using CommandLine;

namespace Cmfpt.Runner;

/// <summary>One timed analysis.</summary>
/// <param name="SetUpSeconds">Ordering, the observed times and the choice of solvers.</param>
/// <param name="SamplingSeconds">All that follows.</param>
/// <param name="Samples">The permutations and realisations solved in that time.</param>
/// <param name="PeakBytes">The process's largest resident size by the end of its first analysis; 0 if unknown.</param>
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
    public double SecondsPerSample => Samples > 0 ? SamplingSeconds / Samples : double.NaN;
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Measurement))]
internal sealed partial class MeasurementJson : JsonSerializerContext;

/// <summary>
/// Times one solver for cmfpt bench. It prints each measurement that is fit to use; the last is the best.
/// </summary>
[Verb(Name, Hidden = true, HelpText = "Used by cmfpt bench, which sends it a job on standard input.")]
internal sealed class BenchWorker : Command
{
    public const string Name = "bench-worker";

    /// <summary>Permutations are solved in blocks of this many, so fewer per thread would leave lanes idle.</summary>
    private const int Block = 16;
    private const int MostPermutations = 1 << 20;
    private const double SecondsWanted = 1;

    /// <summary>Compilation takes tenths of a second, so it is lost in a first pass that takes this long.</summary>
    private const double SecondsThatHideCompilation = 10;

    public override void Execute(CommandContext context)
    {
        var input = new BufferedStream(Console.OpenStandardInput(), 1 << 16);
        BenchJob job = BenchJob.Read(new BinaryReader(input));
        new Thread(() => EndWith(input)) { IsBackground = true }.Start();

        int round = Block * job.Options.Threads!.Value;
        int asked = job.Options.Permutations;
        int permutations = asked > 0 ? asked : round;
        long? peak = null;
        var running = Stopwatch.StartNew();
        while (true)
        {
            // The runtime optimises in the background, so a pass is warm only once it has had a while to do so.
            bool warm = running.Elapsed.TotalSeconds >= SecondsWanted;
            GC.Collect();
            Measurement pass = Measure(job, permutations, context.Cancellation);
            peak ??= pass.PeakBytes;
            if (warm || pass.SetUpSeconds + pass.SamplingSeconds >= SecondsThatHideCompilation)
            {
                pass = pass with { PeakBytes = peak.Value };
                context.Out.WriteLine(JsonSerializer.Serialize(pass, MeasurementJson.Default.Measurement));
                context.Out.Flush();
            }

            bool cannotGrow = asked > 0 || pass.Samples < permutations || permutations >= MostPermutations;
            bool longEnough = cannotGrow || pass.SamplingSeconds >= SecondsWanted / 2;
            if (warm ? longEnough : pass.SamplingSeconds >= SecondsThatHideCompilation)
            {
                return;
            }

            if (asked == 0)
            {
                double wanted = Math.Min(
                    permutations * Math.Min(64, SecondsWanted / pass.SamplingSeconds),
                    MostPermutations
                );
                permutations = round * (int)Math.Ceiling(wanted / round);
            }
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
