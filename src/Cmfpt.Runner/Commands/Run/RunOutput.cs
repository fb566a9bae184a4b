using System.Text.Json;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;

namespace Cmfpt.Runner;

/// <summary>The outputs of a run. cmfpt run and cmfpt merge both end here, so they cannot differ.</summary>
/// <param name="description">The run.</param>
/// <param name="results">One for each of its analyses, the main one first.</param>
internal sealed class RunOutput(RunDescription description, IReadOnlyList<PassageResult> results)
{
    private const string ApproximationsFile = "approximations.csv";

    // Nodes by classes, whose rows take some milliseconds to write.
    private const int ManyTimes = 1 << 14;

    public RunDescription Description => description;

    public PassageResult Result => results[0];

    public IReadOnlyList<PassageResult> Approximations { get; } = [.. results.Take(description.Methods.Count).Skip(1)];

    /// <summary>For a list of horizons. All else is of the first.</summary>
    public HorizonProfile? Profile { get; } =
        description.Horizons is { } horizons
            ? new(horizons, [results[0], .. results.Skip(description.Methods.Count)])
            : null;

    public Polarisation? Polarisation { get; } = PolarisationOf(results[0], description);

    public SurveyErrors? Survey { get; init; }

    /// <summary>Stages what stands in for the report, if that is postponed.</summary>
    public Action<OutputFolder>? Postpone { get; init; }

    /// <summary>A sentence on the survey's own error, if it was found.</summary>
    public List<string> SurveyNote =>
        Survey is null ? []
        : Polarisation is null ? [SurveyOutput.Sentence(Survey, "the mean τ̃ between classes", Survey.MeanTime)]
        : [SurveyOutput.Sentence(Survey, "the polarisation", Survey.Of(Polarisation).Index)];

    /// <summary>A sentence on the weights of the source nodes, unless they are all the same.</summary>
    public List<string> Weighting =>
        description.SourceWeights == RunCommand.Uniform
            ? []
            : [$"Source nodes are weighted by: {description.SourceWeights}."];

    /// <summary>The files that a run will write, for a check before the work.</summary>
    public static IEnumerable<string> FileNames(RunDescription description) =>
        new[]
        {
            CommandOutput.ResultFile,
            CommandOutput.PageFile,
            ResultCsv.PairsFile,
            ResultCsv.NodesFile,
            description.Polarisation is null ? null : PolarisationOutput.RankingFile,
            description.Methods.Count == 1 ? null : ApproximationsFile,
            description.Horizons is null ? null : HorizonProfile.File,
        }.OfType<string>();

    public void Publish(CommandContext context, string? folder, bool printJson)
    {
        context.Warn(Result.Warnings);
        context.Warn(Profile?.Warnings ?? []);
        if (folder is not null && !Description.SkipsNodeTests && Result is { NodeTests: null, PGlobal: >= 0 })
        {
            context.Warn(
                $"Some shuffles were made with {Flag("--no-node-tests")}, so the tests of single nodes are undefined."
            );
        }
        foreach (PassageResult approximation in Approximations)
        {
            foreach (AnalysisWarning warning in approximation.Warnings.Except(Result.Warnings))
            {
                context.Warn($"{FlagValue.NameOf(approximation.Method)}: {Advice.For(warning)}");
            }
        }

        new CommandOutput("run", WriteJson, WriteTable, files => WriteFiles(files, context)).Publish(
            context,
            folder,
            printJson
        );
    }

    private static Polarisation? PolarisationOf(PassageResult result, RunDescription run) =>
        run.Polarisation is [var first, var second] ? Polarisation.Between(result, first, second) : null;

    private void WriteFiles(OutputFolder folder, CommandContext context) =>
        folder.WriteBoth(
            first => WritePictures(first, context),
            WriteTables,
            isLarge: (long)Result.Nodes.Count * Result.Classes.Count > ManyTimes
        );

    private void WritePictures(OutputFolder folder, CommandContext context)
    {
        folder.WriteGeoJson(Result, Description.Ids, Description.GeoJson ? Description.Geometries : null, context);
        if (Postpone is null)
        {
            folder.WriteReport(() => RunReport.Build(this), Description.Title, context);
        }
        else
        {
            Postpone(folder);
        }
    }

    private void WriteTables(OutputFolder folder)
    {
        bool wantsNodeTests = !Description.SkipsNodeTests;
        folder.WriteResult(Result, Description.Ids, Description.Geometries, wantsNodeTests: wantsNodeTests);
        Profile?.Write(folder);
        if (Polarisation is not null)
        {
            folder.WriteRanking(Polarisation, Description.Ids);
        }

        if (Approximations.Count > 0)
        {
            var columns = Approximations
                .Prepend(Result)
                .SelectMany(result =>
                    ResultJson
                        .Matrices(result)
                        .Where(column => column.Key is "tau" or "tau_se" or "tau_normalised")
                        .Select(column =>
                            ($"{column.Key}_{FlagValue.NameOf(result.Method).Replace('-', '_')}", column.Matrix)
                        )
                );
            folder.WritePairs(ApproximationsFile, Result, columns);
        }
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("input");
        json.WriteString("format", Description.Format);
        json.WriteBoolean("directed", Description.Directed);
        json.WriteNumber("edges", Description.Edges);
        json.WriteStrings("summary", Description.Summary);
        json.WriteString("variable", Description.Variable?.Name);
        json.WriteReals("cut_points", Description.Variable?.CutPoints ?? []);
        json.WriteEndObject();
        json.WriteResult(Result, [.. Description.ReadingWarnings, .. Profile?.Warnings.Worded() ?? []]);
        json.WriteBaselines(Description.Baselines);
        json.WriteString("source_weights", Description.SourceWeights);
        json.WriteString("shuffle_within", Description.ShuffleWithin);
        if (Description.Walks is { } walks)
        {
            json.WriteNumber("walks", walks);
        }

        if (Polarisation is not null)
        {
            json.WritePolarisation(Polarisation);
        }

        json.WriteSurvey(Survey, errors =>
            Polarisation is not null && errors.Of(Polarisation) is var (index, ratio)
                ? [("polarisation", index), ("ratio", ratio)]
                : []
        );
        if (Approximations.Count > 0)
        {
            json.WriteObjects("approximations", Approximations, approximation => json.WriteResult(approximation));
        }

        if (Profile is not null)
        {
            json.WriteObjects("profile", Profile.Results, result =>
            {
                json.WriteResult(result, Description.ReadingWarnings);
                if (PolarisationOf(result, Description) is { } polarisation)
                {
                    json.WritePolarisation(polarisation);
                }
            });
        }
    }

    private void WriteTable(TextPage page)
    {
        Profile?.Write(page);
        page.WriteResult(Result);
        Weighting.ForEach(page.Paragraph);
        foreach (PassageResult approximation in Approximations)
        {
            page.Matrix(
                $"τ by {FlagValue.NameOf(approximation.Method)} (and how far it is from the exact τ)",
                Result.Classes,
                (source, target) =>
                {
                    double value = approximation.Tau[source, target],
                        exact = Result.Tau[source, target];
                    double excess = double.IsFinite(exact) ? Math.Round((value / exact) - 1, 3) : double.NaN;
                    return WithError(value, approximation.TauStandardError?[source, target] ?? 0)
                        + (double.IsFinite(excess) ? $" ({excess:+0.0%;-0.0%;0.0%})" : "");
                }
            );
        }

        if (Polarisation is not null)
        {
            page.WritePolarisation(Polarisation, Result, Description.Ids);
        }

        SurveyNote.ForEach(page.Paragraph);
        page.WriteBaselines(Description.Baselines);
    }
}
