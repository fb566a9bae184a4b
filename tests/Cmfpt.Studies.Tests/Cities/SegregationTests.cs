using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies.Tests;

public class SegregationTests
{
    private static readonly double[,] Times =
    {
        { 1, 2, 4, 9 },
        { 3, 1, 2, 7 },
        { 5, 2, 0, 3 },
        { 8, 6, 2, 1 },
    };

    // Row 0: median(1, 2) − median(2, 4, 9). Column 2: median(2, 0, 2) − median(4, 2, 2). And so on.
    [Fact]
    public void Xi_is_the_gap_between_the_local_and_the_global_median()
    {
        var tau = new ClassMatrix(["1", "2", "3", "4"], (source, target) => Times[source, target]);

        Assert.Equal(
            [-2.5, -1, -1, -4.5],
            Enumerable.Range(0, 4).Select(index => Discrepancy.Signed(tau, index, outward: true))
        );
        Assert.Equal(
            [-3, 0, 0, -5],
            Enumerable.Range(0, 4).Select(index => Discrepancy.Signed(tau, index, outward: false))
        );
        Near.Equal(17.0 / 8, Discrepancy.Mean(tau));
    }

    [Fact]
    public void A_class_that_was_never_drawn_is_left_out()
    {
        var tau = new ClassMatrix(["1", "2", "3", "4"], (source, target) =>
            source == 3 || target == 3 ? double.NaN : Times[source, target]
        );

        Near.Equal((1.5 + 0.5 + 2.5 + 2 + 0 + 2) / 6, Discrepancy.Mean(tau));
    }

    // On a-b-c the return times 4, 2, 4 have a null of 10/3, and the others a null of 8/3, so the rows of τ̃ are
    // (1.2, 0.375, 1.5), (1.125, 0.6, 1.125) and (1.5, 0.375, 1.2).
    [Fact]
    public void A_path_of_three_classes_gives_the_index_worked_by_hand()
    {
        Segregation index = CityStudy.Analyse(Small.Path("123")).Segregation;

        Assert.Equal([0.15, 0, 0.15], index.XiOut.Select(xi => Math.Round(xi.Value, 7)));
        Assert.Equal([0.15, 0, 0.15], index.XiIn.Select(xi => Math.Round(xi.Value, 7)));
        Near.Equal(0.1, index.Xi.Value, 1e-7);
        Assert.Equal((0, 0), (index.Xi.StandardError, index.NoiseFloor));
    }

    [Fact]
    public void A_city_without_segregation_sits_near_its_noise_floor_and_says_so()
    {
        CityResult[] cities = OverSeeds((_, _) => 1);

        Assert.InRange(
            cities.Average(city => city.Segregation.Xi.Value) / cities.Average(city => city.Segregation.NoiseFloor),
            0.5,
            1.6
        );
        Assert.All(cities, city => Assert.Contains(city.Warnings, warning => warning.Contains("biased upward")));
    }

    [Fact]
    public void In_a_segregated_city_the_standard_error_matches_the_scatter_among_seeds()
    {
        CityResult[] cities = OverSeeds((column, index) => Math.Exp(-Math.Abs(column - (1.4 * index))));
        Estimate[] indices = [.. cities.Select(city => city.Segregation.Xi)];

        Assert.InRange(
            indices.Select(xi => xi.Value).StandardDeviation() / indices.Average(xi => xi.StandardError),
            0.6,
            1.5
        );
        Assert.All(cities, city => Assert.Empty(city.Warnings));
    }

    [Fact]
    public void One_class_or_no_null_model_is_refused()
    {
        Assert.Throws<InvalidInputException>(() => CityStudy.Analyse(Small.Path("11")));
        Assert.Throws<InvalidInputException>(() => CityStudy.Analyse(Small.Path("12"), new() { Permutations = 0 }));
    }

    private static CityResult[] OverSeeds(Func<int, int, double> count)
    {
        double[] counts = [.. Enumerable.Range(0, 64 * 6).Select(slot => count(slot / 6 % 8, slot % 6))];
        var city = Network.Prepare(
            Lattices.Random(8, 8, 1).Graph,
            ClassCounts.FromRows(counts, ["1", "2", "3", "4", "5", "6"])
        );
        var options = new AnalysisOptions { Permutations = 300, Realisations = 300 };
        return
        [
            .. Enumerable.Range(1, 24).Select(seed => CityStudy.Analyse(city, options with { Seed = (ulong)seed })),
        ];
    }
}
