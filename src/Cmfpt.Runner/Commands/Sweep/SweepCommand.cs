using System.Text.Json;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.StudyFlags;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

[Verb("sweep", HelpText = "Find the phase diagram of the Gaussian two-class model, over sigma and r.")]
[Examples("cmfpt sweep --out phases", "cmfpt sweep --size 40 --sigma 4:20:2 --ratio 0.1,0.5,0.9 --json")]
internal sealed class SweepCommand : CommonOptions, IAnalysisFlags, IReportFlags
{
    private static readonly (string Key, Func<SweepPoint, Estimate> Of)[] Values =
    [
        ("black_to_white", point => point.BlackToWhite),
        ("white_to_black", point => point.WhiteToBlack),
        ("asymmetry", point => point.Asymmetry),
    ];

    public AnalysisFlags Analysis { get; } = new();

    public string? Title { get; set; }

    [Option("size", MetaValue = "L", HelpText = "The side of the lattice. Default: 60.")]
    public int? Size { get; set; }

    [Option(
        "sigma",
        MetaValue = "LIST",
        HelpText = "Spreads of the black nodes, in lattice steps: A,B,C or FROM:TO:STEP. Default: 7,8,9,11,14,20,28."
    )]
    public string? Sigma { get; set; }

    [Option("ratio", MetaValue = "LIST", HelpText = "Black shares r of the nodes. Default: 0.1:0.9:0.2.")]
    public string? Ratio { get; set; }

    [Option("colourings", MetaValue = "N", HelpText = "Random lattices to average at each point. Default: 20.")]
    public int? Colourings { get; set; }

    public override void Execute(CommandContext context)
    {
        SweepOptions defaults = new(),
            sweep =
                new()
                {
                    Size = Size ?? defaults.Size,
                    Sigmas = Numbers("--sigma", Sigma) ?? defaults.Sigmas,
                    Ratios = Numbers("--ratio", Ratio) ?? defaults.Ratios,
                    Colourings = Colourings ?? defaults.Colourings,
                };
        AnalysisOptions options = Analysis.ToOptions();
        SweepResult result = context.WithProgress(progress =>
            SweepStudy.Analyse(sweep, options, progress, context.Cancellation)
        );
        context.Warn(result.Warnings);
        new CommandOutput(
            "sweep",
            json => Write(json, result),
            page => Write(page, result),
            folder =>
            {
                Write(folder, result);
                folder.WriteReport(() => SweepReport.Build(result, context.CommandLine), Title, context);
            }
        ).Publish(context, this);
    }

    /// <summary>A row of text for each point, with each estimate written by <paramref name="show"/>.</summary>
    public static IEnumerable<string[]> Rows(SweepResult result, Func<Estimate, string> show) =>
        result.Points.Select(string[] (point) =>
            [Plain(point.Ratio), Plain(point.Sigma), .. Values.Select(value => show(value.Of(point)))]
        );

    private static void Write(Utf8JsonWriter json, SweepResult result)
    {
        json.WriteNumber("size", result.Options.Size);
        json.WriteNumber("colourings", result.Options.Colourings);
        json.WriteObjects("points", result.Points, point =>
        {
            json.WriteReal("sigma", point.Sigma);
            json.WriteReal("ratio", point.Ratio);
            Array.ForEach(Values, value => json.WriteEstimate(value.Key, value.Of(point)));
        });
        json.WriteReal("error_bound", result.ErrorBound);
        json.WriteBoolean("certified", result.IsCertified);
        json.WriteNumber("permutations", result.Permutations);
        json.WriteReal("horizon", result.Horizon ?? double.NaN);
        json.WriteNumber("seed", result.Seed);
        json.WriteStrings("solvers", result.Solvers.Select(SolverInfo.NameOf));
        json.WriteStrings("warnings", result.Warnings.Worded());
    }

    private static void Write(OutputFolder folder, SweepResult result) =>
        folder.WriteCsv("sweep.csv", result.Points, csv =>
            Values.Aggregate(
                csv.Number("sigma", point => point.Sigma).Number("ratio", point => point.Ratio),
                (columns, value) => columns.Estimate(value.Key, value.Of)
            )
        );

    private static void Write(TextPage page, SweepResult result)
    {
        page.Table(
            $"Normalised times on {result.Options.Size} x {result.Options.Size} nodes, a share r of them black and "
                + "spread by σ (± one standard error). The phase diagram plots the last column against the third.",
            ["r", "σ", "black to white", "white to black", "their ratio"],
            Rows(result, Prose.Shown),
            labels: 2
        );
        page.Paragraph(
            Conclusions.Horizon(result.Horizon)
                + $"Each point is the mean of {Count(result.Options.Colourings, "colouring")}. Null model from "
                + $"{Count(result.Permutations, "permutation")} for each r, seed {result.Seed}. "
                + (result.IsCertified ? "The" : "NOT CERTIFIED: the")
                + $" bound on the relative error of any solve is {Rough(result.ErrorBound)}."
        );
    }
}
