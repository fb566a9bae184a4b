using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>How a shard ends: it writes its file, and says so.</summary>
internal static class ShardOutput
{
    public static void Publish(
        SavedRun run,
        Checkpoints checkpoints,
        AnalysisOptions options,
        CommandContext context,
        bool printJson
    )
    {
        checkpoints.Finish(run);
        Shard shard = run.Description.Shard!;
        int threads = options.Threads ?? Environment.ProcessorCount;
        var output = new CommandOutput(
            "shard",
            json =>
            {
                json.WriteNumber("shard", shard.Index);
                json.WriteNumber("shards", shard.Count);
                json.WriteNumber("samples", run.Samples);
                json.WriteNumber("threads", threads);
                json.WriteString("file", checkpoints.FinishedPath);
            },
            page =>
            {
                page.Paragraph(
                    $"Shard {shard} is done, on {Count(threads, "thread")}: {Count(run.Samples, "sample")}."
                );
                page.Verbatim($"When all are done: {CommandContext.ShellLine(["merge", checkpoints.Folder])}");
            }
        );
        output.Publish(context, null, printJson);
    }
}
