using System.Text.Json;
using static Cmfpt.Runner.Tests.StudyChecks;

namespace Cmfpt.Runner.Tests;

public sealed class RollCallCommandTests : IDisposable
{
    // Each roll call joins two neighbours, which makes the path D-D-R-R. The second Congress has no Republican.
    private const string Votes =
        " 90    141 0ALABAMA 10001FIRST      199\n"
        + " 90    241 0ALABAMA 10001SECOND     169\n"
        + " 90    363 0IDAHO   20001THIRD      961\n"
        + " 90    463 0IDAHO   20001FOURTH     991\n"
        + " 91    141 0ALABAMA 10001FIRST      1\n"
        + " 91    563 0IDAHO   32801FIFTH      1\n";

    private readonly ScratchFolder folder = new();

    [Fact]
    public void Each_term_gives_a_result_and_a_row_of_the_series()
    {
        string output = folder.PathOf("out");
        Outcome outcome = Cli.Run("rollcall", folder.Write("s.ord", Votes), "--json", "--out", output);
        var series = CsvRows(output, "series.csv");

        Assert.Equal("rollcall", outcome.Json.At("command").GetString());
        Near.Equal(3.5, outcome.Json.NumberAt("results.0.tau.0.1"));
        Near.Equal(1.75, outcome.Json.NumberAt("results.0.polarisation.index"), 1e-8);
        Assert.False(outcome.Json.At("results.1").TryGetProperty("polarisation", out _));
        Assert.Contains("undefined for Senate 91", outcome.Error);
        Assert.Equal([("1967", "tied"), ("1969", "")], series.Select(row => (row["year"], row["majority"])));
        Near.Equal(1.75, series[0].NumberAt("index"), 1e-8);
        Assert.Equal(["FIRST", "FOURTH"], CsvRows(output, "polarisation.csv")[..2].Select(row => row["name"]).Order());
        Assert.Equal(8, CsvRows(output, "pairs.csv").Length);
    }

    [Fact]
    public void Equally_cohesive_parties_of_unequal_size_have_a_size_free_ratio_near_one()
    {
        string output = folder.PathOf("out");
        const string fault = "majority-enclosed-by-size";
        string[] terms = [Fault(fault, "first.csv"), Fault(fault, "second.csv")];
        JsonElement json = Cli.Run(["rollcall", .. terms, "--resamples", "39", "--json", "--out", output]).Json;
        var series = CsvRows(output, "series.csv");

        Assert.All(series, row => Assert.InRange(row.NumberAt("ratio"), 1.4, 1.45));
        Assert.Equal([1.03, 1.04], series.Select(row => Math.Round(row.NumberAt("ratio_size_free"), 2)));
        JsonElement first = json.At("results.0.polarisation");
        Assert.InRange(first.NumberAt("ratio_size_free_low"), 0.95, first.NumberAt("ratio_size_free"));
        Assert.InRange(first.NumberAt("ratio_size_free_high"), first.NumberAt("ratio_size_free"), 1.1);
        Assert.Contains("the majority as the more enclosed in 0, the minority in 0", Samples.Opening(output));

        JsonElement top = Cli.Run("compare", output, "--index", "ratio-size-free", "--json").Json.At("systems.0");
        Assert.Equal(series[1].NumberAt("ratio_size_free_resampled_se"), top.NumberAt("value_se"));
    }

    [Fact]
    public void The_table_shows_a_series_or_the_members_of_one_term()
    {
        string votes = folder.Write("s.ord", Votes);

        Assert.Matches(
            @"Senate 90 +1967 +tied +1–1 +1\.750 +1\.750 +1\.750 ",
            Cli.Run("rollcall", votes).Succeeded().Out
        );
        Assert.Matches(
            @"FOURTH \(4\) +R +4\.000 +2\.000",
            Cli.Run("rollcall", votes, "--congress", "89:90").Succeeded().Out
        );
    }

    [Theory]
    [InlineData("--chamber", "lords", "house, senate")]
    [InlineData("--chamber", "house", "No term is left")]
    [InlineData("--congress", "90.5", "--congress takes")]
    public void A_choice_of_no_term_is_refused(string flag, string value, string message) =>
        Cli.Run("rollcall", folder.Write("s.ord", Votes), flag, value).Refused(message);

    [Fact]
    public void Parties_that_never_agree_are_refused_with_the_way_out() =>
        Cli.Run("rollcall", folder.Write("s.ord", Votes.Replace("961", "911")))
            .Refused("Senate 90", "--components all");

    [SkippableTheory]
    [InlineData("senate-071", "S071_votes.csv.gz")]
    [InlineData("senate-101", "S101_votes.csv.gz")]
    [InlineData("senate-112", "S112_votes.csv.gz")]
    [InlineData("senate-115", "S115_votes.csv.gz")]
    [InlineData("house-112", "hou112kh.ord.gz")]
    public void The_raw_files_give_the_times_of_their_tidy_cases(string name, string file)
    {
        JsonElement expected = ExpectedOf(name);
        JsonElement result = Cli.Run("rollcall", Folders.Shared("data", name, file), "--permutations", "0", "--json")
            .Json.At("results.0");

        Assert.Equal(expected.NumberAt("nodes"), result.NumberAt("nodes"));
        Assert.Equal(
            expected.At("class_sizes").Deserialize<double[]>(),
            result.At("class_sizes").Deserialize<double[]>()
        );
        Assert.All(expected.EntriesAt("tau").Zip(result.EntriesAt("tau")), pair =>
            Near.Equal(pair.First, pair.Second, 1e-8)
        );
    }

    [Fact]
    public void Another_legislature_keeps_its_parties_through_compare()
    {
        string votes = folder.Write(
            "diet.csv",
            "mp,party,a,b,c\nw,Red,y,y,y\nx,Red,y,n,y\ny,Blue,n,n,y\nz,Blue,n,y,?\nv,Green,y,?,?\n"
        );
        string output = folder.PathOf("out");
        Outcome outcome = Cli.Run(
            "rollcall",
            votes,
            "--majority",
            "Blue",
            "--min-votes",
            "50%",
            "--out",
            output,
            "--json"
        );

        Assert.Equal("Blue", outcome.Json.At("results.0.polarisation.majority").GetString());
        Assert.Contains("Left out 1 member with under 2 votes: v", outcome.Error);
        Assert.Equal("2", CsvRows(output, "polarisation.csv").Single(row => row["id"] == "z")["votes_cast"]);
        Assert.Equal("diet", Cli.Run("compare", output, "--json").Json.At("systems.0.name").GetString());
        Cli.Run("rollcall", votes, "--majority", "Green").Refused("--majority takes Red or Blue");
    }

    [SkippableTheory]
    [InlineData(110, 51, 49)]
    [InlineData(117, 50, 50)]
    public void The_majority_is_counted_in_seats(int congress, int democrats, int republicans)
    {
        string votes = Folders.Shared("data", "senate-series", $"S{congress}_votes.csv.gz");
        JsonElement found = Cli.Run("rollcall", votes, "--permutations", "0", "--json")
            .Json.At("results.0.polarisation");

        Assert.Equal("D", found.At("majority").GetString());
        Assert.Equal(democrats == republicans, found.At("tied").GetBoolean());
        Assert.Equal(
            (democrats, republicans),
            (found.At("majority_seats").GetInt32(), found.At("minority_seats").GetInt32())
        );
    }

    [SkippableFact]
    public void The_Senate_grows_more_polarised()
    {
        string[] files = Array.ConvertAll([115, 101, 112], congress =>
            Folders.Shared("data", $"senate-{congress}", $"S{congress}_votes.csv.gz")
        );
        JsonElement json = Cli.Run(["rollcall", .. files, "--json"]).Json;

        Assert.Equal(
            [1.16, 1.42, 1.65],
            json.At("results").EnumerateArray().Select(result => Math.Round(result.NumberAt("polarisation.index"), 2))
        );
    }

    public void Dispose() => folder.Dispose();
}
