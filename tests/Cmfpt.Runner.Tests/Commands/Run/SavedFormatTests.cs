using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>
/// Files of each format, which every later release must open. Never write them again: add a folder instead.
/// </summary>
public sealed class SavedFormatTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(
        Folders.Repository,
        "tests",
        "Cmfpt.Runner.Tests",
        "Fixtures",
        "saved-1"
    );
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_checkpoint_resumes()
    {
        File.Copy(Path.Combine(Fixtures, "run.checkpoint"), work.PathOf("run.checkpoint"));
        Assert.InRange(SavedRun.Read(work.PathOf("run.checkpoint")).Samples, 1, 199_999);
        string[] run = ["run", .. Workspace.Karate, "--permutations", "200000", "--json"];

        Outcome resumed = Cli.Run([.. run, "--resume", "--out", work.PathOf(".")]);

        // Another release or processor may round otherwise, but it must draw the same permutations.
        Assert.Contains("Resuming", resumed.Error, StringComparison.Ordinal);
        JsonElement fresh = Cli.Run(run).Json;
        Assert.All(["tau", "tau_null_sd", "p_greater"], key =>
            Near.Equal(fresh.At(key, "Officer", "Officer"), resumed.Json.At(key, "Officer", "Officer"), 1e-7)
        );

        // Format 1 lacks the controls and the max-T test, so its mean is less precise.
        double error = resumed.Json.At("tau_null_se", "Officer", "Officer"),
            plain = fresh.At("tau_null_sd", "Officer", "Officer") / Math.Sqrt(200_000);
        Assert.InRange(error, fresh.At("tau_null_se", "Officer", "Officer"), 1.01 * plain);
        Assert.InRange(
            (resumed.Json.At("tau_null", "Officer", "Officer") - fresh.At("tau_null", "Officer", "Officer")) / error,
            -3,
            3
        );
        Assert.Equal(JsonValueKind.Null, resumed.Json.GetProperty("p_global").ValueKind);
    }

    [Fact]
    public void Shards_merge()
    {
        JsonElement result = Cli.Run("merge", Fixtures, "--json", "--out", work.PathOf("out")).Json;

        Assert.Equal(
            (48, 48),
            (result.GetProperty("permutations").GetInt32(), result.GetProperty("realisations").GetInt32())
        );
        Near.Equal(2.411315194747958, result.At("tau", "low", "high"));
        Near.Equal(1.0693862922858275, result.At("tau_normalised", "low", "high"));
        Near.Equal(2.333287634459424, result.At("tau_sd", "low", "high"));
        Near.Equal(2.2481928653357226, result.GetProperty("approximations")[0].At("tau", "low", "high"));
        Assert.StartsWith("t8,low,", File.ReadLines(work.PathOf("out", "nodes.csv")).Last(), StringComparison.Ordinal);
    }

    [Fact]
    public void Shards_of_format_1_are_corrected_by_their_own_control()
    {
        string shards = Path.Combine(Fixtures, "karate");

        JsonElement result = Cli.Run("merge", shards, "--json", "--out", work.PathOf("out")).Json;

        // The figures of 9c54526. The plain mean has four times this error.
        Near.Equal(2.0367358160432367, result.At("tau_null", "Officer", "Officer"));
        Near.Equal(0.009942825479324081, result.At("tau_null_se", "Officer", "Officer"), 1e-9);
    }

    [Fact]
    public void Shards_of_format_1_lack_the_later_tests()
    {
        JsonElement result = Cli.Run("merge", Fixtures, "--json", "--out", work.PathOf("out")).Json;

        Assert.Equal(JsonValueKind.Null, result.GetProperty("p_global").ValueKind);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("p_adjusted")[0][1].ValueKind);
        Assert.Equal(JsonValueKind.Null, result.GetProperty("tau_annealed")[0][1].ValueKind);
    }

    [Fact]
    public void Shards_of_format_2_merge_with_all_their_tests()
    {
        string shards = Path.Combine(Fixtures, "..", "saved-2");

        JsonElement result = Cli.Run("merge", shards, "--json", "--out", work.PathOf("out")).Json;

        Near.Equal(3.3827040835441298, result.At("tau", "low", "high"), 1e-9);
        Near.Equal(2.7407206948802796, result.At("tau_null", "low", "high"), 1e-9);
        Near.Equal(2.4389997983464267, result.At("tau_annealed", "low", "high"));
        Near.Equal(1 / 49.0, result.At("p_greater", "low", "high"));
        Near.Equal(2 / 49.0, result.GetProperty("p_global").GetDouble());
        Assert.Contains(
            ",q_to_high",
            File.ReadLines(work.PathOf("out", "nodes.csv")).First(),
            StringComparison.Ordinal
        );

        // They have no pooled null for the nodes, whose own p cannot reach 0.05 in a small group.
        Assert.Contains("48 shuffles are too few", File.ReadAllText(work.PathOf("out", "report.html")));
    }

    [Fact]
    public void States_of_format_3_merge_with_annealed_times_and_their_pooled_null()
    {
        string shards = Path.Combine(Fixtures, "..", "saved-3", "annealed");

        JsonElement result = Cli.Run("merge", shards, "--json", "--out", work.PathOf("out")).Json;

        Assert.Equal((64, 0), (result.NumberAt("permutations"), result.NumberAt("realisations")));
        Near.Equal(2.440729922074891, result.At("tau", "A", "B"));
        Near.Equal(2.0534741330115147, result.At("tau_null", "A", "B"));
        Near.Equal(0.04807692307692292, StudyChecks.CsvRows(work.PathOf("out"), "nodes.csv")[1].NumberAt("q_to_B"));
    }

    [Fact]
    public void States_of_format_4_merge_with_their_horizons_and_points()
    {
        string shards = Path.Combine(Fixtures, "..", "saved-4");

        JsonElement merged = Cli.Run("merge", shards, "--json", "--out", work.PathOf("out")).Json;

        JsonElement profile = merged.GetProperty("profile");
        Assert.Equal([5, 20], profile.EnumerateArray().Select(result => result.NumberAt("horizon")));
        Near.Equal(2.206419167090467, profile[0].GetProperty("tau")[0][1].GetDouble());
        Near.Equal(5.37432432671135, profile[1].GetProperty("tau_null")[0][1].GetDouble(), 1e-9);
        Assert.EndsWith(",20,20", File.ReadLines(work.PathOf("out", "nodes.csv")).Last(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_first_shard_carries_the_outlines_of_a_three_by_three_grid()
    {
        var outlines = SavedRun.Read(Path.Combine(Fixtures, "shard-0-of-2.finished")).Description.Geometries!;

        Assert.Equal(9, outlines.Count);
        Assert.Equal((2.5, 1.5), (outlines[5].Centroid.X, outlines[5].Centroid.Y));
    }
}
