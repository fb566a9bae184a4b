using Cmfpt.Solvers;
using Systems = System.Collections.Generic.IEnumerable<(double Value, string Group, string Unit)>;

namespace Cmfpt.Studies.Tests;

/// <summary>The exact values come from SciPy's t statistics over every arrangement that itertools lists.</summary>
public class GroupComparisonTests
{
    private const int Trials = 1000;

    [Fact]
    public void Two_groups_have_the_p_and_the_interval_of_Welch_s_t_over_all_arrangements()
    {
        var found = GroupComparison.Of([.. Own("a", 1.2, 3.4, 2.2, 1.9), .. Own("b", 2.9, 7.5, 4.1, 9.8, 5.0, 3.3)]);

        Assert.Equal((4 / 210.0, 1 / 210.0, 210, true), Figures(found.Test!));
        GroupDifference pair = Assert.Single(found.Differences);
        Assert.Equal((32.6 / 6) - 2.175, pair.Value, 1e-12);
        Assert.Equal(0.7, pair.Interval.Low, 1e-6);
        Assert.Equal(6.4, pair.Interval.High, 1e-6);
    }

    [Fact]
    public void Units_in_both_groups_are_tested_within_and_those_in_one_are_named()
    {
        double[] before = [3, 50, 8, 21, 1, 34, 13],
            rise = [0.5, 1.1, -0.2, 0.9, 1.6, 0.4, 0.7];
        var found = GroupComparison.Of([
            .. Shared("a", before),
            .. Shared("b", [.. before.Zip(rise, (one, more) => one + more)]),
            (900, "a", "lone"),
        ]);

        GroupDifference pair = Assert.Single(found.Differences);
        Assert.Equal((GroupDesign.Within, 7, "lone"), (pair.Test.Design, pair.Units, Assert.Single(pair.UnitsLeftOut)));
        Assert.Equal((4 / 128.0, 2 / 128.0, 128, true), Figures(found.Test!));
        Assert.Equal(5 / 7.0, pair.Value, 1e-12);
        Assert.Equal(0.15, pair.Interval.Low, 1e-6);
        Assert.Equal(1.25, pair.Interval.High, 1e-6);
    }

    [Fact]
    public void One_unit_in_both_groups_is_left_out_of_a_test_between_the_rest()
    {
        var found = Of([.. Own("a", 1, 2, 3, 4), .. Own("b", 5, 6, 7, 8), (0, "a", "x"), (9, "b", "x")]);

        Assert.Equal((2 / 70.0, 2 / 70.0, 70, true), Figures(found.Test!));
        Assert.Equal(["x"], found.Differences[0].UnitsLeftOut);
    }

    [Fact]
    public void Three_groups_are_tested_at_once_between_or_within_units_and_else_pair_by_pair()
    {
        var between = GroupComparison.Of([.. Own("a", 1, 2.5, 1.7), .. Own("b", 2.2, 4, 3.1), .. Own("c", 2.8, 6.5)]);
        Assert.Equal((94 / 560.0, GroupDesign.Between), (between.Test!.P, between.Test.Design));

        var within = GroupComparison.Of([
            .. Shared("a", 1, 10, 5, 7),
            .. Shared("b", 2, 10.4, 4.8, 8),
            .. Shared("c", 2.5, 12, 6.1, 7.7),
        ]);
        Assert.Equal((60 / 1296.0, GroupDesign.Within), (within.Test!.P, within.Test.Design));

        var mixed = Of([.. Shared("a", 1, 2, 3, 4), .. Shared("b", 6, 5, 8, 7), .. Own("c", 10, 11, 12)]);
        Assert.Equal([2 / 16.0, 1 / 35.0, 1 / 35.0], mixed.Differences.Select(pair => pair.Test.P));
        Assert.Equal([0.125, 0.086, 0.086], mixed.Differences.Select(pair => Math.Round(pair.PAdjusted, 3)));
        Assert.Equal((3 * (1 / 35.0), GroupDesign.Mixed), (mixed.Test!.P, mixed.Test.Design));
    }

    [Fact]
    public void A_unit_counts_once_however_many_systems_it_has_and_only_finite_values_count()
    {
        var found = GroupComparison.Of([
            .. Enumerable.Range(0, 41).Select(k => (8 + (k / 10.0), "b", "busy")),
            .. Own("b", 6, 5, double.NaN),
            .. Own("a", 1, 2, 3, double.PositiveInfinity),
            .. Own("none", double.NaN),
        ]);

        Assert.Equal(
            [("a", 3, 3, 2), ("b", 43, 3, 7), ("none", 0, 0, double.NaN)],
            found.Groups.Select(group => (group.Name, group.Systems, group.Units, Math.Round(group.Mean, 9)))
        );
        Assert.Equal((0.1, 0.1, 20, true), Figures(found.Test!));
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), found.Differences[0].Interval);
        Assert.Null(GroupComparison.Of(Own("a", 1, 2)).Test);
    }

    [Fact]
    public void A_group_of_one_unit_and_values_without_spread_are_tested()
    {
        double[] many = [.. Enumerable.Range(1, 24).Select(k => (double)k)];
        Assert.Equal(1 / 25.0, GroupComparison.Of([.. Own("a", many), .. Own("b", 30)]).Test!.P);
        Assert.Equal(2 / 6.0, GroupComparison.Of([.. Own("a", 1, 2), .. Own("b", 5), .. Own("c", 3)]).Test!.P);

        var apart = GroupComparison.Of([.. Own("a", 0.1, 0.1, 0.1, 0.1), .. Own("b", 0.7, 0.7, 0.7, 0.7)]);
        Assert.Equal(2 / 70.0, apart.Test!.P);
        Assert.Equal(0.6, apart.Differences[0].Interval.Low, 1e-6);
        Assert.Equal(1, GroupComparison.Of([.. Own("a", 0.1, 0.1, 0.1), .. Own("b", 0.1, 0.1, 0.1, 0.1)]).Test!.P);
    }

    [Fact]
    public void A_sample_of_the_arrangements_depends_on_the_seed_and_not_on_the_order_of_the_systems()
    {
        Systems systems = Donors(new(1, 0, 0), [9, 8], shift: 1);
        GroupTest all = GroupComparison.Of(systems, arrangements: 24_310).Test!,
            some = GroupComparison.Of(systems).Test!;

        Assert.Equal((true, false, 20_000), (all.IsExact, some.IsExact, some.Arrangements));
        Assert.Equal(all.P, some.P, 4 * Math.Sqrt(all.P / 20_000));
        Assert.Equal(some.P, GroupComparison.Of(systems.Reverse()).Test!.P);
        Assert.NotEqual(some.P, GroupComparison.Of(systems, seed: 2).Test!.P);
    }

    // Of 1,000 trials at 5%, 28 to 74 reject but once in a thousand.
    [Theory]
    [InlineData(6, 6)]
    [InlineData(4, 9)]
    [InlineData(4, 5, 3)]
    public void Groups_that_mean_nothing_are_rejected_at_the_level_only_if_units_move_whole(params int[] sizes)
    {
        Assert.InRange(Count(random => Of(Donors(random, sizes)).Test!.P <= 0.05), 28, 74);
        Assert.InRange(Count(random => Of(Alone(Donors(random, sizes))).Test!.P <= 0.05, 200), 60, 200);

        static Systems Alone(Systems systems) => systems.Select((one, k) => (one.Value, one.Group, $"{k}"));
    }

    [Fact]
    public void A_small_group_with_thrice_the_spread_keeps_the_level_nearly() =>
        Assert.InRange(Count(random => Of(Donors(random, [24, 8], spread: 3)).Test!.P <= 0.05), 28, 90);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_interval_covers_the_difference_and_agrees_with_p(bool paired) =>
        Assert.InRange(
            Count(random =>
            {
                Systems systems = Donors(random, [8, paired ? 8 : 5], shift: 1.5, paired: paired);
                GroupDifference pair = Of(systems).Differences[0];
                Assert.Equal(pair.Test.P > 0.05, pair.Interval is { Low: <= 0, High: >= 0 });
                return pair.Interval is { Low: <= 1.5, High: >= 1.5 };
            }),
            926,
            972
        );

    private static GroupComparison Of(Systems systems) => GroupComparison.Of(systems, arrangements: 200);

    private static int Count(Func<SeededRandom, bool> happens, int trials = Trials) =>
        Enumerable.Range(0, trials).Count(trial => happens(new(7, 0, trial)));

    /// <summary>Skewed donors with 1 to 8 images each, which differ far less than the donors do.</summary>
    private static List<(double Value, string Group, string Unit)> Donors(
        SeededRandom random,
        int[] sizes,
        double shift = 0,
        double spread = 1,
        bool paired = false
    )
    {
        List<(double, string, string)> systems = [];
        Dictionary<string, double> levels = [];
        foreach (var (group, size) in sizes.Index())
        {
            foreach (string unit in Enumerable.Range(0, size).Select(k => paired ? $"{k}" : $"{group}.{k}"))
            {
                levels.TryAdd(unit, -Math.Log(random.NextDouble() * random.NextDouble() * random.NextDouble()) - 3);
                double level = group == 0 ? levels[unit] : (spread * levels[unit]) + shift;
                for (int image = random.Next(8); image >= 0; image--)
                {
                    systems.Add((level + random.NextDouble(), $"{group}", unit));
                }
            }
        }

        return systems;
    }

    private static Systems Own(string group, params double[] values) =>
        values.Select((value, k) => (value, group, $"{group}{k}"));

    private static Systems Shared(string group, params double[] values) =>
        values.Select((value, k) => (value, group, $"{k}"));

    private static (double, double, int, bool) Figures(GroupTest test) =>
        (test.P, test.LeastP, test.Arrangements, test.IsExact);
}
