namespace Cmfpt.Solvers;

/// <summary>
/// Finds, without a solve, the labellings that samples could miss though they rule a mean time. A walker in a set with
/// no target needs about its volume over its outflow to leave, and a target is reached in about the graph's volume over
/// the flow into it. The sizes are right to a small factor, which is enough to tell when an error is too small.
/// </summary>
/// <remarks>A horizon H adds 1 / H of a volume to every such flow, so that no time passes H.</remarks>
internal sealed class RareEventSurvey
{
    // A pocket that is left sooner than this adds less than the ordinary spread between labellings.
    private const double LeastEscape = 8;

    private readonly double horizon;
    private readonly Pockets pockets;
    private readonly double[] labelled,
        lightest,
        weakness,
        departures;
    private readonly int[] traps;
    private readonly bool hasWeakPockets;
    private readonly (double[] Flow, int[] Rising)[] byFlow;

    public RareEventSurvey(WalkMatrix matrix, double[] balance, Membership classes)
    {
        (pockets, horizon) = (new(matrix, [.. balance]), matrix.Horizon);
        labelled = pockets.Sum(Array.ConvertAll(matrix.Order, node => classes.ClassOf(node) >= 0 ? 1.0 : 0));
        double[] volumes =
        [
            .. pockets
                .All.Take(matrix.Size)
                .Select((row, k) => labelled[k] > 0 && row.Volume > 0 ? row.Volume : double.PositiveInfinity),
        ];
        (lightest, weakness) = (pockets.Least(volumes), pockets.Sum(Array.ConvertAll(volumes, volume => 1 / volume)));
        departures = [.. pockets.All.Take(matrix.Size).Select(row => row.Outflow)];
        traps = [.. Enumerable.Range(0, labelled.Length).Where(k => IsTrap(pockets.All[k]))];
        byFlow = [Sorted(pockets.Capacities()), Sorted(volumes)];

        hasWeakPockets = traps.Any(k =>
            k >= matrix.Size && 2 * pockets.All[k].Volume <= pockets.Volume && pockets.All[k].Inflow < lightest[k]
        );

        (double[], int[]) Sorted(double[] flow)
        {
            int[] rising =
            [
                .. Enumerable
                    .Range(0, flow.Length)
                    .Where(row => labelled[row] > 0 && flow[row] is > 0 and < double.PositiveInfinity),
            ];
            Array.Sort(Array.ConvertAll(rising, row => flow[row]), rising);
            return (flow, rising);
        }
    }

    /// <summary>The rare events of one class, merged where their sizes are within a factor of two.</summary>
    public IEnumerable<RareEvent> Of(Series series, int target, Placement placement)
    {
        double[] loads = pockets.Sum(placement.Loads);
        return
        [
            .. Merged(false, Trapped(placement, loads).Select(one => (one.Chance, one.Size, 0.0))),
            .. Merged(true, Stranded(placement, loads).Select(one => (one.Chance, one.Size, 0.0))),
            .. hasWeakPockets
                ? Merged(false, Reached(placement, byFlow[0], byFlow[0].Flow, false))
                    .Select(rare => rare with { Slope = 0 })
                : Merged(false, Reached(placement, byFlow[1], departures, false)),
            .. Merged(true, Reached(placement, byFlow[1], byFlow[1].Flow, placement.IsDrawn)),
        ];

        IEnumerable<RareEvent> Merged(bool isReturn, IEnumerable<(double Chance, double Size, double Slope)> events) =>
            from one in events
            where one.Size > 0 && one.Chance * one.Size is > 1e-12 and < double.PositiveInfinity
            group one by Math.ILogB(one.Size) into alike
            let chance = alike.Sum(one => one.Chance)
            let steps = alike.Sum(one => one.Chance * one.Size)
            select new RareEvent(series, target, isReturn, chance, steps / chance)
            {
                Slope = steps / alike.Sum(one => one.Chance * one.Size / one.Slope),
            };
    }

    // Only a horizon ends a walk in a closed part. Such a part is listed again at every level, and counts once.
    private bool IsTrap(Pocket pocket) =>
        pocket.Outflow > 0
            ? pocket.Volume >= LeastEscape * Ending(pocket.Volume, pocket.Outflow)
            : double.IsFinite(horizon) && (pocket.Parent < 0 || pockets.All[pocket.Parent].Volume > pocket.Volume);

    /// <summary>The flow that ends walks within a volume: the given one, and that of the walkers who give up.</summary>
    private double Ending(double volume, double flow) => flow + (volume / horizon);

    /// <summary>The steps to targets with so much flow into them.</summary>
    private double Reaching(double flow) => pockets.Volume / Ending(pockets.Volume, flow);

    /// <summary>A pocket gets no target, or gets them all.</summary>
    private IEnumerable<(double Chance, double Size)> Trapped(Placement placement, double[] loads)
    {
        // Beside an endless walk through a bottleneck the usual time is nothing, but it may be most of a horizon.
        double nodes = byFlow[1].Rising.Length,
            usual = double.IsFinite(horizon) ? Reaching(pockets.Volume * placement.Size / nodes) : 0;
        foreach (int k in traps)
        {
            var (pocket, share) = (pockets.All[k], labelled[k] / nodes);
            yield return (placement.Misses(loads[k]), share * pocket.Volume / Ending(pocket.Volume, pocket.Outflow));
            if (2 * pocket.Volume <= pockets.Volume)
            {
                yield return (
                    placement.Misses(placement.TotalLoad - loads[k]),
                    ((1 - share) * pockets.Volume / Ending(pockets.Volume, pocket.Inflow)) - ((1 - share) * usual)
                );
            }
        }
    }

    /// <summary>
    /// By Kac's lemma the return times in a pocket add up to its volume over their strength. They lose that if it gets
    /// no target, and far exceed it if its only target is a weak node.
    /// </summary>
    private IEnumerable<(double Chance, double Size)> Stranded(Placement placement, double[] loads)
    {
        double size = Math.Max(1, placement.Size);
        foreach (int k in traps.Where(k => labelled[k] > 0))
        {
            var (pocket, each) = (pockets.All[k], loads[k] / labelled[k]);
            double ordinary = labelled[k] / Ending(labelled[k], 1);
            yield return (placement.Misses(loads[k]), ordinary / size);
            double alone = placement.Misses(loads[k] - each) - placement.Misses(loads[k]);
            yield return (
                alone * lightest[k] * weakness[k],
                ((pocket.Volume / Ending(pocket.Volume, lightest[k] + pocket.Outflow)) - ordinary) / size
            );
        }
    }

    /// <summary>Every target is among the weakest nodes, or one is a hub that outweighs all the others.</summary>
    /// <remarks>Where samples count by their nodes in the class, one with few of them moves the mean less.</remarks>
    private IEnumerable<(double Chance, double Size, double Slope)> Reached(
        Placement placement,
        (double[] Flow, int[] Rising) nodes,
        double[] arrivals,
        bool countsByNode
    )
    {
        var (flow, rising) = nodes;
        double size = Math.Max(1, placement.Size),
            usualFlow = rising.Sum(row => placement.Chances[row] * flow[row]) / placement.Size * size,
            load = 0,
            members = 0,
            drawn = 0,
            arrived = 0,
            before = 0;
        for (int k = 0, step = 0; k < rising.Length; k++)
        {
            double chance = placement.Chances[rising[k]];
            (load, members, drawn) = (
                load + placement.Loads[rising[k]],
                members + chance,
                drawn + (chance * flow[rising[k]])
            );
            arrived += chance * arrivals[rising[k]];
            if (k >= step || k == rising.Length - 1 || flow[rising[k + 1]] > 1.5 * flow[rising[k]])
            {
                double within = placement.Misses(placement.TotalLoad - load),
                    held = placement.IsDrawn ? Math.Max(1, members) : size,
                    into = held * drawn / members,
                    slope = drawn / arrived,
                    later =
                        !(into < usualFlow / 2) ? 0
                        : double.IsFinite(horizon) ? Reaching(into / slope) - Reaching(usualFlow)
                        : slope * (Reaching(into) - Reaching(usualFlow));
                yield return (within - before, later * (countsByNode ? held / size : 1), slope);
                (before, step) = (within, k + 1 + (k / 8));
            }
        }

        // From the top down, so that each hub is set against the nodes below it.
        for (int k = rising.Length - 1; k > 0; k--)
        {
            double chance = placement.Chances[rising[k]],
                hub = flow[rising[k]];
            (members, drawn) = (members - chance, drawn - (chance * hub));
            double others = size * drawn / members;
            if (!(hub > others && hub > 4 * drawn / members))
            {
                break;
            }

            yield return (chance, Reaching(others) - Reaching(others + hub), 1);
        }
    }
}
