using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class ControlTests
{
    // With two classes of counts, the shared control of presence is 0 but for its rounding, which leans to one side.
    [Fact]
    public void A_control_that_is_all_rounding_changes_nothing()
    {
        var random = new SeededRandom(1, 0, 0);
        double[][] samples =
        [
            .. from _ in Enumerable.Range(0, 100)
               let control = random.NextDouble() - 0.5
               let time = 10 + control + (0.01 * random.NextDouble())
               select new[] { time, 1, control, double.NaN, 1e-16 * (5 + random.Next(2)) },
        ];
        var plain = new SampledMean(samples.Average(sample => sample[0]), 0.03);

        var (with, without) = (Corrected(samples), Corrected(Array.ConvertAll(samples, sample => sample[..^1])));

        Assert.Equal(10.005, without.Mean, 0.001);
        Assert.Equal((without.Mean, without.StandardError), (with.Mean, with.StandardError));

        SampledMean Corrected(double[][] sums) =>
            new Regression(new(128, [.. sums.Select(_ => 1)], sums), new(1, false, false), false).Correct(0, plain, 1);
    }

    [Fact]
    public void Each_class_stops_when_it_is_precise_enough()
    {
        Example example = Random(400, 1200, 2, 1, directed: false, connected: true, seed: 2) with
        {
            Labels = [.. Enumerable.Range(0, 400).Select(node => node % 50 == 0 ? 1 : 0)],
        };

        PassageResult result = example.Analyse(new() { Permutations = 20_000, Precision = 0.003 });

        Assert.InRange(result.PermutationsUsed[1, 0], 32, result.PermutationsUsed[0, 1] / 2);
        Assert.Equal(result.Permutations, result.PermutationsUsed[0, 1]);
        Assert.All(
            Pairs(2),
            pair =>
                Assert.InRange(
                    result.TauNormalisedStandardError[pair.Source, pair.Target]
                        / result.TauNormalised[pair.Source, pair.Target],
                    0,
                    0.003
                )
        );
    }
}
