namespace Cmfpt.Runner;

/// <summary>A command that analyses many systems in turn, and so can resume and be shared out by systems.</summary>
internal abstract class StudyCommand : CommonOptions, INodeFlags, IReportFlags, IResumeFlags
{
    public AnalysisFlags Analysis { get; } = new();

    public string? Title { get; set; }

    public bool Resume { get; set; }

    public bool Restart { get; set; }

    public string? Part { get; set; }

    public sealed override void Execute(CommandContext context)
    {
        var plan = Resumption.Of(this, folder => StudyShard.In(folder).Select(one => one.Shard), context);
        Shard? shard = plan?.Shard;
        var parts = new StudyParts(Out, context)
        {
            Reuses = plan is { KeepsFinished: true },
            IsOwn = index => shard is null || index % shard.Count == shard.Index,
            Begin = shard is null ? null : () => StudyShard.Mark(Out!, shard, finished: false, context),
        };
        Func<string, CommandOutput> conclude = Carry(parts, context);
        if (shard is not null)
        {
            StudyShard.Mark(Out!, shard, finished: true, context);
            string done = $": {Wording.Count(parts.Done, "system")}";
            plan!.ShardOutput(done, json => json.WriteNumber("systems", parts.Done)).Publish(context, null, Json);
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
