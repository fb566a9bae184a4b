using System.ComponentModel;
using CommandLine;

namespace Cmfpt.Runner;

/// <summary>A command that analyses many systems in turn, and so can resume and be shared out by systems.</summary>
[Category(Help.LongRuns)]
internal abstract class StudyCommand : CommonOptions, INodeFlags, IReportFlags
{
    public AnalysisFlags Analysis { get; } = new();

    public string? Title { get; set; }

    [Option("resume", HelpText = "Keep the systems that are done in the folder, and analyse only the rest.")]
    public bool Resume { get; set; }

    [Option("restart", HelpText = "Analyse every system afresh, as is the default without --shard.")]
    public bool Restart { get; set; }

    [Option(
        "shard",
        MetaValue = "K/N",
        HelpText = "Do every Nth system from the Kth (from 0), for cmfpt merge. auto and auto/N are as for run."
    )]
    public string? Part { get; set; }

    public sealed override void Execute(CommandContext context)
    {
        if (Resume && Restart)
        {
            throw new UsageException("Give --resume or --restart, not both.");
        }

        if (Out is null && (Resume || Restart || Part is not null))
        {
            throw new UsageException("--resume, --restart and --shard need --out DIR, where progress is kept.");
        }

        Shard? shard = Part is null
            ? null
            : ShardChoice.Of(Part, Out!, StudyShard.In(Out!).Select(one => one.Shard), context);
        var parts = new StudyParts(Out, context)
        {
            Reuses = Resume || (shard is not null && !Restart),
            IsOwn = index => shard is null || index % shard.Count == shard.Index,
            Begin = shard is null ? null : () => StudyShard.Mark(Out!, shard, finished: false, context),
        };
        Func<string, CommandOutput> conclude = Carry(parts, context);
        if (shard is not null)
        {
            StudyShard.Publish(Out!, shard, parts.Done, context, Json);
            return;
        }

        conclude(context.CommandLine).Publish(context, this);
        parts.Clear();
    }

    /// <summary>Gathers the systems, and gives what makes the outputs of them, given the command line to quote.</summary>
    public Func<string, CommandOutput> Carry(StudyParts parts, CommandContext context)
    {
        try
        {
            Func<string, CommandOutput> conclude = Gather(parts, context);
            if (parts.Reused > 0)
            {
                context.Note($"Took {Wording.Count(parts.Reused, "system")} as done before in {parts.Folder}.");
            }

            return conclude;
        }
        catch (OperationCanceledException) when (parts is { Folder: not null, Done: > 0 })
        {
            context.Note("The systems that are done are saved. Give the same command with --resume to go on.");
            throw;
        }
    }

    /// <inheritdoc cref="Carry"/>
    protected abstract Func<string, CommandOutput> Gather(StudyParts parts, CommandContext context);
}
