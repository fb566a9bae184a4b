using System.Text.Json;

namespace Cmfpt.Runner.Tests;

public class DebiasingTests
{
    // One of 64 areas has only 40 commuters, and a class is on it alone in 1 of 3,000 draws. With 100,000 samples ⟨ξ⟩
    // is 0.00464 ± 0.00003. A run of 1,000 is off by about 0.0004, so the mean of eight is by 0.00015.
    [Fact]
    public void An_area_with_few_commuters_neither_biases_xi_nor_puts_errors_in_doubt()
    {
        string town = Path.Combine(
            Folders.Repository,
            "tests/Cmfpt.Runner.Tests/Fixtures/inference/xi-debiased-too-low"
        );
        string[] city = ["city", "--counts", $"{town}/counts.csv", "--flows", $"{town}/flows.csv", "--json"];

        JsonElement[] runs =
        [
            .. Enumerable
                .Range(1, 8)
                .Select(seed => Cli.Run([.. city, "--seed", $"{seed}"]).Json.GetProperty("dynamic")),
        ];

        Assert.Equal(0.00464, runs.Average(run => run.GetProperty("xi_debiased").GetDouble()), 0.0005);
        Assert.InRange(runs.Average(run => run.GetProperty("xi_debiased_se").GetDouble()), 0.0003, 0.0008);
        Assert.All(runs, run => Assert.Equal(0, run.GetProperty("untrusted_errors").GetInt32()));
    }
}
