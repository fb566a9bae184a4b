using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies.Tests;

public class SurveyTests
{
    private static readonly string[] Names = ["low", "none", "high"];

    [Theory]
    [InlineData(1600)]
    [InlineData(1.6e9)]
    public void A_resample_keeps_each_total_and_has_the_multinomial_variance(double total)
    {
        var survey = new Survey(ClassCounts.FromRows([total / 4, 0, 3 * total / 4, 0, 0, 0], Names), 16);
        ClassCounts[] drawn = [.. Enumerable.Range(0, 1000).Select(index => survey.Resample(1, index))];
        Assert.All(drawn, counts => Near.Equal(total, counts.Total(0), 1e-12));
        Assert.All(drawn, counts => Assert.Equal((0, 0), (counts.Counts(0)[1], counts.Total(1))));

        var (mean, deviation) = drawn.Select(counts => counts.Share(0, 0)).MeanStandardDeviation();
        double expected = Math.Sqrt(0.25 * 0.75 / (total / 16));
        Assert.InRange(deviation / expected, 0.92, 1.08);
        Assert.InRange((mean - 0.25) / expected, -0.12, 0.12);
    }

    [Fact]
    public void The_noise_of_the_analyses_is_not_taken_for_the_error_of_the_survey()
    {
        // The same path is numbered anew for each resample, so that their analyses share no noise.
        int made = 0;
        var people = ClassCounts.FromRows(
            [.. Enumerable.Range(0, 24).SelectMany(node => new double[] { 1e9 * (1 + node), 9e9, 1e9 * (24 - node) })],
            Names
        );
        var options = new AnalysisOptions { Permutations = 64, Realisations = 64, Threads = 1 };
        PassageResult result = PassageTimes.Analyse(Renumbered(people), options);
        var errors = SurveyErrors.Find(result, new(people, 1), 100, Renumbered, options);

        // With billions of responses the survey has no error to speak of.
        Assert.InRange(errors.Xi, 0, 0.7 * Segregation.Of(result).Xi.StandardError);
        Assert.InRange(errors.TheilH, 1e-9, 1e-5);

        Network Renumbered(ClassCounts counts)
        {
            int[] order = [.. Enumerable.Range(0, 24)];
            new SeededRandom(1, 99, made++).Shuffle<int>(order);
            return Network.Prepare(
                Graph.FromEdges(order.Zip(order.Skip(1))),
                ClassCounts.FromRows(
                    [.. order.Index().OrderBy(one => one.Item).SelectMany(one => counts.Counts(one.Index).ToArray())],
                    Names
                )
            );
        }
    }

    [Fact]
    public void Shares_and_a_response_larger_than_the_areas_are_refused()
    {
        static string Refusal(double[] rows, double weight) =>
            Assert.Throws<InvalidInputException>(() => new Survey(ClassCounts.FromRows(rows, Names), weight)).Message;

        Assert.Contains("look like shares", Refusal([20, 30, 50, 33.3, 33.3, 33.3], 16));
        Assert.Contains("same unit", Refusal([2, 3, 5, 1, 1, 1], 16));
    }
}
