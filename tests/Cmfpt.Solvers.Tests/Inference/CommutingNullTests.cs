using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class CommutingNullTests
{
    private static readonly string[] Names = ["x", "y"];

    // Node 3 is a centre of work where nobody lives, and node 4 is cut off.
    private static readonly Graph Flows = Graph.FromWeightedEdges(
        [(0, 3, 30), (1, 3, 5), (1, 1, 8), (2, 0, 12), (2, 3, 1), (3, 1, 2), (4, 4, 3)],
        new() { Directed = true }
    );
    private static readonly Graph Trips = Graph.FromWeightedEdges(
        [(0, 3, 30), (1, 3, 7), (1, 1, 16), (2, 0, 12), (2, 3, 1), (4, 4, 6)]
    );
    private static readonly double[] Shares = [0.9, 0.3, 0.1],
        Totals = [100, 20, 50];
    private static readonly int[][] Orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

    [Theory]
    [InlineData(PassageMethod.Exact)]
    [InlineData(PassageMethod.Annealed)]
    public void Each_shuffle_is_a_town_whose_residents_moved_and_then_went_to_work(PassageMethod method)
    {
        var options = new AnalysisOptions
        {
            Method = method,
            Permutations = 600,
            Realisations = 16,
            TestsNodes = true,
            Sources = SourceWeights.Stationary,
        };
        PassageResult result = PassageTimes.Analyse(Town(Orders[0]), options);
        PassageResult[] towns = Array.ConvertAll(Orders, order =>
            PassageTimes.Analyse(
                Town(order),
                options with { Method = PassageMethod.Annealed, Permutations = 0, CommutingNull = CommutingNull.Paper }
            )
        );

        Assert.True(result is { ShufflesResidents: true, IsCertified: true, DroppedNodes: 1 });
        Near.Equal(towns[0].Tau[0, 1], result.TauTested[0, 1]);
        PassageResult[] drawn =
        [
            .. result.TestedSamples(0, 1).Select(time => towns.Single(town => Math.Abs(town.Tau[0, 1] - time) < 1e-5)),
        ];
        Assert.All(towns, town => Assert.InRange(drawn.Count(one => one == town), 70, 130));
        Near.Equal(drawn.Average(town => town.Tau[1, 0]), result.TauTestedNull[1, 0], 1e-7);
        Near.Equal(
            towns[0].NodeTime(3, 1) / drawn.Average(town => town.NodeTime(3, 1)),
            result.NodeTests!.Local(3, 1),
            1e-7
        );
    }

    [Fact]
    public void Normalised_times_stay_those_of_the_paper_and_a_state_keeps_its_null()
    {
        var options = new AnalysisOptions { Permutations = 64, Realisations = 32, TestsNodes = true };
        AnalysisState paper = Saved(options with { CommutingNull = CommutingNull.Paper }, new()),
            begun = null!;
        PassageResult result = Saved(options, new()).ToResult();
        Saved(options with { CommutingNull = CommutingNull.Paper }, new() { Checkpoint = state => begun ??= state });
        PassageResult resumed = Saved(options, new() { ResumeFrom = begun }).ToResult();

        Assert.Equal(Entries(paper.ToResult().TauNormalised), Entries(result.TauNormalised));
        Assert.NotEqual(Entries(paper.ToResult().Z), Entries(result.Z));
        Assert.Equal((false, false, true), (begun.IsComplete, resumed.ShufflesResidents, result.ShufflesResidents));
        Assert.Equal(Entries(paper.ToResult().Z), Entries(resumed.Z));
        Assert.Equal(
            PassageTimes.Analyse(Town(Orders[0]), options).NodeTests!.Local(3, 1),
            result.NodeTests!.Local(3, 1)
        );

        static AnalysisState Saved(AnalysisOptions options, SamplingOptions sampling) =>
            AnalysisState.FromBytes(PassageTimes.Sample(Town(Orders[0]), options, sampling).ToBytes());
    }

    private static Network Town(int[] order)
    {
        var homes = order.Zip(Totals, (from, total) => new[] { Shares[from] * total, (1 - Shares[from]) * total });
        var residents = ClassCounts.FromRows([.. homes.SelectMany(row => row), 0, 0, 5, 5], Names);
        return Network.Prepare(Trips, residents.WithWorkers(Flows));
    }
}
