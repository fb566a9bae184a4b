using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

public class SpatialIndicesTests
{
    // Shares (1, 1, 0) on a path with weights 3 and 1: x − ⟨x⟩ = (1, 1, −2) / 3, Σ |x_i − x_j| = 4 and 2 N² ⟨x⟩ = 12.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_weighted_path_gives_the_values_worked_by_hand_with_or_without_an_empty_node(bool emptyNode)
    {
        (int, int, double)[] edges = [(0, 1, 3), (1, 2, 1), (2, 3, 50)];
        double[] counts = [7, 0, 2, 0, 0, 40, 0, 0];
        SpatialIndices indices = First(
            Graph.FromWeightedEdges(emptyNode ? edges : edges[..2]),
            emptyNode ? counts : counts[..6]
        );

        Near.Equal(1.0 / 8, indices.Moran);
        Near.Equal(-1.0 / 8, indices.MoranRowNormalised);
        Near.Equal(2.0 / 12, indices.Gini);
        Near.Equal((4 - (2.0 / 3)) / 12, indices.GiniWeighted);
    }

    // x − ⟨x⟩ = ±1/2, so Σ w_ij z_i z_j = (6 − 2) / 4 with Σ w_ij = 8, and the one gap of 1 is weighted by 1 − 1/6.
    [Fact]
    public void A_self_loop_counts_as_the_formulas_say()
    {
        SpatialIndices indices = First(Graph.FromWeightedEdges([(0, 0, 6), (0, 1, 1)]), [1, 0, 0, 1]);

        Near.Equal(0.5, indices.Moran);
        Near.Equal(5.0 / 12, indices.GiniWeighted);
        Assert.Equal(0, indices.Gini);
    }

    [Fact]
    public void Equal_shares_have_no_inequality_and_no_Moran_index()
    {
        SpatialIndices indices = First(Graph.FromEdges([(0, 1), (1, 2)]), [1, 9, 3, 27, 7, 63]);

        Assert.Equal((0, double.NaN), (indices.Gini, indices.Moran));
    }

    private static SpatialIndices First(Graph graph, double[] counts) =>
        SpatialIndices.Of(Network.Prepare(graph, ClassCounts.FromRows(counts, ["low", "high"])))[0];
}
