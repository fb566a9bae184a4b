using System.Text.Json;
using Cmfpt.Solvers;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

[Verb("bench", HelpText = "Time each solver on your own graph: set-up, time per permutation, memory and error bound.")]
[Examples(
    "cmfpt bench edges.csv --classes classes.csv",
    "cmfpt bench edges.csv --classes classes.csv --solver auto,csparse --threads 1 --json"
)]
internal sealed class BenchCommand : InputOptions, ISolvingFlags
{
    public AnalysisFlags Analysis { get; } = new();

    [Option("solver", MetaValue = "NAME,NAME", HelpText = "The solvers to time. Default: all that can run here.")]
    public string? Solvers { get; set; }

    [Option("permutations", MetaValue = "N", HelpText = "How many to time. Default: as many as take about a second.")]
    public int? Permutations { get; set; }

    [Option("time-limit", MetaValue = "SECONDS", HelpText = "Report what was measured by then. Default: 60.")]
    public string TimeLimit { get; set; } = "60";

    protected override bool HasHorizon => Analysis.Horizon is not null;

    public override void Execute(CommandContext context)
    {
        AnalysisOptions options = Analysis.ToOptions();
        int threads = options.Threads ?? Environment.ProcessorCount;
        options = options with
        {
            Threads = threads,
            Permutations = Permutations is { } asked ? FlagValue.AtLeast("--permutations", asked, 1) : 0,
        };
        double limit = FlagValue.Between("--time-limit", TimeLimit, 0, 1e6);
        IReadOnlyList<SolverInfo> solvers = Chosen();
        Network network = InputLoader.Load(this, context).Network;

        List<SolverTrial> trials = [];
        using (ProgressBar bar = context.StartProgress())
        {
            foreach (SolverInfo solver in solvers)
            {
                bar.Report($"Timing {solver.Name} ({trials.Count + 1} of {solvers.Count})", 0, 0);
                var job = new BenchJob(network, options with { Solver = solver.Kind }, limit);
                trials.Add(
                    solver.IsAvailable
                        ? SolverTrial.RunAsync(job, context.Cancellation).GetAwaiter().GetResult()
                        : new(solver.Kind, TrialStatus.Unavailable, null, Advice.ForSolver(solver.Detail).Worded())
                );
            }
        }

        var output = new CommandOutput(
            "bench",
            json => WriteJson(json, network, options.Horizon, threads, trials),
            page => WriteTable(page, network, threads, trials)
        );
        output.Publish(context, this);
    }

    private static void WriteJson(
        Utf8JsonWriter json,
        Network network,
        double? horizon,
        int threads,
        List<SolverTrial> trials
    )
    {
        json.WriteNumber("nodes", network.Graph.NodeCount);
        json.WriteNumber("edges", network.Graph.EdgeCount);
        json.WriteBoolean("directed", network.Graph.IsDirected);
        json.WriteStrings("classes", network.Classes.Names);
        json.WriteReal("horizon", horizon ?? double.NaN);
        json.WriteNumber("threads", threads);
        json.WriteObjects("solvers", trials, trial =>
        {
            json.WriteString("name", SolverInfo.NameOf(trial.Solver));
            json.WriteString("status", FlagValue.NameOf(trial.Status));
            if (trial.Measured is not { } measured)
            {
                json.WriteString("reason", trial.Reason);
                return;
            }

            json.WriteReal("setup_seconds", measured.SetUpSeconds);
            json.WriteReal("seconds_per_permutation", measured.SecondsPerSample);
            json.WriteNumber("permutations", measured.Samples);
            json.WriteBoolean("cut_short", measured.IsCutShort);
            json.WriteReal("peak_memory_bytes", measured.PeakBytes > 0 ? measured.PeakBytes : double.NaN);
            json.WriteReal("error_bound", measured.ErrorBound);
            json.WriteBoolean("certified", measured.Certified);
            json.WriteStrings("used", measured.Used);
        });
    }

    private static void WriteTable(TextPage page, Network network, int threads, List<SolverTrial> trials)
    {
        string[] header =
        [
            "solver",
            "status",
            "set-up (ms)",
            "per permutation (ms)",
            "peak memory (MiB)",
            "error bound",
            "permutations",
        ];
        page.Table(
            $"{Count(network.Graph.NodeCount, "node")}, {Count(network.Graph.EdgeCount, "edge")} and "
                + $"{Count(network.Classes.Names.Count, "class")}, on {Count(threads, "thread")}. "
                + "A permutation is one solve for each class. Memory is that of the whole process.",
            header,
            trials.Select(Row),
            labels: 2
        );
        foreach (SolverTrial trial in trials)
        {
            string name = SolverInfo.NameOf(trial.Solver);
            if (trial.Measured is null || trial.Measured.Used.Any(used => used != name))
            {
                page.Paragraph($"{name}: {trial.Reason ?? $"solved by {string.Join(", ", trial.Measured!.Used)}."}");
            }

            if (trial.Measured is { IsCutShort: true } measured)
            {
                page.Paragraph(
                    $"{name}: timed on {Count(measured.Samples, "permutation")}, as --time-limit left no room for more."
                );
            }
        }
    }

    private static string[] Row(SolverTrial trial) =>
        trial.Measured is { } measured
            ?
            [
                SolverInfo.NameOf(trial.Solver),
                measured.Certified ? "ok" : "uncertified",
                Number(1000 * measured.SetUpSeconds),
                Number(1000 * measured.SecondsPerSample),
                measured.PeakBytes > 0 ? $"{measured.PeakBytes >> 20:N0}" : "-",
                Bound(measured.ErrorBound),
                $"{measured.Samples:N0}",
            ]
            : [SolverInfo.NameOf(trial.Solver), FlagValue.NameOf(trial.Status), "-", "-", "-", "-", "-"];

    private IReadOnlyList<SolverInfo> Chosen()
    {
        IReadOnlyList<SolverInfo> all = SolverInfo.List(Analysis.MklPath);
        if (Solvers is null)
        {
            return all;
        }

        var kinds = Solvers.Split(',', StringSplitOptions.TrimEntries).Select(SolverInfo.Parse).Distinct();
        SolverInfo[] named = [.. kinds.Select(kind => all.First(solver => solver.Kind == kind))];
        return Array.Find(named, solver => !solver.IsAvailable) is { } missing
            ? throw new SolverUnavailableException($"The solver {missing.Name} cannot run here. {missing.Detail}")
            : named;
    }
}
