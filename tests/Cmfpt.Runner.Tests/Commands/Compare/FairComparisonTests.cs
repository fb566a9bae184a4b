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
                    + string.Concat(Enumerable.Range(0, 10).Select(k => k < left ? $"m{k},L,1,1,0\n" : $"m{k},R,1,0,1\n"))
            );
        string terms = work.Out("terms", "rollcall", Term("close.csv", 6), Term("safe.csv", 8), "--resamples", "0");
        string[] By(string index) => Doubts(Cli.Run("compare", terms, "--index", index, "--json").Json);

        Assert.Contains("--index ratio-size-free", Assert.Single(By("ratio")));
        Assert.Empty(By("polarisation"));
        Assert.Empty(By("ratio-size-free"));
    }

    private static string[] Doubts(JsonElement json) =>
        [.. json.Strings("warnings").Where(warning => warning.StartsWith("Hard to", StringComparison.Ordinal))];
}
