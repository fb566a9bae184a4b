namespace Cmfpt.Runner.Tests;

public sealed class ForecastTests : IDisposable
{
    private readonly Workspace work = new();
    private readonly Clock clock = new();
    private readonly List<string> said = [];
    private readonly Forecast forecast;

    public ForecastTests() =>
        forecast = new(clock, notice => said.Add(notice.Worded())) { Plan = new(null, Threads: 4, LaterAnalyses: 0) };

    public void Dispose() => work.Dispose();

    [Fact]
    public void Threads_that_finish_together_are_not_taken_for_one()
    {
        Sample(at: 0, done: 0, of: 1024);
        Sample(at: 19.7, done: 16, of: 1024);
        Sample(at: 20, done: 64, of: 1024);
        Assert.Empty(said);

        Wait(until: 25);
        Sample(at: 40, done: 128, of: 1024);
        Assert.Equal(["Sampling: about 5 minutes left."], said);
    }

    [Fact]
    public void A_short_run_says_nothing_unless_several_like_it_follow()
    {
        Sample(at: 0, done: 0, of: 1000);
        Sample(at: 5, done: 50, of: 1000);
        Sample(at: 50, done: 500, of: 1000);
        Assert.Empty(said);

        forecast.Plan = new(null, Threads: 4, LaterAnalyses: 3);
        Sample(at: 100, done: 0, of: 1000);
        Sample(at: 105, done: 100, of: 1000);
        Wait(until: 110);
        Assert.Equal(["Sampling: about 40 seconds left, with 3 more like it to follow."], said);
    }

    [Fact]
    public void A_run_whose_first_samples_are_far_off_says_what_it_knows()
    {
        forecast.Report("Observed times", 0, 4);
        Wait(until: 31);
        Wait(until: 90);
        Sample(at: 100, done: 0, of: 1000);
        Wait(until: 130);
        Wait(until: 200);
        Sample(at: 300, done: 64, of: 1000);
        Wait(until: 350);

        Assert.Collection(
            said,
            line => Assert.StartsWith("Observed times: still at work after 30 seconds", line),
            line => Assert.StartsWith("Sampling: probably over 7 minutes left", line),
            line => Assert.Equal("Sampling: about 48 minutes left.", line)
        );
    }

    [Fact]
    public void It_speaks_again_when_the_work_has_doubled()
    {
        forecast.Plan = new(0.001, Threads: 4, LaterAnalyses: 0);
        Sample(at: 0, done: 0, of: 320);
        Sample(at: 8, done: 16, of: 320);
        Wait(until: 10);
        Sample(at: 160, done: 320, of: 480);
        Sample(at: 240, done: 480, of: 1440);

        Assert.Equal(["Sampling: at least 2 minutes left.", "Sampling: at least 8 minutes left."], said);
    }

    [Fact]
    public void The_clock_changes_nothing_but_the_forecast()
    {
        string[] run = ["run", .. Workspace.Karate, "--permutations", "4000", "--threads", "1"];
        Outcome slow = Slowly([.. run, "--out", work.PathOf("slow"), "--checkpoint-every", "0.0000001"]),
            usual = Cli.Run([.. run, "--out", work.PathOf("usual")]);

        Assert.Matches(
            @"\nforecast: Sampling: about \d+ minutes left\.\n"
                + @"forecast: By the errors so far, sampling with --precision 0\.01 would take about .* samples\)",
            slow.Error
        );
        Assert.Equal(usual.Out, slow.Out);
        Assert.All(work.Names("usual"), name =>
            Assert.Equal(File.ReadAllBytes(work.PathOf("usual", name)), File.ReadAllBytes(work.PathOf("slow", name)))
        );
    }

    [Theory]
    [InlineData("--shard", "0/2")]
    [InlineData("--precision", "0.0015")]
    public void No_precision_is_offered_where_none_can_be_added(string flag, string value)
    {
        Outcome outcome = Slowly(
            ["run", .. Workspace.Karate, flag, value, "--out", work.PathOf("out"), "--checkpoint-every", "0.0000001"],
            secondsPerLook: 5
        );

        Assert.Contains("forecast: Sampling: about", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("--precision", outcome.Error, StringComparison.Ordinal);
    }

    private static Outcome Slowly(string[] args, double secondsPerLook = 1)
    {
        using var stdout = new StringWriter { NewLine = "\n" };
        using var stderr = new StringWriter { NewLine = "\n" };
        Screen screen = Screen.None with { Clock = new Clock { Step = secondsPerLook } };
        int code = Application.Run(args, stdout, TextWriter.Synchronized(stderr), screen, default);
        return new Outcome(code, stdout.ToString(), stderr.ToString()).Succeeded();
    }

    private void Sample(double at, long done, long of)
    {
        clock.Seconds = at;
        forecast.Report("Sampling", done, of, isSampling: true);
    }

    private void Wait(double until)
    {
        clock.Seconds = until;
        forecast.Tick();
    }

    /// <summary>Stands where it is put, or moves on by a step whenever it is read.</summary>
    private sealed class Clock : TimeProvider
    {
        public double Seconds { get; set; }

        public double Step { get; init; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => (long)(1000 * (Seconds += Step));
    }
}
