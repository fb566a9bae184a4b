using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies.Tests;

public class PolarisationTests
{
    // On a-b-c with AAB, τ_AB = 3.5 and τ_BA = 1. With B at an end, the middle and an end, the null is 8/3 and 1.
    [Theory]
    [InlineData("A", "B")]
    [InlineData("B", "A")]
    public void A_path_of_three_gives_the_index_and_ratio_worked_by_hand(string first, string second)
    {
        var polarisation = Polarisation.Between(PassageTimes.Analyse(Small.Path("AAB")), first, second);

        Assert.Equal(("A", "B", false), (polarisation.Majority, polarisation.Minority, polarisation.IsTied));
        Near.Equal(37.0 / 32, polarisation.Index.Value, 1e-8);
        Near.Equal(21.0 / 16, polarisation.Ratio.Value, 1e-8);
        Assert.Equal(0, polarisation.Index.StandardError);
        Assert.Equal([(0, "A"), (1, "A"), (2, "B")], polarisation.Ranking.Select(node => (node.Node, node.Class)));
        Near.Equal(4, polarisation.Ranking[0].Time);
        Near.Equal(1.5, polarisation.Ranking[0].NormalisedTime, 1e-8);
    }

    // On a-b-c the times are 1 to the middle, 3 from it and 4 from end to end, so the null is 8/3 for any two classes.
    [Fact]
    public void Any_two_of_three_classes_can_be_compared()
    {
        PassageResult result = PassageTimes.Analyse(Small.Path("ABC"));
        var near = Polarisation.Between(result, "B", "A");

        Near.Equal(1.5, Polarisation.Between(result, "A", "C").Index.Value, 1e-8);
        Near.Equal(0.75, near.Index.Value, 1e-8);
        Near.Equal(3, near.Ratio.Value, 1e-8);
        Assert.True(near.IsTied);
        Assert.Equal([1, 0], near.Ranking.Select(node => node.Node));
    }

    [Fact]
    public void Without_a_null_the_index_is_undefined_and_nodes_keep_their_numbers_from_before_trimming()
    {
        Graph graph = Graph.FromEdges([(1, 2), (2, 3)]);
        var polarisation = Polarisation.Between(
            PassageTimes.Analyse(graph, Small.Classes("BBAA"), new() { Permutations = 0 }),
            "A",
            "B"
        );

        Assert.True(double.IsNaN(polarisation.Index.Value));
        Assert.Equal([3, 2, 1], polarisation.Ranking.Select(node => node.Node));
    }

    [Fact]
    public void The_standard_error_matches_the_scatter_among_seeds()
    {
        Network network = Small.Of(Lattices.Gaussian(8, 1.5, 0.3));
        Estimate[] indices =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(seed =>
                    Polarisation
                        .Between(
                            PassageTimes.Analyse(network, new() { Permutations = 200, Seed = (ulong)seed }),
                            "black",
                            "white"
                        )
                        .Index
                ),
        ];

        Assert.InRange(
            indices.Select(index => index.Value).StandardDeviation() / indices.Average(index => index.StandardError),
            0.65,
            1.4
        );
    }

    [Theory]
    [InlineData("A", "A", "two different classes")]
    [InlineData("A", "Z", "no class \"Z\"")]
    public void The_classes_must_be_two_of_the_result(string first, string second, string message)
    {
        PassageResult result = PassageTimes.Analyse(Small.Path("AAB"));

        Assert.Contains(
            message,
            Assert.Throws<InvalidInputException>(() => Polarisation.Between(result, first, second)).Message
        );
    }
}
