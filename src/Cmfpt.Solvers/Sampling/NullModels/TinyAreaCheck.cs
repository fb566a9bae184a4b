using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>
/// Finds small populations whose noisy shares would pass for segregation. To first order a time depends on Σ c_i p_i,
/// with c_i a node's weight in the walk less the mean weight. If its shares have the variance v_i, that sum has
/// Σ c_i² v_i, but shuffles give it mean(v) Σ c_i². The tests reject too often where the ratio of the two is large.
/// </summary>
internal static class TinyAreaCheck
{
    // Tuned on households placed at random in the tracts of 79 US counties and metropolitan areas: below this ratio the
    // tests kept their level.
    private const double MostRatio = 1.3;

    // One area of next to no people can hide the others, so the ratio is also taken without so many of the smallest.
    private const int MostHiding = 4;

    /// <summary>A warning that names them, if there are any.</summary>
    public static IEnumerable<AnalysisWarning> Warnings(Network network, AnalysisOptions options)
    {
        // Strata of strength take out c, and those of population even out v.
        if (
            network.Classes is not ClassCounts given
            || options.ShuffleWithin == Strata.Strength
            || options.ShuffleWithin == Strata.Population
        )
        {
            return [];
        }

        Commutes? commutes = options.CommutesOf(network);
        ClassCounts counts = commutes?.Residents ?? given;
        Area[] areas = Areas(counts, Weights(network.Graph, commutes));
        int classes = counts.Names.Count;
        Area[] noisy = Enumerable
            .Range(0, Math.Min(MostHiding, areas.Length / 10) + 1)
            .Select(hidden => Noisy(areas.AsSpan(hidden), classes))
            .FirstOrDefault(found => found.Length > 0, []);
        var named = noisy.Select(area =>
            Text($"{options.NameOf(network.Nodes[area.Node])} (population {area.People:#,0.#})")
        );
        return noisy.Length == 0
            ? []
            :
            [
                new(
                    WarningKind.TinyAreas,
                    "The shares of small areas are noisy, and some weigh enough in the walk for that to pass as "
                        + $"segregation, so p-values may be too small: {List(named, 5)}."
                ),
            ];
    }

    /// <summary>How much of the walker's time is spent among the people of each node.</summary>
    private static double[] Weights(Graph graph, Commutes? commutes)
    {
        double[] strengths = Strengths.ByNode(graph);
        if (commutes?.Presence is not { } presence)
        {
            return strengths;
        }

        return
        [
            .. Enumerable.Range(0, presence.Size).Select(home =>
                Enumerable
                    .Range(presence.Starts[home], presence.Degree(home))
                    .Sum(entry => presence.Values[entry] * strengths[presence.Columns[entry]])
            ),
        ];
    }

    /// <summary>The populated nodes, from the smallest up.</summary>
    private static Area[] Areas(ClassCounts counts, double[] weights)
    {
        int[] nodes = Stratification.Labelled(counts);
        double[] usual = Array.ConvertAll(counts.Sizes(), size => size / nodes.Length);
        Array.Sort(Array.ConvertAll(nodes, counts.Total), nodes);
        Area[] areas = LargeArrays.Unset<Area>(nodes.Length);
        for (int k = 0; k < nodes.Length; k++)
        {
            var (node, distance) = (nodes[k], 0.0);
            for (int index = 0; index < usual.Length; index++)
            {
                double gap = counts.Share(node, index) - usual[index];
                distance += gap == 0 ? 0 : gap * gap / usual[index];
            }

            areas[k] = new(node, counts.Total(node), weights[node], distance);
        }

        return areas;
    }

    /// <summary>
    /// The areas that raise the ratio most, if it is too large both with v as the distances that are seen and with v as
    /// their fit a + b / people. The fit ties it to population. Its b is at least that of a multinomial draw.
    /// </summary>
    private static Area[] Noisy(ReadOnlySpan<Area> areas, int classes)
    {
        var (weight, seen, small) = (0.0, 0.0, 0.0);
        foreach (Area area in areas)
        {
            (weight, seen, small) = (weight + area.Weight, seen + area.Distance, small + (1 / area.People));
        }

        (weight, seen, small) = (weight / areas.Length, seen / areas.Length, small / areas.Length);
        var (covariance, variance, leverage, seenExcess, smallExcess) = (0.0, 0.0, 0.0, 0.0, 0.0);
        foreach (Area area in areas)
        {
            var (own, smaller) = (Leverage(area), Smaller(area));
            covariance += (area.Distance - seen) * smaller;
            variance += smaller * smaller;
            leverage += own;
            seenExcess += own * (area.Distance - seen);
            smallExcess += own * smaller;
        }

        double noise = Math.Min(Math.Max(covariance / variance, classes - 1), seen / small),
            allowed = (MostRatio - 1) * seen * leverage;

        // Weights that differ only by rounding are equal.
        if (leverage > 1e-18 * weight * weight * areas.Length && seenExcess > allowed && noise * smallExcess > allowed)
        {
            Area[] all = [.. areas];
            double most = all.Max(Excess);
            return [.. all.Where(area => Excess(area) >= most / 10).OrderByDescending(Excess)];
        }

        return [];

        double Smaller(Area area) => (1 / area.People) - small;

        double Leverage(Area area) => (area.Weight - weight) * (area.Weight - weight);

        double Excess(Area area) => Leverage(area) * noise * Smaller(area);
    }

    /// <summary>A node, with Pearson's χ² distance of its shares from their means.</summary>
    private readonly record struct Area(int Node, double People, double Weight, double Distance);
}
