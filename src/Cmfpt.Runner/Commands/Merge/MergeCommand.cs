using Cmfpt.Solvers;
using CommandLine;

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
        0,
        MetaName = "DIR",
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
        if (StudyShard.In(Folder) is [_, ..] shards)
        {
            StudyMerge.Publish(shards, this, context);
            return;
        }

        RunDescription description;
        List<PassageResult> results = [];
        using (ProgressBar bar = context.StartProgress())
        {
            bar.Report("Checking shards", 0, 0);
            var survey = new ShardSurvey(Folder, context.Cancellation);
            CheckWhole(survey.Problems, context);
            IReadOnlyList<string> paths = survey.Paths;
            OutputFolder.CheckWritable(Out ?? Folder);
            description = SavedRun.Read(paths[0]).Description;
            for (int method = 0; method < description.Methods.Count; method++)
            {
                // Lazily, so that a hundred shards of a large graph are never in memory together.
                var states = paths.SelectMany(
                    (path, index) =>
                    {
                        context.Cancellation.ThrowIfCancellationRequested();
                        bar.Report("Merging shards", index, paths.Count);
                        return SavedRun.Read(path).States.Skip(method).Take(1);
                    }
                );

                // In a partial merge, no shard may have reached an approximation yet.
                if (method == 0 || states.Any())
                {
                    results.Add(AnalysisState.Merge(states).ToResult());
                }
            }
        }

        foreach (string line in description.Summary)
        {
            context.Note(line);
        }

        foreach (string warning in description.ReadingWarnings)
        {
            context.Warn(warning);
        }

        new RunOutput(description with { Title = Title ?? description.Title }, results).Publish(
            context,
            Out ?? Folder,
            Json
        );
    }

    /// <summary>Refuses shards that do not make a whole, or with --partial warns of them.</summary>
    public void CheckWhole(IReadOnlyList<string> problems, CommandContext context)
    {
        if (problems.Count > 0 && !Partial)
        {
            throw new InvalidInputException(
                $"The shards in {Folder} do not make one whole run.\n  {string.Join("\n  ", problems)}\n"
                    + "Run what is lacking with --resume and move away what does not belong, or add "
                    + "--partial to merge what is there."
            );
        }

        context.Warn(problems);
    }
}
