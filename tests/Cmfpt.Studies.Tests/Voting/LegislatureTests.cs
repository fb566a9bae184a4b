using Cmfpt.Solvers;

namespace Cmfpt.Studies.Tests;

public class LegislatureTests
{
    [Fact]
    public void A_member_and_the_successor_hold_one_seat()
    {
        Seats seats = Chamber(
                "R ++---....",
                "R .....+-+-",
                "R ++---+-+-",
                "D --+++-+-+",
                "D --+++-+-+",
                "Other --+-+-+-+"
            )
            .SeatsOf("R", "D");

        Assert.Equal(("D", 3, 2, false), (seats.Majority, seats.MajoritySeats, seats.MinoritySeats, seats.IsTied));
        Assert.Equal(
            ("R", 2, true),
            (seats.Naming("R").Majority, seats.Naming("R").MajoritySeats, seats.Naming("R").IsNamed)
        );
    }

    [Fact]
    public void A_third_party_is_not_independent_and_members_left_out_keep_their_seats()
    {
        Legislature chamber = Chamber("A +...+", "A +++++", "B ----+", "B ----+", "Green ----+").WithVotesAtLeast(3);

        Assert.Equal([1, 2, 3, 4], chamber.Members);
        Assert.True(chamber.SeatsOf("A", "B") is { IsTied: true, MajoritySeats: 2 });
    }

    /// <summary>
    /// Roll calls are drawn from a known process: a party-line vote or a coin for each member. A long run of it is the truth.
    /// </summary>
    [Fact]
    public void The_interval_covers_the_polarisation_of_the_process()
    {
        var options = new AnalysisOptions { Permutations = 64, Threads = 1 };
        double truth = Analyse(Drawn(0, 200_000), 0).Polarisation!.Index.Value;
        Spread[] spreads = [.. Enumerable.Range(1, 60).Select(seed => Analyse(Drawn(seed, 150), 79).IndexSpread)];

        Assert.InRange(spreads.Count(spread => spread.Low <= truth && truth <= spread.High), 52, 60);
        Assert.InRange(spreads.Average(spread => (spread.High - spread.Low) / spread.StandardError), 3.5, 4.7);

        RollCallResult Analyse(Legislature chamber, int resamples)
        {
            Seats seats = chamber.SeatsOf("A", "B");
            return RollCallStudy.Conclude(
                PassageTimes.Analyse(chamber.AgreementGraph(), chamber.Parties, options),
                seats,
                RollCallStudy.Resample(chamber, seats, resamples, options)
            );
        }
    }

    [Fact]
    public void A_draw_that_parts_the_parties_leaves_the_interval_open()
    {
        Legislature chamber = Chamber("A ++++", "A ++++", "B ---+", "B ---+");
        Seats seats = chamber.SeatsOf("A", "B");
        PassageResult passage = PassageTimes.Analyse(chamber.AgreementGraph(), chamber.Parties);

        Spread spread = RollCallStudy.Conclude(passage, seats, RollCallStudy.Resample(chamber, seats, 99)).IndexSpread;

        Assert.True(double.IsFinite(spread.Low) && double.IsPositiveInfinity(spread.High));
    }

    private static Legislature Drawn(int seed, int rollCalls)
    {
        var random = new Random(seed);
        bool[] partyLine = [.. Enumerable.Range(0, rollCalls).Select(_ => random.NextDouble() < 0.5)];
        string[] parties = [.. Enumerable.Range(0, 12).Select(member => member < 7 ? "A" : "B")];
        var votes = parties.SelectMany(party =>
            partyLine.Select(line => (sbyte)((line ? party == "A" : random.Next(2) == 0) ? 1 : -1))
        );
        return new([.. votes], NodeClasses.FromNames(parties));
    }

    private static Legislature Chamber(params string[] members) =>
        new(
            [.. members.SelectMany(member => member.Split(' ')[1]).Select(vote => (sbyte)("-.+".IndexOf(vote) - 1))],
            NodeClasses.FromNames(members.Select(member => member.Split(' ')[0]))
        );
}
