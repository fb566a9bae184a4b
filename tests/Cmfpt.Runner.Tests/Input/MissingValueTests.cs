using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>Codes, signs and flags among the values of a table.</summary>
public sealed class MissingValueTests : IDisposable
{
    private readonly Workspace work = new();

    [Theory]
    [InlineData("cbs-sentinel", "(-99997) as missing")]
    [InlineData("eurostat-flags", "such as \"4.4 p\" without the flags")]
    public void A_withheld_value_is_no_class_and_a_flagged_one_is_kept(string name, string warning)
    {
        Outcome outcome = ReadingCases.Run(name);

        Assert.Contains(warning, outcome.Error, StringComparison.Ordinal);
        Near.Equal(7, outcome.Json.GetProperty("tau")[0][1].GetDouble());
        Near.Equal(3.5, outcome.Json.GetProperty("tau")[1][0].GetDouble());
    }

    [Fact]
    public void An_empty_count_that_is_taken_away_is_zero() =>
        Assert.Equal([2.5, 1.5], Sizes(ReadingCases.Run("count-difference-empty").Json));

    [Theory]
    [InlineData("10 20 40 50 -999", 1, false)]
    [InlineData("10 20 40 50 -9999.0", 1, false)]
    [InlineData("10 20 40 -9990 -9993", 2, false)]
    [InlineData("10 20 40 50 -999.9", 1, false)]
    [InlineData("-10 20 40 50 -99999998", 1, false)]
    [InlineData("10 20 40 50 9999999", 1, false)]
    [InlineData("10 20 40 50 -3.4028235e38", 1, false)]
    [InlineData("10 20 40 50 :", 1, false)]
    [InlineData("10 20 40 50 999", 0, true)]
    [InlineData("10 20 40 50 -9", 0, true)]
    [InlineData("10 20 40 50 -1", 0, true)]
    [InlineData("10 20 40 50 99", 0, false)]
    [InlineData("10 20 40 800 999", 0, false)]
    [InlineData("10 20 40 50 123456", 0, false)]
    [InlineData("10 20 40 -800 -999", 0, false)]
    [InlineData("10 20* 40(p) 50[e] 60", 0, false)]
    public void A_code_is_told_from_the_numbers_around_it(string values, int unlabelled, bool isDoubted)
    {
        Outcome outcome = Inspect(values, "--classes", "--thresholds", "30");

        Assert.Equal(unlabelled, outcome.Json.GetProperty("unlabelled_nodes").GetInt32());
        Assert.Equal(isDoubted, outcome.Error.Contains("--missing", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("1 2 1 2 -99999", 2, false)]
    [InlineData("1 2 1 2 99", 3, true)]
    [InlineData("0 2 1 2 -1", 4, true)]
    [InlineData("1 -1 1 1 -1", 2, false)]
    public void So_it_is_among_classes(string values, int classes, bool isDoubted)
    {
        Outcome outcome = Inspect(values, "--classes");

        Assert.Equal(classes, outcome.Json.Strings("classes").Length);
        Assert.Equal(isDoubted, outcome.Error.Contains("--missing", StringComparison.Ordinal));
    }

    [Fact]
    public void A_cell_with_digits_is_never_advised_away()
    {
        Outcome outcome = Inspect("10 20 40 50 1.2k", "--classes", "--thresholds", "30");

        outcome.Refused("\"1.2k\"");
        Assert.DoesNotContain("--missing", outcome.Error, StringComparison.Ordinal);
    }

    public void Dispose() => work.Dispose();

    private static IEnumerable<double> Sizes(JsonElement result) =>
        result.GetProperty("class_sizes").EnumerateArray().Select(size => Math.Round(size.GetDouble(), 9));

    private Outcome Inspect(string values, string table, params string[] flags)
    {
        string rows = string.Concat(values.Split(' ').Select((value, node) => $"{"abcde"[node]},{value}\n"));
        string graph = work.Write("g.csv", "source,target\na,b\nb,c\nc,d\nd,e\n");
        return Cli.Run(["inspect", graph, table, work.Write("t.csv", "id,size\n" + rows), "--json", .. flags]);
    }
}
