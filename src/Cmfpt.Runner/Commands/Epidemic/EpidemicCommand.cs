using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

[Verb("epidemic", HelpText = "Simulate SIR and SIS epidemics, and correlate them with the passage times.")]
[Examples(
    "cmfpt epidemic hospital.dat --format contacts",
    "cmfpt epidemic edges.csv --classes classes.csv --beta 0.5,0.7,0.9 --mu 0.1,0.3 --out spread"
)]
internal sealed class EpidemicCommand : AnalysisCommand
{
    [Option("beta", MetaValue = "LIST", HelpText = "Infection probabilities: A,B,C or FROM:TO:STEP. Default: 0.7.")]
    public string? Beta { get; set; }

    [Option("mu", MetaValue = "LIST", HelpText = "Recovery probabilities; each is run with each --beta. Default: 0.1.")]
    public string? Mu { get; set; }

    [Option("rates", MetaValue = "B/M,B/M", HelpText = "Chosen pairs of the two instead, such as 0.7/0.1,0.9/0.5.")]
    public string? Rates { get; set; }

    [Option("sir-runs", MetaValue = "N", HelpText = "SIR runs from each seed node; 0 skips the model. Default: 200.")]
    public int? SirRuns { get; set; }

    [Option("sis-runs", MetaValue = "N", HelpText = "SIS runs from each seed node; 0 skips the model. Default: 5.")]
    public int? SisRuns { get; set; }

    [Option(
        "seeds-per-class",
        MetaValue = "N",
        HelpText = "Seed a random sample of each class, for large graphs. Default: every node."
    )]
    public int? SeedsPerClass { get; set; }

    [Option("max-steps", MetaValue = "N", HelpText = "The step at which an SIR run is cut short. Default: 100000.")]
    public int? MaxSteps { get; set; }

    [Option("burn-in", MetaValue = "N", HelpText = "The steps that an SIS run is given to settle. Default: 500.")]
    public int? BurnIn { get; set; }

    [Option("window", MetaValue = "N", HelpText = "The steps after that over which it is averaged. Default: 200.")]
    public int? Window { get; set; }

    public override void Execute(CommandContext context)
    {
        _ = Analysis.ToOptions();
        EpidemicOptions epidemic = ToEpidemicOptions();
        if (Counts is not null)
        {
            throw new UsageException(
                $"An epidemic needs one class for each node. Use {Flag("--classes")}, with {Flag("--largest-of")} for "
                    + $"a table of counts."
            );
        }

        (var data, Network network) = InputLoader.Load(this, context);
        GeoJsonOutput.Check(this, data, context);
        AnalysisOptions options = Analysis.ToOptions(data.Groups, showsNodes: Out is not null);
        if (SeedsPerClass is null && network.Graph.NodeCount > 2000)
        {
            context.Note(
                "Seeding every node takes time in the square of their number; --seeds-per-class 20 is far quicker."
            );
        }

        EpidemicResult result = context.WithProgress(progress =>
            EpidemicStudy.Analyse(network, epidemic, options, progress, context.Cancellation)
        );
        context.Warn(result.Passage.Warnings);
        context.Warn(result.Warnings);
        var output = new EpidemicOutput(result, data, Baselines.Of(network));
        new CommandOutput("epidemic", output.Write, output.Write, folder =>
        {
            output.Write(folder);
            folder.WriteGeoJson(result.Passage, data.NodeIds, GeoJson ? data.Geometries : null, context);
            folder.WriteReport(() => EpidemicReport.Build(output, network, context), Title, context);
        }).Publish(context, this);
    }

    private EpidemicOptions ToEpidemicOptions()
    {
        var defaults = new EpidemicOptions();
        var options = new EpidemicOptions
        {
            Rates = ChosenRates(defaults.Rates[0]),
            SirRuns = SirRuns ?? defaults.SirRuns,
            SisRuns = SisRuns ?? defaults.SisRuns,
            SeedsPerClass = SeedsPerClass,
            MaxSteps = MaxSteps ?? defaults.MaxSteps,
            BurnIn = BurnIn ?? defaults.BurnIn,
            Window = Window ?? defaults.Window,
        };
        options.Validate();
        return options;
    }

    private EpidemicRates[] ChosenRates(EpidemicRates usual) =>
        Rates is null
            ?
            [
                .. from beta in StudyFlags.Numbers("--beta", Beta) ?? [usual.Beta]
                from mu in StudyFlags.Numbers("--mu", Mu) ?? [usual.Mu]
                select new EpidemicRates(beta, mu),
            ]
        : (Beta ?? Mu) is null ? [.. Rates.Split(',').Select(Pair).Distinct()]
        : throw new UsageException($"Give {Flag("--rates")}, or {Flag("--beta")} and {Flag("--mu")}, not both.");

    private static EpidemicRates Pair(string text) =>
        text.Split('/') is [var beta, var mu]
            ? new(StudyFlags.Number("--rates", beta)!.Value, StudyFlags.Number("--rates", mu)!.Value)
            : throw new UsageException(
                $"{Flag("--rates")} takes pairs of β and μ, such as 0.7/0.1,0.9/0.5, not \"{text}\"."
            );
}
