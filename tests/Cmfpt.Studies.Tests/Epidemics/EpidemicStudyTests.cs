using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

public class EpidemicStudyTests
{
    private static readonly AnalysisOptions Quick = new() { Permutations = 50 };

    [Fact]
    public void A_certain_infection_goes_round_a_directed_ring_one_node_a_step()
    {
        var ring = Network.Prepare(
            Graph.FromEdges([(0, 1), (1, 2), (2, 0)], new() { Directed = true }),
            Small.Classes("ABC")
        );
        EpidemicOutcome outcome = Simulate(ring, new() { Rates = [new(1, 1)], Window = 30 });

        Assert.Equal([0, 1, 2, 2, 0, 1, 1, 2, 0], Small.Entries(outcome.Sir!.PeakTime));
        Assert.All(outcome.Sis!.InfectedShare, share => Near.Equal(1.0 / 3, share.Value));
        Assert.Equal(15, outcome.Sis.SurvivingRuns);
    }

    // A step changes nothing with probability q = (1 − β)(1 − μ) = 3/8, so B is reached in a share β / (1 − q) = 2/5 of
    // the runs, after 1 / (1 − q) = 8/5 steps on average.
    [Fact]
    public void On_one_edge_the_time_to_the_peak_is_geometric()
    {
        SirOutcome sir = Simulate(
            Small.Path("AB"),
            new()
            {
                Rates = [new(0.25, 0.5)],
                SirRuns = 40_000,
                SisRuns = 0,
            }
        ).Sir!;

        Small.Agrees(1.6, new(sir.PeakTime["A", "B"], sir.PeakTimeStandardError["A", "B"]));
        Near.Equal(Math.Sqrt(0.96 / 16_000), sir.PeakTimeStandardError["A", "B"], 0.05);
        Near.Equal(16_000, sir.RunsReached["A", "B"], 0.025);
        Assert.Equal(0, sir.PeakTime["A", "A"]);
    }

    [Fact]
    public void A_neighbour_is_picked_by_weight()
    {
        var star = Network.Prepare(Graph.FromWeightedEdges([(0, 1, 1), (0, 2, 3)]), Small.Classes("ABC"));
        ClassMatrix reached = Simulate(
            star,
            new()
            {
                Rates = [new(1, 1)],
                SirRuns = 20_000,
                SisRuns = 0,
            }
        ).Sir!.RunsReached;

        Assert.Equal(20_000, reached["A", "B"] + reached["A", "C"]);
        Near.Equal(15_000, reached["A", "C"], 0.02);
    }

    // With β = 1 and μ = 1/2, two steps leave one node infected with probability 1/2, both with 3/8 and none with 1/8.
    [Fact]
    public void The_infected_share_is_taken_among_surviving_runs()
    {
        EpidemicOptions options = new()
        {
            Rates = [new(1, 0.5)],
            SirRuns = 0,
            SisRuns = 20_000,
            BurnIn = 1,
            Window = 1,
        };
        SisOutcome sis = Simulate(Small.Path("AB"), options).Sis!;

        Assert.All(sis.InfectedShare, share => Small.Agrees(5.0 / 7, share));
        Near.Equal(35_000, sis.SurvivingRuns, 0.01);
    }

    [Fact]
    public void Contacts_are_summed_over_ordered_pairs_of_labelled_nodes()
    {
        Graph graph = Graph.FromWeightedEdges([(0, 1, 3), (1, 2, 2), (2, 3, 7)]);
        EpidemicResult result = EpidemicStudy.Analyse(Network.Prepare(graph, Small.Classes("AAB ")));

        Assert.Equal([6, 2, 2, 0], Small.Entries(result.Contacts));
        Assert.Equal([0.75, 0.25, 1, 0], Small.Entries(result.ContactShares));
        Assert.Equal(3 * 200, result.Outcomes[0].Sir!.Runs);
    }

    [Fact]
    public void The_numbers_depend_on_the_seed_but_not_on_the_threads_or_the_other_rates()
    {
        Network network = Small.Of(Lattices.Clustered(6, 6, 4));
        var one = new EpidemicOptions
        {
            SirRuns = 20,
            SisRuns = 2,
            BurnIn = 40,
            Window = 20,
            SeedsPerClass = 5,
        };
        double[] expected = Numbers(one, Quick with { Threads = 1 });

        Assert.Equal(expected, Numbers(one, Quick with { Threads = 2 }));
        Assert.Equal(
            expected,
            Numbers(one with { Rates = [new(0.5, 0.5), new(0.7, 0.1)] }, Quick with { Threads = 7 })
        );
        Assert.NotEqual(expected, Numbers(one, Quick with { Seed = 2 }));

        double[] Numbers(EpidemicOptions epidemic, AnalysisOptions options)
        {
            EpidemicOutcome outcome = EpidemicStudy.Analyse(network, epidemic, options).Outcomes[^1];
            return
            [
                .. Small.Entries(outcome.Sir!.PeakTime),
                .. Small.Entries(outcome.Sir.PeakTimeStandardError),
                .. outcome.Sis!.InfectedShare.SelectMany(share => new[] { share.Value, share.StandardError }),
            ];
        }
    }

    [Theory]
    [InlineData(1e-12, 1e-12, 500, "stopped 72 runs at the limit of 1,000 steps")]
    [InlineData(0.01, 0.9, 500, "0 of 72 runs survived")]
    [InlineData(0.01, 0.9, 500, "fewer than 30 runs got from one to the other")]
    [InlineData(0.7, 0.1, 0, "still changing after 0 steps")]
    public void Runs_that_give_a_poor_estimate_end_with_a_warning(double beta, double mu, int burnIn, string warning)
    {
        EpidemicOptions options = new()
        {
            Rates = [new(beta, mu)],
            SirRuns = 2,
            SisRuns = 2,
            MaxSteps = 1000,
            BurnIn = burnIn,
            Window = 30,
        };

        Assert.Contains(EpidemicStudy.Analyse(Small.Of(Lattices.Stripes(6, 6)), options, Quick).Warnings, text =>
            text.Contains(warning)
        );
    }

    [Fact]
    public void A_settled_epidemic_gives_no_warning() =>
        Assert.Empty(EpidemicStudy.Analyse(Small.Of(Lattices.Stripes(6, 6)), options: Quick).Warnings);

    [Fact]
    public void Cancelling_stops_the_simulation()
    {
        using var source = new CancellationTokenSource();
        var listener = new Listener(report =>
        {
            if (report.Stage.StartsWith("SIR", StringComparison.Ordinal) && report.Completed > 0)
            {
                source.Cancel();
            }
        });

        Assert.Throws<OperationCanceledException>(() =>
            EpidemicStudy.Analyse(Small.Path("AABB"), null, Quick, listener, source.Token)
        );
    }

    [Theory]
    [InlineData(0, 0.1)]
    [InlineData(0.7, 0)]
    [InlineData(70, 0.1)]
    [InlineData(0.7, double.NaN)]
    public void Rates_must_be_probabilities(double beta, double mu) =>
        Assert.Throws<InvalidInputException>(() => Simulate(Small.Path("AB"), new() { Rates = [new(beta, mu)] }));

    [Fact]
    public void Class_counts_are_refused() =>
        Assert.Throws<InvalidInputException>(() =>
            Simulate(Network.Prepare(Graph.FromEdges([(0, 1)]), ClassCounts.FromRows([1, 2, 3, 4], ["A", "B"])), new())
        );

    private static EpidemicOutcome Simulate(Network network, EpidemicOptions options) =>
        EpidemicStudy.Analyse(network, options, Quick).Outcomes[0];
}
