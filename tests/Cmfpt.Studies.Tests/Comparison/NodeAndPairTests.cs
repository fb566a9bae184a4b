using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

public class NodeAndPairTests
{
    // On a-b-c the times to c are 4 and 3, from b to a 3, and to b 1. With one node in each class, every null is 8/3.
    [Theory]
    [InlineData(0, 1.0)]
    [InlineData(100, 3.0 / 8)]
    public void Isolation_is_the_mean_time_to_the_other_classes(int permutations, double unit)
    {
        var isolation = Isolation.Of(OnPath("ABC", permutations));
        Assert.Equal(permutations > 0 ? NodeScale.Normalised : NodeScale.Steps, isolation.Scale);
        Assert.All(new[] { 2.5, 3, 2.5 }.Zip(isolation.Values), pair =>
            Near.Equal(pair.First * unit, pair.Second, 1e-7)
        );
    }

    [Fact]
    public void Six_labellings_can_show_nothing()
    {
        PassageResult result = OnPath("AABB", 100);
        var evidence = PairEvidence.Of(result);
        Near.Equal(2.0 / 3, PairEvidence.TwoSided(result, 0, 1));
        Assert.Equal(
            (2, 6, 0, Verdict.TooFewShuffles),
            (evidence.Tests, evidence.Shuffles, evidence.Significant, evidence.Verdict)
        );
    }

    // No shuffle parts a long path as well as its two halves do, so the adjusted p is 1 / (1 + shuffles).
    [Theory]
    [InlineData(18, Verdict.TooFewShuffles)]
    [InlineData(19, Verdict.AllDiffer)]
    public void The_allowance_for_two_tests_needs_no_more_shuffles_than_one(int permutations, Verdict verdict) =>
        Assert.Equal(verdict, PairEvidence.Of(OnPath(new string('A', 20) + new string('B', 20), permutations)).Verdict);

    private static PassageResult OnPath(string classes, int permutations) =>
        PassageTimes.Analyse(
            Graph.FromEdges(Enumerable.Range(1, classes.Length - 1).Select(node => (node - 1, node))),
            NodeClasses.FromNames(classes.Select(letter => letter.ToString())),
            new() { Permutations = permutations }
        );
}
