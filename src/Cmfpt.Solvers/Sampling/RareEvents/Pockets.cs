using System.Runtime.CompilerServices;
using static Cmfpt.Solvers.DisjointSets;

namespace Cmfpt.Solvers;

/// <summary>
/// Some nodes, with the walker's long-run time among them and its flows out and in, all up to one factor.
/// </summary>
internal readonly record struct Pocket(double Volume, double Outflow, double Inflow, int Parent = -1);

/// <summary>
/// The parts of a graph that hold a walker for long. From single nodes up, each part joins the neighbour that it is
/// most tied to (Borůvka), so a weakly attached one is whole at some level before it joins the rest.
/// </summary>
internal sealed class Pockets
{
    private readonly List<Pocket> all = [];

    /// <param name="matrix">The graph.</param>
    /// <param name="balance">From <see cref="StationaryDistribution.RoughBalance"/>. It is overwritten.</param>
    public Pockets(WalkMatrix matrix, double[] balance)
    {
        var (flows, volumes) = (matrix.Weights, balance.Zip(matrix.Strength, (left, right) => left * right).ToArray());
        Rows = matrix.Size;
        Volume = volumes.Sum();
        while (true)
        {
            int first = all.Count;
            Record(flows, balance, volumes);
            int[] parents = Join(flows, volumes, out int count);
            if (count == flows.Size)
            {
                return;
            }

            double[] joined = new double[count];
            for (int part = 0; part < parents.Length; part++)
            {
                all[first + part] = all[first + part] with { Parent = all.Count + parents[part] };
                joined[parents[part]] += volumes[part];
            }

            (flows, volumes) = (Contract(flows, balance, parents, count), joined);
            balance.AsSpan().Fill(1);
        }
    }

    /// <summary>The matrix rows themselves, and then larger parts, each after those that it holds.</summary>
    public IReadOnlyList<Pocket> All => all;

    public int Rows { get; }

    public double Volume { get; }

    /// <summary>Adds up a value of each row over every pocket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sum(ReadOnlySpan<double> byRow)
    {
        double[] sums = new double[all.Count];
        byRow.CopyTo(sums);
        for (int pocket = 0; pocket < sums.Length && all[pocket].Parent is >= 0 and int parent; pocket++)
        {
            sums[parent] += sums[pocket];
        }

        return sums;
    }

    /// <summary>The least value of any row in every pocket.</summary>
    public double[] Least(ReadOnlySpan<double> byRow)
    {
        double[] least = new double[all.Count];
        Array.Fill(least, double.PositiveInfinity);
        byRow.CopyTo(least);
        for (int pocket = 0; pocket < least.Length && all[pocket].Parent is >= 0 and int parent; pocket++)
        {
            least[parent] = Math.Min(least[parent], least[pocket]);
        }

        return least;
    }

    /// <summary>
    /// For each row, the least flow into it or into a pocket around it that is not most of the graph.
    /// </summary>
    public double[] Capacities()
    {
        double[] least = new double[all.Count];
        for (int k = least.Length - 1; k >= 0; k--)
        {
            double own = k < Rows || all[k].Volume <= Volume / 2 ? all[k].Inflow : double.PositiveInfinity;
            least[k] = all[k].Parent < 0 ? own : Math.Min(own, least[all[k].Parent]);
        }

        return least[..Rows];
    }

    // A tie is measured against the larger end, so that a light node outside a pocket does not cling to it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Join(SparseRows flows, double[] volumes, out int count)
    {
        int[] roots = [.. Enumerable.Range(0, flows.Size)];
        var ties = new (double Best, int Chosen)[flows.Size];
        for (int part = 0; part < flows.Size; part++)
        {
            (double best, int chosen) = (0, part);
            for (int entry = flows.Starts[part]; entry < flows.Starts[part + 1]; entry++)
            {
                // Equal ties are told apart by a hash of the edge, or one chain of them would join everything.
                int other = flows.Columns[entry];
                uint hash = (uint)(part + other) * 0x9E3779B1 * (uint)((part ^ other) | 1);
                double tie = flows.Values[entry] / Math.Max(volumes[part], volumes[other]) * (1 + (1e-15 * hash));
                (best, chosen) = tie > best ? (tie, other) : (best, chosen);
            }

            ties[part] = (best, chosen);
        }

        // A part that is whole waits for a neighbour of like size that is not, or that would never be seen whole.
        for (int part = 0; part < flows.Size; part++)
        {
            var (best, chosen) = ties[part];
            if (8 * best >= ties[chosen].Best || 4 * volumes[part] <= volumes[chosen])
            {
                var (one, two) = (Root(roots, part), Root(roots, chosen));
                roots[Math.Max(one, two)] = Math.Min(one, two);
            }
        }

        int[] parents = new int[flows.Size];
        count = 0;
        for (int part = 0; part < parents.Length; part++)
        {
            parents[part] = roots[part] == part ? count++ : parents[Root(roots, part)];
        }

        return parents;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SparseRows Contract(SparseRows flows, double[] balance, int[] parents, int count)
    {
        int[] members = [.. Enumerable.Range(0, parents.Length)],
            starts = new int[count + 1],
            slots = new int[count];
        Array.Sort([.. parents], members);
        Array.Fill(slots, -1);
        List<int> columns = [];
        List<double> values = [];
        foreach (int part in members)
        {
            int own = parents[part];
            for (int entry = flows.Starts[part]; entry < flows.Starts[part + 1]; entry++)
            {
                if (parents[flows.Columns[entry]] is var other && other != own)
                {
                    if (slots[other] < starts[own])
                    {
                        slots[other] = columns.Count;
                        columns.Add(other);
                        values.Add(0);
                    }

                    values[slots[other]] += balance[part] * flows.Values[entry];
                }
            }

            starts[own + 1] = columns.Count;
        }

        return new(starts, [.. columns], [.. values]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(SparseRows flows, double[] balance, double[] volumes)
    {
        double[] outflow = new double[flows.Size],
            inflow = new double[flows.Size];
        for (int part = 0; part < flows.Size; part++)
        {
            for (int entry = flows.Starts[part]; entry < flows.Starts[part + 1]; entry++)
            {
                outflow[part] += balance[part] * flows.Values[entry];
                inflow[flows.Columns[entry]] += balance[part] * flows.Values[entry];
            }
        }

        all.AddRange(volumes.Select((volume, part) => new Pocket(volume, outflow[part], inflow[part])));
    }
}
