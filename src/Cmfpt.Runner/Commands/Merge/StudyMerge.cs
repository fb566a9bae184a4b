using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Ends a study whose systems were shared among shards, by giving its command again over their work.</summary>
internal static class StudyMerge
{
    private static readonly CommandSet Studies = new(typeof(RollCallCommand), typeof(CompareCommand));

    public static void Publish(StudyShard[] shards, MergeCommand merge, CommandContext context)
    {
        var meant = shards
            .GroupBy(one => (Command: CommandContext.ShellLine(one.Arguments), one.Shard.Count))
            .MaxBy(study => study.Count())!;
        int count = meant.Key.Count;
        var begun = meant.DistinctBy(one => one.Shard).ToDictionary(one => one.Shard.Index, one => one.Finished);
        string[] mismatched = Wording.List(shards.Except(meant).Select(one => $"{one.Shard}")) is [_, ..] others
            ? [$"Mismatched, with another command or number of shards: shard {others}."]
            : [];
        merge.CheckWhole([.. mismatched, .. RunShards.Gaps(begun, count)], context);

        var study = (StudyCommand)Arguments.Parse(Studies, meant.First().Arguments);
        (study.Out, study.Json, study.Title) = (merge.Out ?? merge.Folder, merge.Json, merge.Title ?? study.Title);

        // A stored command is data, as a manifest is: it names no library to load.
        study.Analysis.MklPath = null;
        OutputFolder.CheckWritable(study.Out);
        var parts = new StudyParts(merge.Folder, context)
        {
            Reuses = true,
            IsOwn = index => begun.GetValueOrDefault(index % count),
        };
        Func<string, CommandOutput> conclude;
        try
        {
            conclude = study.Carry(parts, context);
        }
        catch (InvalidInputException error)
        {
            throw new UsageException(
                $"{Advice.For(error)} To merge a study, cmfpt reads its inputs again, as named in: {meant.Key.Command}",
                error
            );
        }

        conclude(meant.Key.Command).Publish(context, study);
    }
}
