using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>Says early how long a stage of minutes will take, and what --precision would save.</summary>
/// <param name="clock">Started with the work.</param>
/// <param name="say">Takes each message, one at a time.</param>
internal sealed class Forecast(TimeProvider clock, Action<Notice> say)
{
    // In seconds: the work that is worth a word, how long a stage is watched first, and how long one may show nothing.
    private const double Long = 120,
        Watched = 10,
        Silent = 30;

    private static readonly double[] Precisions = [0.001, 0.01, 0.05];

    private readonly Lock gate = new();
    private readonly long started = clock.GetTimestamp();
    private Stage stage = new("", 0, 0);
    private bool hasSaidToWait;

    /// <summary>What is known of the analysis under way, if the command is run.</summary>
    public SamplingPlan? Plan { get; set; }

    private double Now => clock.GetElapsedTime(started).TotalSeconds;

    public void Report(string label, long completed, long total, bool isSampling = false)
    {
        lock (gate)
        {
            double now = Now;
            if (label != stage.Label || completed < stage.First || (completed == 0 && stage.Completed > 0))
            {
                stage = new(label, now, completed) { Plan = isSampling ? Plan : null };
            }

            stage.Advance(now, completed, total);
            Tick();
        }
    }

    /// <summary>Looks at the errors so far, but only if they are needed, as that has a cost.</summary>
    public void Consider(Func<PrecisionOutlook?> errors)
    {
        lock (gate)
        {
            if (stage.Plan is not { } plan || !stage.HasRate(Now, Watched))
            {
                return;
            }

            if (plan.Precision is { } precision)
            {
                if (stage.Expected?.InWave != stage.Total && errors() is { } outlook)
                {
                    stage.Expected = (outlook.SamplesFor(precision), stage.Total);
                    Tick();
                }
            }
            else if (stage is { Promised: > 0, IsAdvised: false, HasSettled: true } && errors() is { } outlook)
            {
                stage.IsAdvised = true;
                say(Saving(outlook));
            }
        }
    }

    /// <summary>To be called now and then, as there may be something to say while nothing is reported.</summary>
    public void Tick()
    {
        lock (gate)
        {
            double now = Now;
            if (stage.HasRate(now, Watched))
            {
                SayTimeLeft(now);
            }
            else if (stage.Completed == stage.First && now - stage.Began >= Silent)
            {
                SayToWait(now - stage.Began);
            }
        }
    }

    private static string Duration(double seconds) =>
        seconds switch
        {
            < 55 => Count((long)Math.Max(5, 5 * Math.Round(seconds / 5)), "second"),
            < 90 * 60 => Count((long)Math.Round(seconds / 60), "minute"),
            < 48 * 3600 => Count((long)Math.Round(seconds / 3600), "hour"),
            _ => Count((long)Math.Round(seconds / 86400), "day"),
        };

    /// <summary>Speaks again only if the work will take twice as long as was said.</summary>
    private void SayTimeLeft(double now)
    {
        int later = stage.Plan?.LaterAnalyses ?? 0;
        double left = stage.Duration - (now - stage.Began);
        if (left > 0 && left + (later * stage.Duration) >= Long && stage.Duration >= 2 * stage.Promised)
        {
            stage.Promised = stage.Duration;
            string about = stage is { Plan.Precision: not null, Expected: null } ? "at least" : "about";
            string more = later == 0 ? "" : Text($", with {later} more like it to follow");
            say($"{stage.Label}: {about} {Duration(left)} left{more}.");
        }
    }

    private void SayToWait(double waited)
    {
        // No step is done, and only so many are under way. The rest must wait for their turn.
        double turns = stage.Plan is { } plan ? Math.Floor((double)(stage.Total - stage.First) / plan.AtOnce) : 0;
        if (!stage.IsBounded && waited * (turns - 1) >= Long)
        {
            stage.IsBounded = hasSaidToWait = true;
            say(
                $"{stage.Label}: probably over {Duration(waited * (turns - 1))} left, as no sample is done after "
                    + $"{Duration(waited)}. An estimate follows when some are."
            );
        }
        else if (!hasSaidToWait && Plan is not null)
        {
            hasSaidToWait = true;
            say(
                $"{stage.Label}: still at work after {Duration(waited)}, so this run may take minutes. An estimate "
                    + $"follows with the first samples."
            );
        }
    }

    /// <summary>Offers each precision that would save a third of the last time named, and half a minute.</summary>
    private Notice Saving(PrecisionOutlook outlook)
    {
        List<Notice> offers = [];
        double last = stage.Total;
        foreach (double precision in Precisions)
        {
            double samples = outlook.SamplesFor(precision);
            if (last - samples >= Math.Max(last / 3, 30 * stage.Rate))
            {
                last = samples;
                offers.Add(
                    $"{Flag("--precision", Text($"{precision}"))} would take about {Duration(samples / stage.Rate)} "
                        + $"({Count((long)Math.Round(samples), "sample")})"
                );
            }
        }

        return offers.Count == 0
            ? (Notice)$"By the errors so far, {Flag("--precision")} would save little."
            : $"By the errors so far, sampling with {Notice.Join(", and with ", offers)}, in place of "
                + $"{Duration(stage.Total / stage.Rate)}. Fewer shuffles give coarser p-values.";
    }

    private sealed record Stage(string Label, double Began, long First)
    {
        private double firstDone = double.PositiveInfinity;

        public SamplingPlan? Plan { get; init; }

        public long Completed { get; private set; } = First;

        public long Total { get; private set; }

        /// <summary>Steps a second. Threads finish in bursts, so the best yet is nearest to the truth.</summary>
        public double Rate { get; private set; }

        /// <summary>The samples that a precision seems to need, and the total when that was found.</summary>
        public (double Samples, long InWave)? Expected { get; set; }

        /// <summary>The duration that the user was last told of.</summary>
        public double Promised { get; set; }

        public bool IsAdvised { get; set; }

        public bool IsBounded { get; set; }

        /// <summary>The very first errors are rough, so better ones get up to a tenth of the work.</summary>
        public bool HasSettled => Completed >= Math.Min(128, Total / 10);

        public double Duration => (Math.Max(Total, Expected?.Samples ?? 0) - First) / Rate;

        public void Advance(double now, long completed, long total)
        {
            (Completed, Total) = (completed, total);
            if (completed > First && now > Began)
            {
                (firstDone, Rate) = (Math.Min(firstDone, now), Math.Max(Rate, (completed - First) / (now - Began)));
            }
        }

        /// <summary>The first burst is given a quarter of its time again to end.</summary>
        public bool HasRate(double now, double least) => now - Began >= Math.Max(least, 1.25 * (firstDone - Began));
    }
}

/// <summary>What a forecast needs to know of an analysis.</summary>
/// <param name="Precision">That at which it stops, if any.</param>
/// <param name="Threads">The most that work on it.</param>
/// <param name="LaterAnalyses">Those of about its size that follow.</param>
internal sealed record SamplingPlan(double? Precision, int Threads, int LaterAnalyses)
{
    /// <summary>The most samples that are under way at once: a thread solves 16 together.</summary>
    public long AtOnce => 16L * Threads;
}
