using Cmfpt.Solvers;
using CsCheck;

namespace Cmfpt.Studies.Tests;

public class RollCallStudyTests
{
    [Fact]
    public void Shared_yeas_and_nays_count_but_shared_absences_do_not()
    {
        Graph graph = RollCallStudy.AgreementGraph([1, 1, -1, 0, 1, -1, -1, 0, -1, -1, 1, 0], members: 3);

        Assert.Equal([(0, 1, 2.0), (1, 2, 1.0)], Small.Edges(graph));
        Assert.Empty(graph.Warnings);
    }

    [Fact]
    public void Packed_counts_equal_plain_ones_at_any_number_of_roll_calls() =>
        Gen.Select(Gen.SByte[-1, 1], Gen.SByte[-1, 1])
            .Array[1, 130]
            .Sample(
                votes =>
                {
                    Graph graph = RollCallStudy.AgreementGraph(
                        [.. votes.Select(pair => pair.Item1), .. votes.Select(pair => pair.Item2)],
                        2
                    );
                    return graph.Strength(0) == votes.Count(pair => pair.Item1 * pair.Item2 == 1);
                },
                seed: "0N0XIzNsQ0O2",
                threads: 1
            );

    [Fact]
    public void Cast_codes_are_not_taken_for_votes() =>
        Assert.Throws<InvalidInputException>(() => RollCallStudy.AgreementGraph([1, 6, 1, 9], 2));

    [Fact]
    public void The_size_free_ratio_follows_cohesion_and_not_size()
    {
        // Nine against three, all joined: by 1 across, and within each party by its cohesion.
        static RollCallResult Chamber(double larger, double smaller, double? horizon = null) =>
            RollCallStudy.Analyse(
                Network.Prepare(
                    Graph.FromWeightedEdges([
                        .. from one in Enumerable.Range(0, 12)
                        from other in Enumerable.Range(0, one)
                        select (one, other, one < 9 ? larger : other >= 9 ? smaller : 1),
                    ]),
                    NodeClasses.FromNames("DDDDDDDDDRRR".Select(party => $"{party}"))
                ),
                new() { Horizon = horizon }
            );

        RollCallResult even = Chamber(1.5, 1.5),
            uneven = Chamber(1.5, 3);
        Assert.True(even.Polarisation!.Ratio.Value > 1.2);
        Near.Equal(even.RatioSizeFreeEven, even.RatioSizeFree.Value, 0.01);
        Assert.InRange(uneven.RatioSizeFree.Value, 0.5, 0.7);

        // A horizon changes the polarisation, and is taken out of this ratio.
        RollCallResult stopped = Chamber(1.5, 3, horizon: 2);
        Assert.True(stopped.Polarisation!.Index.Value < uneven.Polarisation!.Index.Value - 0.1);
        Near.Equal(uneven.RatioSizeFree.Value, stopped.RatioSizeFree.Value, 0.02);
        Near.Equal(uneven.RatioSizeFreeEven, stopped.RatioSizeFreeEven, 0.02);

        // No Republican is next to another, so their enclosure is negative.
        Assert.Equal(double.NaN, RollCallStudy.Analyse(Small.Path("RDDDR")).RatioSizeFree.Value);
    }

    [Fact]
    public void Polarisation_needs_both_parties()
    {
        Near.Equal(1.75, RollCallStudy.Analyse(Small.Path("DDRR")).Polarisation!.Index.Value, 1e-8);
        Assert.Null(RollCallStudy.Analyse(Small.Path("DDOO")).Polarisation);
    }
}
