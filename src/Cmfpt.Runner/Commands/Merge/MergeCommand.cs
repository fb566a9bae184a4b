using Cmfpt.Solvers;

namespace Cmfpt.Runner;

[Verb(
    "merge",
    HelpText = "Join the shards of a run or a study into the outputs that it would have given in one piece."
)]
[Examples("cmfpt merge results", "cmfpt merge results --partial --out first-look")]
internal sealed class MergeCommand : CommonOptions, IReportFlags
{
    public string? Title { get; set; }

    [Value(
        "DIR",
        Required = true,
        HelpText = "The folder that the shards wrote to. The outputs go there too, unless --out names another."
    )]
    public string Folder { get; set; } = "";

    [Option(
        "partial",
        HelpText = "Merge what is there, even if shards are missing, unfinished, repeated or of another run."
    )]
    public bool Partial { get; set; }

    public override void Execute(CommandContext context)
    {
        if (StudyShard.In(Folder) is [_, ..] marks)
        {
            StudyMerge.Publish(marks, this, context);
            return;
        }

        SavedRun run;
        using (ProgressBar bar = context.StartProgress())
        {
            var shards = new RunShards(Folder, bar, context);
            CheckWhole(shards.Problems, context);
            OutputFolder.CheckWritable(Out ?? Folder);
            run = shards.Merge();
        }

        RunDescription description = run.Description with { Title = Title ?? run.Description.Title };
        context.Note(string.Join('\n', description.Summary));
        context.Warn(
            description.ReadingWarningParts?.Select(FromParts)
                ?? description.ReadingWarnings.Select(text => (Notice)text)
        );
        PassageResult[] results = [.. run.States.Select(state => state.ToResult())];
        new RunOutput(description, results).Publish(context, Out ?? Folder, Json);
    }

    /// <summary>Refuses shards that do not make a whole, or with --partial warns of them.</summary>
    public void CheckWhole(IReadOnlyList<string> problems, CommandContext context)
    {
        if (problems.Count > 0 && !Partial)
        {
            throw new UsageException(
                $"The shards in {Folder} do not make one whole run.\n  {string.Join("\n  ", problems)}\n"
                    + $"Run what is lacking with {Flag("--resume")} and move away what does not belong, or add "
                    + $"{Flag("--partial")} to merge what is there."
            );
        }

        context.Warn(problems);
    }
}
