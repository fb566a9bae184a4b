using System.ComponentModel;
using System.Text.Json;

namespace Cmfpt.Runner;

/// <summary>The flags of the commands that can be stopped and resumed, or split into shards.</summary>
[Category(Help.LongRuns)]
internal interface IResumeFlags
{
    string? Out { get; }

    [Option("resume", HelpText = "Go on from the progress that is saved in the folder, if there is any.")]
    bool Resume { get; set; }

    [Option("restart", HelpText = "Start afresh, and replace any progress that is saved in the folder.")]
    bool Restart { get; set; }

    [Option(
        "shard",
        MetaValue = "K/N",
        HelpText = "Do part K (from 0) of N, for cmfpt merge: a share of a run's samples, or every Nth system of a "
            + "study. auto asks Slurm or mpirun for K and N, and auto/N for K alone."
    )]
    string? Part { get; set; }
}

/// <summary>Where a run or a study keeps its progress, which shard it is, and what it does with saved work.</summary>
internal sealed record Resumption(string Folder, Shard? Shard, bool Resumes, bool Restarts)
{
    /// <summary>Whether finished work is taken and kept. A shard does so unasked, as that is its result.</summary>
    public bool KeepsFinished => Resumes || (Shard is not null && !Restarts);

    /// <summary>Null without --out. The function finds the shards that are in a folder.</summary>
    /// <exception cref="UsageException">The flags do not go together.</exception>
    public static Resumption? Of(IResumeFlags flags, Func<string, IEnumerable<Shard>> shardsIn, CommandContext context)
    {
        if (flags.Resume && flags.Restart)
        {
            throw new UsageException($"Give {Flag("--resume")} or {Flag("--restart")}, not both.");
        }

        if (flags.Out is not { } folder)
        {
            return flags.Part is not null ? throw NeedsFolder("--shard")
                : flags.Resume || flags.Restart ? throw NeedsFolder(flags.Resume ? "--resume" : "--restart")
                : null;
        }

        Shard? shard = flags.Part is null ? null : ShardChoice.Of(flags.Part, folder, shardsIn(folder), context);
        return new(folder, shard, flags.Resume, flags.Restart);
    }

    public static UsageException NeedsFolder(string flag) =>
        new($"{Flag(flag)} needs {Flag("--out")} DIR, where progress is kept.");

    /// <summary>Tells the user, once for each release, that work of another than this one is taken.</summary>
    public static void WarnOfRelease(string release, string folder, CommandContext context)
    {
        if (release != Release.Version)
        {
            context.Warn(
                $"Work that cmfpt {release} saved in {folder} is taken as it is, and may differ from what cmfpt "
                    + $"{Release.Version} would find. To do it afresh, give its command with {Flag("--restart")}."
            );
        }
    }

    /// <summary>What a shard prints at its end, given the rest of its first sentence and of its JSON.</summary>
    public CommandOutput ShardOutput(string done, Action<Utf8JsonWriter> details) =>
        new(
            "shard",
            json =>
            {
                json.WriteNumber("shard", Shard!.Index);
                json.WriteNumber("shards", Shard.Count);
                details(json);
            },
            page =>
            {
                page.Paragraph($"Shard {Shard} is done{done}.");
                page.Verbatim($"When all are done: {CommandContext.ShellLine(["merge", Folder])}");
            }
        );
}
