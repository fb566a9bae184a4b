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
    public void Polarisation_needs_both_parties()
    {
        Near.Equal(1.75, RollCallStudy.Analyse(Small.Path("DDRR")).Polarisation!.Index.Value, 1e-8);
        Assert.Null(RollCallStudy.Analyse(Small.Path("DDOO")).Polarisation);
    }
}
