using System.Diagnostics;
using System.Text.RegularExpressions;
using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>
/// The two files in which a run, or one shard, keeps its progress: NAME.checkpoint while it works and NAME.finished
/// afterwards. Shards can share a folder, as each touches only its own two.
/// </summary>
internal sealed partial class Checkpoints(Resumption plan, TimeSpan interval, CommandContext context)
{
    /// <summary>
    /// On average, checkpoints write no more. That is about a hundredth of the time on a local disk, and it spares a
    /// shared one.
    /// </summary>
    private const double BytesPerSecond = 5e6;

    /// <summary>A run that ends sooner than this is cheaper to repeat than to save.</summary>
    private static readonly TimeSpan FirstSave = TimeSpan.FromSeconds(1);

    private readonly string stem = plan.Shard is var (index, count) ? $"shard-{index}-of-{count}" : "run";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan nextSave = interval < FirstSave ? interval : FirstSave;
    private string? loadedFrom;
    private string? writtenBy;
    private string begunBy = Release.Version;
    private string? announcement;

    public Shard? Shard => plan.Shard;

    public static TimeSpan UsualInterval { get; } = new SamplingOptions().CheckpointInterval;

    /// <summary>How often to ask for a state. The forecast reads them too, however seldom they are saved.</summary>
    public TimeSpan OfferInterval => interval < UsualInterval ? interval : UsualInterval;

    public bool Exist => File.Exists(WorkingPath);

    private string FinishedPath => Path.Combine(plan.Folder, stem + ".finished");

    private string WorkingPath => Path.Combine(plan.Folder, stem + ".checkpoint");

    /// <summary>The shard that a file's name claims, if it is named as one.</summary>
    public static Shard? ShardNamed(string path) =>
        ShardName().Match(Path.GetFileName(path)) is { Success: true, Groups: [_, var index, var count] }
            ? new(Shard.Whole(index.Value)!.Value, Shard.Whole(count.Value)!.Value)
            : null;

    /// <summary>The shards that have files in a folder.</summary>
    public static IEnumerable<Shard> ShardsIn(string folder) =>
        Directory.Exists(folder) ? Directory.EnumerateFiles(folder).Select(ShardNamed).OfType<Shard>() : [];

    /// <summary>Makes the two files this process's alone, until the claim is disposed.</summary>
    /// <exception cref="UsageException">They are in use, or hold progress that this run would write over.</exception>
    public IDisposable Claim()
    {
        IDisposable claim = RunLock.Take(plan.Folder, stem);
        if (!plan.Resumes && !plan.Restarts && Exist)
        {
            claim.Dispose();
            throw new UsageException(
                $"{WorkingPath} holds the progress of an unfinished run. Add {Flag("--resume")} to go on with it or "
                    + $"{Flag("--restart")} to discard it, or give another {Flag("--out")}."
            );
        }

        return claim;
    }

    /// <summary>The states to go on from; none for a fresh start.</summary>
    /// <exception cref="InvalidStateException">The file is damaged, too new or of another run.</exception>
    public IReadOnlyList<AnalysisState> Load(RunDescription description)
    {
        loadedFrom =
            plan.Resumes && Exist ? WorkingPath
            : plan.KeepsFinished && File.Exists(FinishedPath) ? FinishedPath
            : null;
        if (loadedFrom is null)
        {
            return [];
        }

        SavedRun saved = SavedRun.Read(loadedFrom);
        RunDescription theirs = saved.Description;
        Notice? mismatch =
            theirs.Shard != Shard ? $"It holds {(theirs.Shard is null ? "a whole run" : $"shard {theirs.Shard}")}."
            : theirs.NodesFingerprint != description.NodesFingerprint ? "It is of another input, with other nodes."
            : !theirs.Methods.SequenceEqual(description.Methods)
                ? (Notice)$"It has other options: another {Flag("--method")} or {Flag("--beside")}."
            : !(theirs.Horizons ?? []).SequenceEqual(description.Horizons ?? [])
                ? (Notice)$"It has other options: another list for {Flag("--horizon")}."
            : null;
        (writtenBy, begunBy) = (theirs.Command, saved.BegunBy);
        if (mismatch is not null)
        {
            throw new InvalidStateException(mismatch.Worded()) { Notice = mismatch };
        }

        announcement = $"Resuming {loadedFrom}, which holds {Count(saved.Samples, "sample")}.";
        return saved.States;
    }

    /// <summary>Says, once, that the run resumes. For when the analysis has accepted the loaded state.</summary>
    public void Announce()
    {
        if (Interlocked.Exchange(ref announcement, null) is { } line)
        {
            context.Note(line);
            Resumption.WarnOfRelease(begunBy, plan.Folder, context);
        }
    }

    /// <summary>Names the file that was refused, and the ways out.</summary>
    public UsageException Refusal(Notice reason) =>
        new(
            $"Cannot go on from {loadedFrom}. {reason} It is left in place: add {Flag("--restart")} to replace it, or "
                + $"give another {Flag("--out")}."
                + $"{(writtenBy is null ? "" : $"\nIt was written by: {SafeText.Line(writtenBy)}")}"
        );

    /// <summary>Saves progress, unless that would take a tenth of the run's time or write too much.</summary>
    public void Offer(SavedRun run)
    {
        TimeSpan began = clock.Elapsed;
        if (loadedFrom != FinishedPath && (began >= nextSave || context.Cancellation.IsCancellationRequested))
        {
            // What --restart replaces must not be taken for this run's result.
            string? busy = FinishedPath;
            long bytes = 0;
            if (BusyFiles.Delete(FinishedPath))
            {
                using var output = new OutputFolder(plan.Folder, context) { Patience = BusyFiles.Briefly };
                output.Write(Path.GetFileName(WorkingPath), stream =>
                {
                    AsSaved(run, hasOutlines: false).Write(stream);
                    bytes = stream.Position;
                });
                busy = output.TryCommit();
            }

            if (busy is not null)
            {
                context.Warn($"Another program has {busy} open, so a checkpoint was skipped. The run goes on.");
            }

            double seconds = Math.Max(10 * (clock.Elapsed - began).TotalSeconds, bytes / BytesPerSecond);
            nextSave = began + TimeSpan.FromSeconds(Math.Max(seconds, (interval - OfferInterval).TotalSeconds));
        }
    }

    /// <summary>Replaces the checkpoint, once the run's outputs are in place or the shard is done.</summary>
    public void Finish(SavedRun run)
    {
        if (Shard is null && !plan.Resumes)
        {
            Remove(FinishedPath);
        }
        else
        {
            // Outlines can outweigh all the rest, so only one shard carries them to the merge.
            using var output = new OutputFolder(plan.Folder, context);
            output.Write(Path.GetFileName(FinishedPath), AsSaved(run, hasOutlines: Shard?.Index == 0).Write);
            output.Commit();
        }

        Remove(WorkingPath);
        OutputFolder.RemoveLeftovers(WorkingPath, context);
    }

    /// <summary>What a shard prints once it has finished.</summary>
    public CommandOutput ShardOutput(SavedRun run, int threads) =>
        plan.ShardOutput($", on {Count(threads, "thread")}: {Count(run.Samples, "sample")}", json =>
        {
            json.WriteNumber("samples", run.Samples);
            json.WriteNumber("threads", threads);
            json.WriteString("file", FinishedPath);
        });

    [GeneratedRegex(@"\Ashard-([0-9]{1,9})-of-([0-9]{1,9})\.(?:checkpoint|finished)\z")]
    private static partial Regex ShardName();

    private SavedRun AsSaved(SavedRun run, bool hasOutlines) =>
        new(hasOutlines ? run.Description : run.Description with { Geometries = null }, run.States)
        {
            BegunBy = begunBy,
        };

    private void Remove(string path)
    {
        if (!BusyFiles.Delete(path))
        {
            context.Warn($"Another program has {path} open, so it could not be removed. It is no longer needed.");
        }
    }
}
