using static Cmfpt.Solvers.DisjointSets;

namespace Cmfpt.Solvers;

/// <summary>
/// Some nodes, with the walker's long-run time among them and its flows out and in, all up to one factor.
/// </summary>
internal readonly record struct Pocket(double Volume, double Outflow, double Inflow, bool IsRow);

/// <summary>
/// The parts of a graph that hold a walker for long. From single nodes up, each part joins the neighbour that it is
/// most tied to (Borůvka), so a weakly attached one is whole at some level before it joins the rest. One instance
/// serves one thread.
/// </summary>
internal sealed class Pockets
{
    // A pocket that is left sooner than this adds less than the ordinary spread between labellings.
    private const double LeastEscape = 8;

    private readonly List<Level> levels = [];
    private readonly List<Pocket> traps = [];

    /// <param name="matrix">The graph.</param>
    /// <param name="balance">From <see cref="StationaryDistribution.RoughBalance"/>.</param>
    public Pockets(WalkMatrix matrix, double[] balance)
    {
        var (flows, volumes) = (matrix.Weights, StationaryDistribution.Volumes(matrix, balance));
        var room = new Room(matrix.Size);
        Volume = volumes.Sum();
        while (true)
        {
            double[] outflow = Outflow(flows, balance),
                inflow = matrix.IsSymmetric ? outflow : Inflow(flows, balance);
            int[] parents = Join(flows, volumes, room, out int count);
            var level = new Level(volumes, outflow, inflow, count < flows.Size ? parents : [], count);
            double[] joined = [.. level.Fold(volumes, least: false)];
            FindTraps(level, joined, matrix.Horizon);
            levels.Add(level);
            if (level.Parents is [])
            {
                return;
            }

            (flows, volumes, balance) = (Contract(flows, balance, parents, count, room.Items), joined, []);
        }
    }

    /// <summary>The rows and the larger parts that are left slowly, each after those that it holds.</summary>
    public IReadOnlyList<Pocket> Traps => traps;

    public double Volume { get; }

    public double[] RowVolumes => levels[0].Volumes;

    public double[] RowOutflows => levels[0].Outflow;

    /// <summary>Adds up a value of each row over every trap.</summary>
    public double[] Sum(double[] byRow) => Fold(byRow, least: false);

    /// <summary>The least value of any row in every trap.</summary>
    public double[] Least(double[] byRow) => Fold(byRow, least: true);

    /// <summary>
    /// For each row, the least flow into it or into a pocket around it that is not most of the graph.
    /// </summary>
    public double[] Capacities()
    {
        double[] above = [];
        for (int k = levels.Count - 1; k >= 0; k--)
        {
            var (level, least) = (levels[k], new double[levels[k].Volumes.Length]);
            for (int part = 0; part < least.Length; part++)
            {
                double own = k == 0 || level.Volumes[part] <= Volume / 2 ? level.Inflow[part] : double.PositiveInfinity;
                least[part] = level.Parents is [] ? own : Math.Min(own, above[level.Parents[part]]);
            }

            above = least;
        }

        return above;
    }

    private static double[] Outflow(SparseRows flows, double[] balance)
    {
        double[] outflow = LargeArrays.Unset<double>(flows.Size);
        for (int part = 0; part < outflow.Length; part++)
        {
            double scale = balance is [] ? 1 : balance[part],
                sum = 0;
            foreach (double flow in flows.ValuesOf(part))
            {
                sum += scale * flow;
            }

            outflow[part] = sum;
        }

        return outflow;
    }

    private static double[] Inflow(SparseRows flows, double[] balance)
    {
        double[] inflow = LargeArrays.Filled<double>(flows.Size);
        for (int part = 0; part < inflow.Length; part++)
        {
            double scale = balance is [] ? 1 : balance[part];
            for (int entry = flows.Starts[part]; entry < flows.Starts[part + 1]; entry++)
            {
                inflow[flows.Columns[entry]] += scale * flows.Values[entry];
            }
        }

        return inflow;
    }

    // A tie is measured against the larger end, so that a light node outside a pocket does not cling to it.
    private static int[] Join(SparseRows flows, double[] volumes, Room room, out int count)
    {
        var (starts, columns, values) = (flows.Starts, flows.Columns, flows.Values);
        var (roots, ties, chosen) = (room.Items, room.Ties, LargeArrays.Unset<int>(flows.Size));
        for (int part = 0; part < chosen.Length; part++)
        {
            var (best, choice, own) = (0L, part, volumes[part]);
            for (int entry = starts[part]; entry < starts[part + 1]; entry++)
            {
                // Equal ties are told apart by a hash of the edge, or one chain of them would join everything.
                int other = columns[entry];
                uint hash = (uint)(part + other) * 0x9E3779B1 * (uint)((part ^ other) | 1);
                double tie = values[entry] / double.MaxNative(own, volumes[other]) * (1 + (1e-15 * hash));

                // Positive doubles are in the order of their bits, which can be chosen between without a branch.
                long bits = tie > 0 ? BitConverter.DoubleToInt64Bits(tie) : 0,
                    isBetter = (best - bits) >> 63;
                (best, choice) = (best ^ ((best ^ bits) & isBetter), choice ^ ((choice ^ other) & (int)isBetter));
            }

            (roots[part], ties[part], chosen[part]) = (part, BitConverter.Int64BitsToDouble(best), choice);
        }

        // A part that is whole waits for a neighbour of like size that is not, or that would never be seen whole.
        for (int part = 0; part < chosen.Length; part++)
        {
            if (8 * ties[part] >= ties[chosen[part]] || 4 * volumes[part] <= volumes[chosen[part]])
            {
                var (one, two) = (Root(roots, part), Root(roots, chosen[part]));
                roots[Math.Max(one, two)] = Math.Min(one, two);
            }
        }

        // A part points to an earlier one of its set, which by then has its number.
        int[] parents = chosen;
        count = 0;
        for (int part = 0; part < parents.Length; part++)
        {
            parents[part] = roots[part] == part ? count++ : parents[roots[part]];
        }

        return parents;
    }

    private static SparseRows Contract(SparseRows flows, double[] balance, int[] parents, int count, int[] members)
    {
        int[] starts = LargeArrays.Filled<int>(count + 1),
            slots = LargeArrays.Filled(count, -1);
        foreach (int parent in parents)
        {
            starts[parent + 1]++;
        }

        SparseRows.Accumulate(starts);
        for (int part = 0; part < parents.Length; part++)
        {
            members[starts[parents[part]]++] = part;
        }

        // Each join takes an entry at least. Memory past the entries that are left is never touched.
        int[] columns = LargeArrays.Unset<int>(flows.EntryCount - (parents.Length - count));
        double[] values = LargeArrays.Unset<double>(columns.Length);
        int filled = 0;
        for (int own = 0, member = 0; own < count; own++)
        {
            int end = starts[own],
                first = starts[own] = filled;
            for (; member < end; member++)
            {
                int part = members[member];
                double scale = balance is [] ? 1 : balance[part];
                for (int entry = flows.Starts[part]; entry < flows.Starts[part + 1]; entry++)
                {
                    if (parents[flows.Columns[entry]] is var other && other != own)
                    {
                        if (slots[other] < first)
                        {
                            (slots[other], columns[filled], values[filled]) = (filled, other, 0);
                            filled++;
                        }

                        values[slots[other]] += scale * flows.Values[entry];
                    }
                }
            }
        }

        starts[count] = filled;
        return new(starts, columns, values);
    }

    // Only a horizon ends a walk in a closed part. Such a part is listed again at every level, and counts once.
    private void FindTraps(Level level, double[] joined, double horizon)
    {
        for (int part = 0; part < level.Volumes.Length; part++)
        {
            var (volume, outflow) = (level.Volumes[part], level.Outflow[part]);
            if (
                outflow > 0
                    ? volume >= LeastEscape * (outflow + (volume / horizon))
                    : double.IsFinite(horizon) && (level.Parents is [] || joined[level.Parents[part]] > volume)
            )
            {
                level.Traps.Add(part);
                traps.Add(new(volume, outflow, level.Inflow[part], IsRow: levels.Count == 0));
            }
        }
    }

    private double[] Fold(double[] values, bool least)
    {
        double[] found = new double[traps.Count];
        for (int k = 0, at = 0; at < found.Length; k++)
        {
            foreach (int part in levels[k].Traps)
            {
                found[at++] = values[part];
            }

            values = levels[k].Fold(values, least);
        }

        return found;
    }

    /// <summary>What every level works in.</summary>
    private sealed class Room(int rows)
    {
        public int[] Items { get; } = LargeArrays.Unset<int>(rows);

        public double[] Ties { get; } = LargeArrays.Unset<double>(rows);
    }

    /// <summary>The parts of one level, and but for the last, their parents among so many of the next.</summary>
    private sealed record Level(double[] Volumes, double[] Outflow, double[] Inflow, int[] Parents, int Count)
    {
        private readonly double[] folded = LargeArrays.Unset<double>(Parents is [] ? 0 : Count);

        public List<int> Traps { get; } = [];

        /// <summary>The sum or the least of the parts' values for each parent, until the next call.</summary>
        public double[] Fold(double[] values, bool least)
        {
            var (parents, into) = (Parents, folded);
            Array.Fill(into, least ? double.PositiveInfinity : 0);
            for (int part = 0; part < parents.Length; part++)
            {
                ref double own = ref into[parents[part]];
                own = least ? double.MinNative(own, values[part]) : own + values[part];
            }

            return into;
        }
    }
}
