using System.Text.Json;

namespace Cmfpt.Runner.Tests;

/// <summary>Public data sets, against the values of an independent SciPy implementation.</summary>
public sealed class PublishedDataTests
{
    /// <summary>
    /// Some 3,000 entries are compared, so chance alone would pass four standard errors now and then.
    /// </summary>
    private const double StandardErrors = 5;

    [SkippableTheory]
    [InlineData("classes")]
    [InlineData("counts")]
    public void Every_case_agrees_with_its_reference(string table)
    {
        string[] cases =
        [
            .. Directory.GetDirectories(Folders.Shared("cases")).Where(folder => File.Exists(TablePath(folder, table))),
        ];

        Assert.NotEmpty(cases);
        Assert.All(cases, folder => Compare(folder, table));
    }

    [SkippableFact]
    public void Brexit_gives_the_figure_of_the_paper()
    {
        JsonElement result = Run(Folders.Shared("cases", "brexit"), "classes", directed: false, samples: 1000);

        Assert.InRange(result.At("tau_normalised", "Remain", "Leave"), 12.2, 12.4);
    }

    private static string TablePath(string folder, string table) => Path.Combine(folder, $"{table}.csv.gz");

    private static JsonElement Run(string folder, string table, bool directed, int samples) =>
        Cli.Run([
            "run",
            Path.Combine(folder, "edges.csv.gz"),
            $"--{table}",
            TablePath(folder, table),
            "--json",
            "--permutations",
            $"{samples}",
            .. table == "counts" ? ["--realisations", $"{samples}"] : Array.Empty<string>(),
            .. directed ? ["--directed"] : Array.Empty<string>(),
        ]).Json;

    private static void Compare(string folder, string table)
    {
        var expected = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(folder, "expected.json")));
        int nodes = expected.GetProperty("nodes").GetInt32();
        JsonElement actual = Run(
            folder,
            table,
            expected.GetProperty("directed").GetBoolean(),
            nodes > 10_000 ? 64 : 1000
        );

        string[] classes = expected.Strings("classes");
        Assert.Equal(nodes, actual.GetProperty("nodes").GetInt32());
        Assert.Equal(classes.Order(), actual.Strings("classes").Order());
        Assert.True(actual.GetProperty("certified").GetBoolean());
        foreach (
            (string source, string target) in classes.SelectMany(source => classes.Select(target => (source, target)))
        )
        {
            AssertWithinError("tau_null", source, target);
            if (table == "counts")
            {
                AssertWithinError("tau", source, target);
            }
            else
            {
                Near.Equal(expected.At("tau", source, target), actual.At("tau", source, target), 1e-8);
            }
        }

        void AssertWithinError(string key, string source, string target)
        {
            double error = double.Hypot(
                expected.At(key + "_se", source, target),
                actual.At(key + "_se", source, target)
            );
            double gap = Math.Abs(expected.At(key, source, target) - actual.At(key, source, target));
            Assert.True(
                gap <= StandardErrors * error,
                $"{key} from {source} to {target} is {gap / error:F1} standard errors out."
            );
        }
    }
}
