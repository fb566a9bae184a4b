namespace Cmfpt.Solvers;

/// <summary>
/// Finds, without a solve, the labellings that samples could miss though they rule a mean time. A walker in a set with
/// no target needs about its volume over its outflow to leave, and a target is reached in about the graph's volume over
/// the flow into it. The sizes are right to a small factor, which is enough to tell when an error is too small.
/// </summary>
/// <remarks>A horizon H adds 1 / H of a volume to every such flow, so that no time passes H.</remarks>
internal sealed class RareEventSurvey
{
    private readonly WalkMatrix matrix;
    private readonly double horizon;
    private readonly Pockets pockets;

    // By trap.
    private readonly double[] labelled,
        lightest,
        weakness;
    private readonly bool hasWeakPockets;
    private readonly Ranking byVolume,
        byArrivals;

    // Room for one class at a time, by matrix row.
    private readonly double[] chances;
    private double[]? loads;

    public RareEventSurvey(WalkMatrix matrix, double[] balance, Membership classes)
    {
        (this.matrix, pockets, horizon) = (matrix, new(matrix, balance), matrix.Horizon);
        double[] byRow = chances = LargeArrays.Unset<double>(matrix.Size);
        bool[] hasClass = new bool[matrix.Size];
        for (int row = 0; row < byRow.Length; row++)
        {
            byRow[row] = (hasClass[row] = classes.ClassOf(matrix.Order[row]) >= 0) ? 1 : 0;
        }

        labelled = pockets.Sum(byRow);
        double[] volumes = pockets.RowVolumes;
        for (int row = 0; row < byRow.Length; row++)
        {
            byRow[row] = hasClass[row] && volumes[row] > 0 ? volumes[row] : double.PositiveInfinity;
        }

        lightest = pockets.Least(byRow);
        for (int row = 0; row < byRow.Length; row++)
        {
            byRow[row] = 1 / byRow[row];
        }

        weakness = pockets.Sum(byRow);
        hasWeakPockets = pockets
            .Traps.Where((trap, k) => !trap.IsRow && 2 * trap.Volume <= pockets.Volume && trap.Inflow < lightest[k])
            .Any();
        byVolume = Ranking.Of(volumes, hasClass);
        byArrivals = hasWeakPockets ? Ranking.Of(pockets.Capacities(), hasClass) : byVolume.With(pockets.RowOutflows);
    }

    /// <summary>The rare events of one class, merged where their sizes are within a factor of two.</summary>
    /// <param name="series">The series.</param>
    /// <param name="model">Its model.</param>
    /// <param name="target">The class.</param>
    /// <param name="isDrawn">Whether the nodes draw their classes.</param>
    /// <param name="alike">The labelled nodes if all are alike, or else 0.</param>
    public RareEvent[] Of(Series series, NullModel model, int target, bool isDrawn, int alike)
    {
        model.Chances(target, matrix.Order, chances);
        Placement placement = isDrawn
            ? Placement.OfDraws(chances, loads ??= LargeArrays.Unset<double>(chances.Length), alike)
            : new(chances, chances, IsDrawn: false, alike);
        double[] byTrap = pockets.Sum(placement.Loads);
        var hitting = Merged(false, Reached(placement, byArrivals, false));
        return
        [
            .. Merged(false, Trapped(placement, byTrap).Select(one => (one.Chance, one.Size, 0.0))),
            .. Merged(true, Stranded(placement, byTrap).Select(one => (one.Chance, one.Size, 0.0))),
            .. hasWeakPockets ? hitting.Select(rare => rare with { Slope = 0 }) : hitting,
            .. Merged(true, Reached(placement, byVolume, isDrawn)),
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

    /// <summary>The flow that ends walks within a volume: the given one, and that of the walkers who give up.</summary>
    private double Ending(double volume, double flow) => flow + (volume / horizon);

    /// <summary>The steps to targets with so much flow into them.</summary>
    private double Reaching(double flow) => pockets.Volume / Ending(pockets.Volume, flow);

    /// <summary>A pocket gets no target, or gets them all.</summary>
    private IEnumerable<(double Chance, double Size)> Trapped(Placement placement, double[] loads)
    {
        // Beside an endless walk through a bottleneck the usual time is nothing, but it may be most of a horizon.
        double nodes = byVolume.Rows.Length,
            usual = double.IsFinite(horizon) ? Reaching(pockets.Volume * placement.Size / nodes) : 0;
        for (int k = 0; k < loads.Length; k++)
        {
            var (pocket, share) = (pockets.Traps[k], labelled[k] / nodes);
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
        foreach (int k in Enumerable.Range(0, loads.Length).Where(k => labelled[k] > 0))
        {
            var (pocket, each) = (pockets.Traps[k], loads[k] / labelled[k]);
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
    private List<(double Chance, double Size, double Slope)> Reached(
        Placement placement,
        Ranking ranking,
        bool countsByNode
    )
    {
        var (rising, flow, arrivals) = ranking;
        var (byRow, rowLoads) = (placement.Chances, placement.Loads);
        List<(double, double, double)> events = [];
        double usualFlow = 0;
        for (int k = 0; k < rising.Length; k++)
        {
            usualFlow += byRow[rising[k]] * flow[k];
        }

        double size = Math.Max(1, placement.Size),
            load = 0,
            members = 0,
            drawn = 0,
            arrived = 0,
            before = 0;
        usualFlow = usualFlow / placement.Size * size;
        for (int k = 0, step = 0; k < rising.Length; k++)
        {
            double chance = byRow[rising[k]];
            (load, members, drawn) = (load + rowLoads[rising[k]], members + chance, drawn + (chance * flow[k]));
            arrived += chance * arrivals[k];
            if (k >= step || k == rising.Length - 1 || flow[k + 1] > 1.5 * flow[k])
            {
                double within = placement.Misses(placement.TotalLoad - load),
                    held = placement.IsDrawn ? Math.Max(1, members) : size,
                    into = held * drawn / members,
                    slope = drawn / arrived,
                    later =
                        !(into < usualFlow / 2) ? 0
                        : double.IsFinite(horizon) ? Reaching(into / slope) - Reaching(usualFlow)
                        : slope * (Reaching(into) - Reaching(usualFlow));
                events.Add((within - before, later * (countsByNode ? held / size : 1), slope));
                (before, step) = (within, k + 1 + (k / 8));
            }
        }

        // From the top down, so that each hub is set against the nodes below it.
        for (int k = rising.Length - 1; k > 0; k--)
        {
            double chance = byRow[rising[k]],
                hub = flow[k];
            (members, drawn) = (members - chance, drawn - (chance * hub));
            double others = size * drawn / members;
            if (!(hub > others && hub > 4 * drawn / members))
            {
                break;
            }

            events.Add((chance, Reaching(others) - Reaching(others + hub), 1));
        }

        return events;
    }

    /// <summary>The labelled rows from the least flow up, with that flow and the part of it that arrives.</summary>
    private sealed record Ranking(int[] Rows, double[] Flow, double[] Arrivals)
    {
        public static Ranking Of(double[] byRow, bool[] hasClass)
        {
            int[] rows = LargeArrays.Unset<int>(byRow.Length);
            int count = 0;
            for (int row = 0; row < byRow.Length; row++)
            {
                rows[count] = row;
                count += hasClass[row] && byRow[row] is > 0 and < double.PositiveInfinity ? 1 : 0;
            }

            rows = count < rows.Length ? rows[..count] : rows;
            double[] flow = Gather(byRow, rows);
            Array.Sort(flow, rows);
            return new(rows, flow, flow);
        }

        public Ranking With(double[] arrivals) => this with { Arrivals = Gather(arrivals, Rows) };

        private static double[] Gather(double[] byRow, int[] rows)
        {
            double[] found = LargeArrays.Unset<double>(rows.Length);
            for (int k = 0; k < rows.Length; k++)
            {
                found[k] = byRow[rows[k]];
            }

            return found;
        }
    }
}
