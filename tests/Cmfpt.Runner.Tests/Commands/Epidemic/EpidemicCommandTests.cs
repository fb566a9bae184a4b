using System.Text.Json;
using static Cmfpt.Runner.Tests.StudyChecks;

namespace Cmfpt.Runner.Tests;

public sealed class EpidemicCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string[] Ring =>
        [
            "epidemic",
            folder.Write("edges.csv", "source,target\na,b\nb,c\nc,a\n"),
            "--directed",
            "--classes",
            folder.Write("classes.csv", "node,class\na,A\nb,B\nc,C\n"),
        ];

    // A certain infection takes one step for each edge, as the walker does, but peaks at once in its own class.
    [Fact]
    public void Every_beta_is_run_with_every_mu_and_written_to_the_tables()
    {
        string output = folder.PathOf("out");
        JsonElement json = Cli.Run([
            .. Ring,
            "--beta",
            "0.8:1:0.1",
            "--mu",
            "0.5,1",
            "--window",
            "30",
            "--json",
            "--out",
            output,
        ]).Json;
        var sir = CsvRows(output, "sir.csv");

        Assert.Equal(
            [0.8, 0.8, 0.9, 0.9, 1, 1],
            json.At("epidemics").EnumerateArray().Select(one => one.NumberAt("beta"))
        );
        Assert.Equal([0, 1, 2, 2, 0, 1, 1, 2, 0], json.EntriesAt("epidemics.5.sir.peak_time"));
        Assert.Equal(json.EntriesAt("epidemics.5.sir.peak_time"), sir[^9..].Select(row => row.NumberAt("peak_time")));
        Assert.Equal(json.EntriesAt("tau_normalised"), sir[^9..].Select(row => row.NumberAt("tau_normalised")));
        Near.Equal(1.0 / 3, CsvRows(output, "sis.csv")[^1].NumberAt("infected_share"));
        Near.Equal(0.5, json.NumberAt("epidemics.5.sir.correlations.tau_normalised.pearson"), 1e-7);
        Assert.Equal(36, CsvRows(output, "correlations.csv").Length);
    }

    [Fact]
    public void The_table_leaves_out_a_model_that_was_skipped()
    {
        string table = Cli.Run([.. Ring, "--sis-runs", "0"]).Succeeded().Out;

        Assert.Contains("from 600 runs", table);
        Assert.DoesNotContain("SIS:", table);
    }

    [Theory]
    [InlineData("--beta", "0,7", "beta must be above 0")]
    [InlineData("--mu", "fast", "--mu takes numbers")]
    [InlineData("--mu", "0.1:1:0", "--mu takes numbers")]
    [InlineData("--window", "0", "window must be at least 1")]
    public void A_bad_value_is_refused_before_any_file_is_read(string flag, string value, string message) =>
        Cli.Run("epidemic", "missing.csv", flag, value).Refused(message);

    // The expected values are from an independent simulation. Between seeds, ours move by about 0.02.
    [SkippableTheory]
    [InlineData("hospital", 0.84, -0.81)]
    [InlineData("high-school", 0.93, -0.75)]
    [InlineData("workplace-2013", 0.64, -0.96)]
    public void Passage_times_predict_epidemics_on_real_contacts(string name, double sir, double sis)
    {
        JsonElement outcome = Cli.Run(
                "epidemic",
                Folders.Shared("cases", name, "edges.csv.gz"),
                "--classes",
                Folders.Shared("cases", name, "classes.csv.gz"),
                "--seeds-per-class",
                name == "high-school" ? "15" : "1000",
                "--json"
            )
            .Json.At("epidemics.0");

        Assert.Equal(sir, outcome.NumberAt("sir.correlations.tau_normalised.pearson"), tolerance: 0.05);
        Assert.Equal(sis, outcome.NumberAt("sis.correlations.tau_normalised.pearson"), tolerance: 0.05);
    }

    public void Dispose() => folder.Dispose();
}
