namespace Cmfpt.Solvers.Tests;

public class RegressionTests
{
    [Fact]
    public void A_control_that_differs_between_shards_only_by_rounding_changes_no_mean()
    {
        Assert.Equal(Corrected(0), Corrected(1e-16));

        // Each batch has one sample. The first control follows it, and the third is constant within a shard.
        static double Corrected(double rounding)
        {
            var random = new SeededRandom(1, 99, 0);
            double[][] sums = new double[60][];
            for (int batch = 0; batch < sums.Length; batch++)
            {
                double control = random.NextDouble() - 0.5,
                    value = 10 + control + (0.1 * random.NextDouble());
                sums[batch] = [value, 1, control, double.NaN, batch < 40 ? 0 : rounding];
            }

            var batches = new Batches(128, [.. sums.Select(_ => 1)], sums);
            var plain = new SampledMean(sums.Average(batch => batch[0]), 0.04);
            SampledMean corrected = new Regression(batches, new(1, false, false), false).Correct(0, plain, 0);
            Assert.InRange(corrected.StandardError, 0, 0.01);
            return corrected.Mean;
        }
    }
}
