using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class ControlTests
{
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
