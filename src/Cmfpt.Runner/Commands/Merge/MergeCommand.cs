using Cmfpt.Solvers;
using CommandLine;

namespace Cmfpt.Runner;

[Verb("merge", HelpText = "Join the shards of a run into the outputs that it would have given in one piece.")]
[Examples("cmfpt merge results", "cmfpt merge results --partial --out first-look")]
internal sealed class MergeCommand : CommonOptions
{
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
        RunDescription description;
        List<PassageResult> results = [];
        using (ProgressBar bar = context.StartProgress())
        {
            bar.Report("Checking shards", 0, 0);
            IReadOnlyList<string> paths = Survey(context);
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

        new RunOutput(description, results).Publish(context, Out ?? Folder, Json);
    }

    private IReadOnlyList<string> Survey(CommandContext context)
    {
        var survey = new ShardSurvey(Folder, context.Cancellation);
        if (survey.Problems.Count > 0 && !Partial)
        {
            throw new InvalidInputException(
                $"The shards in {Folder} do not make one whole run.\n  {string.Join("\n  ", survey.Problems)}\n"
                    + "Run what is lacking with --resume and move away what does not belong, or add "
                    + "--partial to merge what is there."
            );
        }

        foreach (string problem in survey.Problems)
        {
            context.Warn(problem);
        }

        return survey.Paths;
    }
}
