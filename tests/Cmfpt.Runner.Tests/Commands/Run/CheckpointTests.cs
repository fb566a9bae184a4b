using System.Diagnostics;
using Cmfpt.Solvers;

namespace Cmfpt.Runner.Tests;

public sealed class CheckpointTests : IDisposable
{
    private readonly Workspace work = new();
    private readonly string[] run;

    public CheckpointTests() =>
        run = ["run", .. work.Lattice(10), "--permutations", "400", "--out", work.PathOf("out")];

    private string Checkpoint => work.PathOf("out", "run.checkpoint");

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("--beside mean-field")]
    public void An_interrupted_run_resumes_to_the_same_files(string flags)
    {
        string[] extra = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Cli.Run([.. run[..^1], work.PathOf("plain"), .. extra]).Succeeded();
        LeaveCheckpoint(extra);

        Assert.Contains(
            "Resuming",
            Cli.Run([.. run, .. extra, "--resume", "--threads", "3"]).Succeeded().Error,
            StringComparison.Ordinal
        );

        work.AssertSameResults("plain", "out");
        Assert.False(File.Exists(Checkpoint));
    }

    [SkippableTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public void A_signal_ends_the_process_and_its_progress_stays(string signal, int code)
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no such signals.");
        string[] endless =
        [
            .. run.Select(word => word == "400" ? "2000000000" : word),
            "--threads",
            "1",
            "--checkpoint-every",
            "0.05",
        ];
        using Process process = Cli.Start(endless);
        for (int polls = 0; polls < 5000 && !process.HasExited && !HasProgress(); polls++)
        {
            Thread.Sleep(20);
        }

        Outcome rival = Cli.Run([.. run, "--restart"]);
        Process.Start("sh", ["-c", $"kill -s {signal} {process.Id}"]).WaitForExit();
        Outcome outcome = Cli.Finish(process, seconds: 30);

        rival.Refused("Another cmfpt");
        Assert.Equal((code, ""), (outcome.Code, outcome.Out));
        Assert.Equal(code == 130, outcome.Error.Contains("--resume", StringComparison.Ordinal));
        Assert.True(HasProgress());
        Assert.DoesNotContain("result.json", work.Names("out"));
        Cli.Run([.. run, "--restart"]).Succeeded();
        Assert.DoesNotContain(".run.lock", work.Names("out"));

        bool HasProgress() => File.Exists(Checkpoint) && SavedRun.Read(Checkpoint).Samples > 0;
    }

    [Fact]
    public void A_run_or_shard_at_work_keeps_out_its_double_but_not_other_shards()
    {
        using IDisposable whole = RunLock.Take(work.PathOf("out"), "run");
        using IDisposable part = RunLock.Take(work.PathOf("out"), "shard-0-of-2");

        Cli.Run(run).Refused("Another cmfpt", "--out");
        Cli.Run([.. run, "--shard", "0/2", "--resume"]).Refused("Another cmfpt");
        Cli.Run([.. run, "--shard", "1/2"]).Succeeded();
    }

    [Fact]
    public void Resuming_nothing_starts_afresh_and_resuming_a_finished_run_repeats_no_work()
    {
        Outcome first = Cli.Run([.. run, "--resume"]).Succeeded();
        Outcome second = Cli.Run([.. run, "--resume"]).Succeeded();

        Assert.DoesNotContain("Resuming", first.Error, StringComparison.Ordinal);
        Assert.Contains("holds 400 samples", second.Error, StringComparison.Ordinal);
        Assert.Equal(first.Out, second.Out);

        Cli.Run([.. run, "--seed", "2"]).Succeeded();
        Assert.DoesNotContain("run.finished", work.Names("out"));
    }

    [Theory]
    [InlineData("", "--resume")]
    [InlineData("--resume --seed 2", "seed")]
    [InlineData("--resume --sd", "options")]
    [InlineData("--resume --beside mean-field", "--beside")]
    [InlineData("--resume --directed --components all", "another graph")]
    public void Another_run_leaves_a_checkpoint_in_place(string flags, string reason)
    {
        LeaveCheckpoint();

        AssertRefused(flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), reason);
    }

    [Fact]
    public void The_same_graph_under_other_ids_is_another_input()
    {
        LeaveCheckpoint();
        foreach (string path in new[] { run[1], run[3] })
        {
            File.WriteAllText(path, File.ReadAllText(path).Replace("n99", "renamed", StringComparison.Ordinal));
        }

        AssertRefused(["--resume"], "another input");
    }

    [Fact]
    public void Damage_anywhere_is_found()
    {
        LeaveCheckpoint();
        byte[] whole = File.ReadAllBytes(Checkpoint);
        for (int place = 0; place < whole.Length; place += 1 + (place / 8))
        {
            byte[] flipped = [.. whole];
            flipped[place] ^= 0x81;
            foreach (byte[] damaged in new[] { flipped, whole[..place] })
            {
                File.WriteAllBytes(Checkpoint, damaged);
                Assert.Throws<InvalidStateException>(() => SavedRun.Read(Checkpoint));
            }
        }

        AssertRefused(["--resume"], "damaged");
        Cli.Run([.. run, "--restart"]).Succeeded();
        Assert.False(File.Exists(Checkpoint));
    }

    [Fact]
    public void A_newer_format_is_refused_as_such()
    {
        LeaveCheckpoint();
        byte[] bytes = File.ReadAllBytes(Checkpoint);
        bytes[8]++;
        File.WriteAllBytes(Checkpoint, bytes);

        AssertRefused(["--resume"], "newer");
    }

    private void AssertRefused(string[] flags, string reason)
    {
        byte[] before = File.ReadAllBytes(Checkpoint);

        Outcome outcome = Cli.Run([.. run, .. flags]);

        outcome.Refused("run.checkpoint", reason, "--restart");
        Assert.DoesNotContain("Resuming", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(Checkpoint));
    }

    /// <summary>Writes the checkpoint of <see cref="run"/> as it is part of the way through, without a race.</summary>
    private void LeaveCheckpoint(params string[] extra)
    {
        Cli.Run([.. run, .. extra, "--resume"]).Succeeded();
        SavedRun finished = SavedRun.Read(work.PathOf("out", "run.finished"));
        Array.ForEach(Directory.GetFiles(work.PathOf("out")), File.Delete);

        var data = Formats.NetworkReader.Read(run[1], new() { ClassesPath = run[3] });
        List<AnalysisState> states = [];
        PassageTimes.Sample(
            Network.Prepare(data.Graph, data.Classes!),
            new() { Permutations = 400, Threads = 1, TestsNodes = true },
            new() { Checkpoint = states.Add, CheckpointInterval = TimeSpan.Zero }
        );
        using FileStream file = File.Create(Checkpoint);
        (finished with { States = [states.First(state => state.CompletedSamples is > 0 and < 400)] }).Write(file);
    }
}
