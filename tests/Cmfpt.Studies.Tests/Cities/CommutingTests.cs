using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

public class CommutingTests
{
    private static readonly Graph Flows = Graph.FromWeightedEdges(
        [(0, 0, 4), (0, 1, 8), (1, 0, 2), (2, 1, 5), (1, 3, 10)],
        new() { Directed = true }
    );

    private static readonly ClassCounts Residents = ClassCounts.FromRows([30, 10, 0, 20, 0, 0, 0, 0], ["low", "high"]);

    [Fact]
    public void A_trip_counts_out_and_back_also_within_a_node()
    {
        Graph trips = new Commuting(Flows, Residents).Trips;

        Assert.Equal([(0, 0, 8.0), (0, 1, 10.0), (1, 2, 5.0), (1, 3, 10.0)], Small.Edges(trips));
        Assert.DoesNotContain(trips.Warnings, warning => warning.Kind == WarningKind.RepeatedEdges);
        Assert.Equal(0, new Commuting(Flows, Residents, SelfLoops.Drop).Trips.SelfLoopCount);
    }

    // Node 0 gains 4 of its own (3 : 1) and 2 from node 1 (0 : 1). Nobody is known to live in node 2 or 3.
    [Fact]
    public void Workers_bring_the_shares_of_their_homes()
    {
        var day = new Commuting(Flows, Residents);

        Assert.Equal(
            [33, 13, 6, 22, 0, 0, 0, 10],
            Enumerable.Range(0, 4).SelectMany(node => day.Population.Counts(node).ToArray())
        );
        Assert.StartsWith("A flow of 5 starts from 1 node without residents.", Assert.Single(day.Warnings));
    }

    [Fact]
    public void Shares_in_place_of_residents_get_a_warning()
    {
        var shares = ClassCounts.FromRows([0.7, 0.3, 0, 1, 0.5, 0.5, 1, 0], ["low", "high"]);

        Assert.Contains("look like shares", Assert.Single(new Commuting(Flows, shares).Warnings));
    }

    [Fact]
    public void Flows_without_a_direction_or_between_other_nodes_are_refused()
    {
        Assert.Throws<InvalidInputException>(() => new Commuting(Graph.FromEdges([(0, 3)]), Residents));
        Assert.Throws<InvalidInputException>(() => new Commuting(Flows, ClassCounts.FromRows([1, 2], ["low", "high"])));
    }
}
