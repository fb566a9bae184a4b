using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class ClassCountTests
{
    private static readonly Graph Path = Graph.FromEdges([(0, 1), (1, 2), (2, 3), (3, 4)]);
    private static readonly ClassCounts Mixed = ClassCounts.FromRows(
        [8, 1, 1, 3, 2, 0, 0, 0, 0, 1, 1, 2, 0, 1, 3],
        ["x", "y", "z"]
    );

    [Fact]
    public void Estimates_and_their_errors_agree_with_the_sum_over_every_realisation()
    {
        double[,] tau = Pooled([
                [0, 1, 2, 3, 4],
            ]),
            shuffled = Pooled([.. DenseReference.Arrangements([0, 1, -1, 3, 4])]);
        PassageResult[] runs =
        [
            .. Enumerable
                .Range(1, 150)
                .Select(seed =>
                    PassageTimes.Analyse(
                        Path,
                        Mixed,
                        new()
                        {
                            Seed = (ulong)seed,
                            Realisations = 400,
                            Permutations = 400,
                            Threads = 1,
                        }
                    )
                ),
        ];
        foreach (var (a, b) in Pairs(3))
        {
            AssertCovers(tau[a, b], run => (run.Tau[a, b], run.TauStandardError![a, b]));
            AssertCovers(shuffled[a, b], run => (run.TauNull[a, b], run.TauNullStandardError[a, b]));
            AssertCovers(
                tau[a, b] / shuffled[a, b],
                run => (run.TauNormalised[a, b], run.TauNormalisedStandardError[a, b])
            );
            Near.Equal(runs[0].TauNormalisedStandardError[a, b], runs[0].StandardErrorOf(matrix => matrix[a, b]), 0.05);
        }

        void AssertCovers(double truth, Func<PassageResult, (double Value, double Error)> estimate)
        {
            // Where the controls leave next to no error, the allowance for outcomes not drawn remains: under 0.4%.
            bool isAllowance = runs.Average(run => estimate(run).Error) < 0.004 * truth;
            NullModelTests.AssertCovers(
                runs.Select(estimate).Select(one => (one.Value - truth) / one.Error),
                leastSpread: isAllowance ? 0 : 0.7
            );
        }
    }

    [Fact]
    public void Counts_of_one_class_per_node_give_the_exact_times()
    {
        PassageResult result = PassageTimes.Analyse(
            Graph.FromEdges([(0, 1), (1, 2)]),
            ClassCounts.FromRows([5, 0, 2, 0, 0, 9], ["A", "B"]),
            new() { Realisations = 40, StandardDeviations = true }
        );
        Near.Equal(3.5, result.Tau["A", "B"], 1e-8);
        Near.Equal(4, result.NodeTime(0, 1), 1e-8);
        Near.Equal(Math.Sqrt(8.25), result.TauDeviation!["A", "B"], 1e-7);
        Assert.Equal((40, 40), (result.Realisations, result.RealisationsUsed!["A", "B"]));
    }

    [Fact]
    public void A_rare_class_is_named_with_the_realisations_that_held_it()
    {
        var counts = ClassCounts.FromRows(
            [.. Enumerable.Repeat(new[] { 1, 1, 0.004, 1e-12 }, 5).SelectMany(row => row)],
            ["a", "b", "rare", "never"]
        );
        PassageResult result = PassageTimes.Analyse(Path, counts);
        Assert.InRange(result.RealisationsUsed!["rare", "rare"], 1, 29);
        Assert.Equal(double.NaN, result.Tau["a", "never"]);
        Assert.Matches(@"rare \(\d+ of 1,000\), never \(0 of 1,000\)", result.Warnings[0].Message);
        Assert.False(result.IsErrorTrusted(2, 2));
    }

    /// <summary>
    /// The exact pooled τ, when node i takes the shares of node from[i], for each of some equally likely maps.
    /// </summary>
    private static double[,] Pooled(int[][] maps)
    {
        double[,] steps = new double[3, 3],
            nodes = new double[3, 3];
        for (int code = 0; code < 81; code++)
        {
            int[] labels = [code % 3, code / 3 % 3, -1, code / 9 % 3, code / 27];
            double chance = maps.Sum(from =>
                labels
                    .Select((label, node) => label < 0 ? 1 : Mixed.Share(from[node], label))
                    .Aggregate((x, y) => x * y)
            );
            double[,] tau = DenseReference.Tau(Path, labels, 3);
            foreach (var (a, b) in Pairs(3).Where(pair => labels.Contains(pair.Source) && labels.Contains(pair.Target)))
            {
                steps[a, b] += chance * labels.Count(label => label == a) * tau[a, b];
                nodes[a, b] += chance * labels.Count(label => label == a);
            }
        }

        Pairs(3).ToList().ForEach(pair => steps[pair.Source, pair.Target] /= nodes[pair.Source, pair.Target]);
        return steps;
    }
}
