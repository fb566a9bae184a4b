using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;
using static Cmfpt.Runner.StudyFlags;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

/// <summary>An <see cref="EpidemicResult"/> as JSON, as CSV and for a person to read.</summary>
/// <param name="Result">The result.</param>
/// <param name="Data">The input as it was read.</param>
/// <param name="Baselines">Its familiar measures.</param>
internal sealed record EpidemicOutput(EpidemicResult Result, NetworkData Data, Baselines Baselines)
{
    private static readonly string[] PredictorKeys = ["tau_normalised", "contacts", "contact_shares"];
    private static readonly string[] PredictorNames = ["normalised time", "contacts", "contact share"];

    private static readonly (
        string Key,
        string Name,
        Func<Correlation, double> Of,
        Func<double, string> Show
    )[] Statistics =
    [
        ("n", "n", correlation => correlation.Count, Plain),
        ("pearson", "Pearson", correlation => correlation.Pearson, Coefficient),
        ("pearson_p", "p", correlation => correlation.PearsonP, Rough),
        ("spearman", "Spearman", correlation => correlation.Spearman, Coefficient),
        ("spearman_p", "p", correlation => correlation.SpearmanP, Rough),
        ("spearman_p_exact", "exact p", correlation => correlation.SpearmanExactP, Rough),
    ];

    private IReadOnlyList<string> Classes => Result.Passage.Classes;

    private IEnumerable<int> Indices => Enumerable.Range(0, Classes.Count);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteSummary(Data.Summary);
        json.WriteResult(Result.Passage, [.. Data.Notices.Worded(), .. Result.Warnings]);
        json.WriteBaselines(Baselines);
        json.WriteMatrix("contacts", Result.Contacts);
        json.WriteMatrix("contact_shares", Result.ContactShares);
        json.WriteObjects("epidemics", Result.Outcomes, outcome =>
        {
            json.WriteReal("beta", outcome.Rates.Beta);
            json.WriteReal("mu", outcome.Rates.Mu);
            json.WriteObject("sir", outcome.Sir, sir =>
            {
                json.WriteNumber("runs", sir.Runs);
                json.WriteNumber("max_steps", Result.Options.MaxSteps);
                json.WriteNumber("runs_cut_short", sir.RunsCutShort);
                json.WriteMatrix("peak_time", sir.PeakTime);
                json.WriteMatrix("peak_time_se", sir.PeakTimeStandardError);
                json.WriteMatrix("runs_reached", sir.RunsReached);
                Write(json, sir.Correlations);
            });
            json.WriteObject("sis", outcome.Sis, sis =>
            {
                json.WriteNumber("runs", sis.Runs);
                json.WriteNumber("burn_in", Result.Options.BurnIn);
                json.WriteNumber("window", Result.Options.Window);
                json.WriteNumber("surviving_runs", sis.SurvivingRuns);
                json.WriteBoolean("stationary", sis.IsStationary);
                json.WriteEstimates("infected_share", sis.InfectedShare);
                Write(json, sis.Correlations);
            });
        });
    }

    public void Write(OutputFolder folder)
    {
        folder.WriteResult(Result.Passage, Data.NodeIds, Data.Geometries);
        var predictors = PredictorKeys.Zip([Result.Passage.TauNormalised, Result.Contacts, Result.ContactShares]);
        var pairs =
            from outcome in Result.Outcomes
            where outcome.Sir is not null
            from pair in Result.Passage.Pairs()
            select (outcome.Rates, Sir: outcome.Sir!, pair.Source, pair.Target);
        folder.WriteCsv("sir.csv", pairs, csv =>
            Rates(csv, row => row.Rates)
                .Text("source", row => Classes[row.Source])
                .Text("target", row => Classes[row.Target])
                .Number("peak_time", row => row.Sir.PeakTime[row.Source, row.Target])
                .Number("peak_time_se", row => row.Sir.PeakTimeStandardError[row.Source, row.Target])
                .Number("runs_reached", row => row.Sir.RunsReached[row.Source, row.Target])
                .Numbers(predictors, one => one.First, (row, one) => one.Second[row.Source, row.Target])
        );
        var classes =
            from outcome in Result.Outcomes
            where outcome.Sis is not null
            from index in Indices
            select (outcome.Rates, Sis: outcome.Sis!, Index: index);
        folder.WriteCsv("sis.csv", classes, csv =>
            Rates(csv, row => row.Rates)
                .Text("class", row => Classes[row.Index])
                .Estimate("infected_share", row => row.Sis.InfectedShare[row.Index])
                .Number("surviving_runs", row => row.Sis.SurvivingRuns)
                .Numbers(predictors, one => one.First, (row, one) => one.Second[row.Index, row.Index])
        );
        folder.WriteCsv("correlations.csv", AllCorrelations(), csv =>
            Rates(csv, row => row.Outcome.Rates)
                .Text("model", row => row.Model)
                .Text("predictor", row => PredictorKeys[row.Predictor])
                .Numbers(Statistics, statistic => statistic.Key, (row, statistic) => statistic.Of(row.Value))
        );
    }

    public void Write(TextPage page)
    {
        page.Paragraph($"{Count(Result.Passage.Nodes.Count, "node")} in {Count(Classes.Count, "class")}.");
        page.Matrix("Normalised time τ / null τ, from the row's class to the column's", Result.Passage.TauNormalised);
        if (Result.Outcomes is [{ } only])
        {
            Write(page, only);
        }

        page.Table(
            "Correlations of the time to the peak (SIR, all pairs of classes) and of the infected share (SIS, each "
                + "class with itself)",
            ["β", "μ", "model", "against", .. Statistics.Select(statistic => statistic.Name)],
            CorrelationRows(PredictorNames, value => Statistics.Select(one => one.Show(one.Of(value)))),
            labels: 4
        );
        page.Paragraph(
            (Result.Outcomes.Count > 1 ? "--json and --out give the times and shares behind these. " : "")
                + ResultTable.Provenance(Result.Passage)
        );
    }

    /// <summary>A row of text for each correlation: its rates, model and predictor, and then its own cells.</summary>
    public IEnumerable<string[]> CorrelationRows(string[] predictors, Func<Correlation, IEnumerable<string>> cells) =>
        AllCorrelations().Select(string[] (row) =>
            [
                Plain(row.Outcome.Rates.Beta),
                Plain(row.Outcome.Rates.Mu),
                row.Model.ToUpperInvariant(),
                predictors[row.Predictor],
                .. cells(row.Value),
            ]
        );

    private static string Coefficient(double value) =>
        double.IsNaN(value) ? "-" : FormattableString.Invariant($"{value:F3}");

    public static Correlation[] ByPredictor(EpidemicCorrelations all) =>
        [all.TauNormalised, all.Contacts, all.ContactShares];

    private static CsvColumns<T> Rates<T>(CsvColumns<T> csv, Func<T, EpidemicRates> of) =>
        csv.Number("beta", row => of(row).Beta).Number("mu", row => of(row).Mu);

    private static void Write(Utf8JsonWriter json, EpidemicCorrelations correlations)
    {
        json.WriteStartObject("correlations");
        foreach ((string key, Correlation correlation) in PredictorKeys.Zip(ByPredictor(correlations)))
        {
            json.WriteStartObject(key);
            Array.ForEach(Statistics, statistic => json.WriteReal(statistic.Key, statistic.Of(correlation)));
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private void Write(TextPage page, EpidemicOutcome outcome)
    {
        if (outcome.Sir is { } sir)
        {
            page.Matrix(
                $"SIR: steps from a seed in the row's class to the peak in the column's, from {Count(sir.Runs, "run")}",
                sir.PeakTime
            );
        }

        if (outcome.Sis is { } sis)
        {
            var rows = Indices.Select(index =>
                new[]
                {
                    Classes[index],
                    sis.InfectedShare[index].Shown(),
                    Number(Result.Passage.TauNormalised[index, index]),
                }
            );
            page.Table(
                $"SIS: the stationary state of the {Count(sis.SurvivingRuns, "surviving run")} of {sis.Runs:N0} "
                    + "(± one standard error)",
                ["class", "infected share", "normalised return time"],
                rows
            );
        }
    }

    private IEnumerable<(EpidemicOutcome Outcome, string Model, int Predictor, Correlation Value)> AllCorrelations() =>
        from outcome in Result.Outcomes
        from model in new[]
        {
            (Name: "sir", All: outcome.Sir?.Correlations),
            (Name: "sis", All: outcome.Sis?.Correlations),
        }
        where model.All is not null
        from correlation in ByPredictor(model.All!).Index()
        select (outcome, model.Name, correlation.Index, correlation.Item);
}
