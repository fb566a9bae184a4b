using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The nodes of an undirected graph in groups, each of which is one node of a coarser graph. A node with no edges is in
/// none. The groups are numbered in the order of the rows that began them, so near rows stay near.
/// </summary>
internal sealed class Aggregates
{
    public const int None = -1;

    // An edge this much lighter than the heaviest beside it does not tie its ends: their times may differ widely.
    // On log-normal weights, 0.25 takes a third more steps.
    private const double Weak = 0.5;

    private Aggregates(int[] of, int[] begun)
    {
        (Of, Begun) = (of, begun);
        Starts = LargeArrays.Filled<int>(Count + 1);
        foreach (int aggregate in of)
        {
            Starts[aggregate + 1] += aggregate == None ? 0 : 1;
        }

        SparseRows.Accumulate(Starts);
        Members = LargeArrays.Unset<int>(Starts[^1]);
        int[] next = Starts[..^1];
        for (int row = 0; row < of.Length; row++)
        {
            if (of[row] != None)
            {
                Members[next[of[row]]++] = row;
            }
        }
    }

    public int Count => Begun[^1];

    /// <summary>Each row's aggregate.</summary>
    public int[] Of { get; }

    /// <summary>The rows, aggregate by aggregate.</summary>
    public int[] Members { get; }

    /// <summary>Where each aggregate's rows start in <see cref="Members"/>.</summary>
    public int[] Starts { get; }

    /// <summary>The first aggregate that each stripe of rows began, and then their count.</summary>
    public int[] Begun { get; }

    /// <summary>Pairs the nodes, and then the pairs (Notay's double pairwise aggregation).</summary>
    public static (Aggregates Groups, SparseRows Coarse) Coarsen(SparseRows rows, Stripes stripes, int threads)
    {
        Aggregates pairs = Match(rows, stripes.Starts, []);
        SparseRows paired = pairs.Contract(rows, threads);
        double[] heaviest = LargeArrays.Filled<double>(pairs.Count);
        for (int row = 0; row < rows.Size; row++)
        {
            foreach (double weight in rows.ValuesOf(row))
            {
                ref double most = ref heaviest[pairs.Of[row]];
                most = weight > most ? weight : most;
            }
        }

        Aggregates fours = Match(paired, pairs.Begun, heaviest);
        int[] of = pairs.Of;
        for (int row = 0; row < of.Length; row++)
        {
            of[row] = of[row] == None ? None : fours.Of[of[row]];
        }

        return (new(of, fours.Begun), fours.Contract(paired, threads));
    }

    /// <summary>
    /// Each node takes its heaviest free neighbour. Where none is tied to it, it joins its heaviest neighbour's group,
    /// so that the leaves of a hub shrink too. A pair stays alone instead, since large groups correct poorly.
    /// </summary>
    /// <param name="rows">The graph.</param>
    /// <param name="stripes">Where its stripes start.</param>
    /// <param name="inner">For nodes that are pairs, the heaviest edge of the finer graph at each. Else empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Aggregates Match(SparseRows rows, ReadOnlySpan<int> stripes, double[] inner)
    {
        int[] of = LargeArrays.Filled(rows.Size, None),
            begun = new int[stripes.Length];
        for (int stripe = 1, count = 0; stripe < stripes.Length; begun[stripe++] = count)
        {
            for (int row = stripes[stripe - 1]; row < stripes[stripe]; row++)
            {
                if (of[row] != None || (inner.Length == 0 && rows.Degree(row) == 0))
                {
                    continue;
                }

                (double Weight, int Row) free = (0, None),
                    any = free;
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    var (weight, other) = (rows.Values[entry], rows.Columns[entry]);
                    if (inner.Length == 0 || weight >= Weak * inner[row] || weight >= Weak * inner[other])
                    {
                        any = weight > any.Weight ? (weight, other) : any;
                        free = weight > free.Weight && of[other] == None ? (weight, other) : free;
                    }
                }

                if (free.Row != None && free.Weight >= Weak * any.Weight)
                {
                    of[row] = of[free.Row] = count++;
                }
                else
                {
                    of[row] = inner.Length > 0 ? count++ : of[any.Row];
                }
            }
        }

        return new(of, begun);
    }

    /// <summary>The graph of the aggregates, whose weights are the sums of those between their nodes.</summary>
    /// <remarks>Its rows are not sorted, which nothing here needs.</remarks>
    private SparseRows Contract(SparseRows rows, int threads)
    {
        int[] starts = LargeArrays.Filled<int>(Count + 1);
        var seenBy = new int[Math.Min(threads, Begun.Length)][];
        Workers.Run(threads, Begun.Length - 1, (worker, stripe) =>
            CountEntries(rows, (int)stripe, seenBy[worker] ??= LargeArrays.Filled<int>(Count), starts)
        );
        SparseRows.Accumulate(starts);
        var coarse = new SparseRows(starts, LargeArrays.Unset<int>(starts[^1]), LargeArrays.Filled<double>(starts[^1]));
        Workers.Run(threads, Begun.Length - 1, (worker, stripe) =>
            AddEntries(rows, (int)stripe, seenBy[worker] ??= LargeArrays.Filled<int>(Count), coarse)
        );
        return coarse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountEntries(SparseRows rows, int stripe, int[] seenBy, int[] counts)
    {
        for (int own = Begun[stripe]; own < Begun[stripe + 1]; own++)
        {
            int count = 0;
            seenBy[own] = ~own;
            foreach (int row in Members.AsSpan(Starts[own]..Starts[own + 1]))
            {
                foreach (int column in rows.ColumnsOf(row))
                {
                    count += seenBy[Of[column]] == ~own ? 0 : 1;
                    seenBy[Of[column]] = ~own;
                }
            }

            counts[own + 1] = count;
        }
    }

    /// <remarks>A column's slot is noted as one more than itself, so that zero too is before every row.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEntries(SparseRows rows, int stripe, int[] slots, SparseRows coarse)
    {
        for (int own = Begun[stripe]; own < Begun[stripe + 1]; own++)
        {
            int first = coarse.Starts[own],
                end = first;
            foreach (int row in Members.AsSpan(Starts[own]..Starts[own + 1]))
            {
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    if (Of[rows.Columns[entry]] is var other && other != own)
                    {
                        int slot = slots[other] = slots[other] > first ? slots[other] : ++end;
                        coarse.Columns[slot - 1] = other;
                        coarse.Values[slot - 1] += rows.Values[entry];
                    }
                }
            }
        }
    }
}
