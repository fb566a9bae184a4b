using System.Text.Json;
using static Cmfpt.Runner.Tests.StudyChecks;

namespace Cmfpt.Runner.Tests;

public sealed class FairComparisonTests : IDisposable
{
    private static readonly string[] Few = ["--permutations", "64", "--realisations", "64", "--json"];
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Inflation_is_warned_of_and_quantiles_undo_it()
    {
        string years = Fault("xi-income-level", "years.csv");
        string doubt = Assert.Single(Doubts(Cli.Run(["compare", years, .. Few]).Json));
        Assert.All(["shares of their classes", "before", "after", "--quantiles"], part => Assert.Contains(part, doubt));

        JsonElement cut = Cli.Run("compare", years, "--quantiles", "5", "--json").Json;
        Assert.Empty(Doubts(cut));
        Assert.All(cut.At("systems").EnumerateArray(), system =>
        {
            Assert.InRange(system.NumberAt("value"), 0.315, 0.34);
            Assert.Equal((1, 2), (system.NumberAt("rank_best"), system.NumberAt("rank_worst")));
        });
    }

    [Fact]
    public void Areas_of_different_sizes_are_warned_of_and_also_in_saved_results()
    {
        string folder = work.Out("out", ["compare", Fault("xi-area-size", "areas.csv"), .. Few]);
        Assert.Matches("areas differ in size.* 1,500 in small, against 6,000 in large", Samples.Opening(folder));

        string[] saved = Directory.GetDirectories(Path.Combine(folder, "systems"));
        Assert.Contains("areas differ", Assert.Single(Doubts(Cli.Run(["compare", .. saved, "--json"]).Json)));
        Cli.Run(["compare", .. saved, "--quantiles", "3"]).Refused("--quantiles", "not to saved results");
    }

    [Fact]
    public void The_sizes_of_parties_are_warned_of_only_for_the_index_that_they_move()
    {
        string Term(string name, int left) =>
            work.Write(
                name,
                "member,party,v1,v2,v3\n"
                    + string.Concat(Enumerable.Range(0, 10).Select(k => $"m{k},{(k < left ? "L,1,1,0" : "R,1,0,1")}\n"))
            );
        string terms = work.Out("terms", "rollcall", Term("close.csv", 6), Term("safe.csv", 8), "--resamples", "0");
        string[] By(string index) => Doubts(Cli.Run("compare", terms, "--index", index, "--json").Json);

        Assert.Contains("--index ratio-size-free", Assert.Single(By("ratio")));
        Assert.Empty(By("polarisation"));
        Assert.Empty(By("ratio-size-free"));
    }

    [Fact]
    public void Two_surveys_of_one_city_are_not_told_apart_and_the_sentence_names_the_error()
    {
        string[] compare = ["compare", Fault("survey-error-in-ranks", "surveys.csv"), "--resume"];
        string[] many = ["--permutations", "400", "--realisations", "400", "--no-node-tests"];
        string plain = Samples.Opening(work.Out("out", [.. compare, .. many]));
        Assert.Contains("the error of the shuffles and realisations. That leaves out the error of any survey", plain);

        // The systems that were saved without resamples must not be taken.
        string folder = work.Out("out", [.. compare, .. many, "--resamples", "20", "--people-per-response", "16"]);
        Assert.Matches("2 are open, .* within the survey's own error", Samples.Opening(folder));
        Assert.All(CsvRows(folder, "ranking.csv"), row =>
        {
            Assert.InRange(row.NumberAt("survey_se"), 0.008, 0.02);
            Assert.InRange(row.NumberAt("value_se") / row.NumberAt("survey_se"), 1.01, 1.5);
            Assert.Equal("survey", row["ranked_against"]);
        });
    }

    [Fact]
    public void Every_index_of_counts_has_a_survey_error_that_threads_do_not_change()
    {
        string[] survey = ["--resamples", "10", "--people-per-response", "4"];
        string[] city = [.. work.City(), .. survey, "--quantiles", "3"];
        string cityFolder = work.Out("city", [.. city, "--threads", "2", "--no-node-tests"]);
        Assert.Equal(
            Cli.Run([.. city, "--threads", "1", "--json"]).Out,
            File.ReadAllText(Path.Combine(cityFolder, "result.json"))
        );
        string runFolder = work.Out("run", ["run", .. city[1..4], .. Few, .. survey, "--polarisation", "low,high"]);

        string[] ofCity = ["xi", "xi-plain", "xi-median", "mean", "pair:Q1,Q3", "moran", "gini", "theil-h"];
        Assert.All(ofCity, index => Assert.NotEqual(Error(cityFolder, index), Error(cityFolder, "dynamic-" + index)));
        Assert.All(["polarisation", "ratio", "assortativity"], index => Assert.True(Error(runFolder, index) > 0));

        static double Error(string folder, string index) =>
            Cli.Run("compare", folder, "--index", index, "--json").Json.NumberAt("systems.0.survey_se");
    }

    [Fact]
    public void Resamples_that_cannot_be_meant_are_refused()
    {
        string surveys = Fault("survey-error-in-ranks", "surveys.csv");
        string[] both = ["--resamples", "10", "--people-per-response", "16"];
        Cli.Run(["compare", surveys, .. both[..2]]).Refused("needs --people-per-response");
        Cli.Run(["compare", surveys, .. both[2..]]).Refused("Add --resamples");
        Cli.Run(["compare", surveys, .. both[..3], "0.06"]).Refused("at least 1");
        Cli.Run(["city", .. Workspace.Karate, .. both]).Refused("each node has one class", "--counts");
        Cli.Run(["run", .. Workspace.Karate, .. both, "--shard", "0/2", "--out", work.PathOf("to")]).Refused("--shard");
    }

    private static string[] Doubts(JsonElement json) =>
        [.. json.Strings("warnings").Where(warning => warning.StartsWith("Hard to", StringComparison.Ordinal))];
}
