using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// The report of a small run takes longer than its analysis, and few calls from Python look at it. So a run in a
/// scratch folder leaves its state in place of the report, and this command draws the report from that alone.
/// </summary>
[Verb("draw-report", Hidden = true, HelpText = "Used by the Python package, when a result is asked for its report.")]
internal sealed class PostponedReport : Command
{
    private const string RunFile = "run.postponed",
        TiesFile = "ties.postponed";

    /// <summary>Nodes by classes by analyses. Past this the state is large, and the report a small share.</summary>
    private const long MostTimes = 1 << 18;

    public static bool Suits(Network network, int analyses) =>
        (long)network.Graph.NodeCount * network.Classes.Names.Count * analyses <= MostTimes;

    /// <summary>Stages all that the report is drawn from. The ties stand for the sketch, which is costly too.</summary>
    public static void Write(OutputFolder folder, SavedRun run, NetworkTies? ties)
    {
        folder.Write(RunFile, run.Write);
        if (ties is not null)
        {
            folder.Write(TiesFile, ties.Write);
        }
    }

    public override void Execute(CommandContext context)
    {
        SavedRun run = SavedRun.Read(RunFile);
        NetworkTies? ties = File.Exists(TiesFile) ? NetworkTies.Read(TiesFile) : null;
        var output = new RunOutput(
            run.Description with { Sketch = NetworkSketch.Of(ties, context.Cancellation) },
            [.. run.States.Select(state => state.ToResult())]
        );
        using var folder = new OutputFolder("out", context);
        folder.WriteReport(() => RunReport.Build(output), run.Description.Title, context);
        folder.Commit();
    }
}
