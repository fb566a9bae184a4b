using System.Runtime.ExceptionServices;

namespace Cmfpt.Solvers;

/// <summary>A run of rows, which one thread sweeps.</summary>
internal readonly record struct Stripe(int Index, int Start, int End);

/// <summary>
/// A matrix's rows in runs, so that threads can share a sweep. A stripe waits for those before it that an edge joins
/// it to, so the numbers are those of one sweep through all rows. The stripes depend on the graph alone.
/// </summary>
internal sealed class Stripes
{
    private const int Most = 16;

    // Below this, waking the threads takes a good part of a sweep.
    private const int LeastRows = 1 << 17;

    private readonly int[] starts;

    // For each stripe, a bit for each other one that it is joined to.
    private readonly int[] joined;
    private readonly int[] ascending,
        coloured;

    /// <param name="rows">The pattern.</param>
    /// <param name="starts">Each stripe's first row, and then the number of rows.</param>
    /// <param name="threads">The threads that look at the edges.</param>
    public Stripes(SparseRows rows, int[] starts, int threads)
    {
        this.starts = rows.Size < LeastRows ? [0, rows.Size] : starts;
        joined = new int[Count];
        ascending = [.. Enumerable.Range(0, Count)];
        Each(threads, stripe => joined[stripe.Index] = Count == 1 ? 0 : Reached(rows, stripe));
        for (int pair = 0; pair < Count * Count; pair++)
        {
            joined[pair / Count] |= ((joined[pair % Count] >> (pair / Count)) & 1) << (pair % Count);
        }

        coloured = ByColour(joined);
    }

    public int Count => starts.Length - 1;

    public ReadOnlySpan<int> Starts => starts;

    /// <summary>Stripes of equal length, but for the first, which takes the rest.</summary>
    public static int[] Even(int size) =>
        size < LeastRows
            ? [0, size]
            : [0, .. Enumerable.Range(1, Most).Select(k => size - ((Most - k) * (size / Most)))];

    /// <summary>Colours the stripes, no two neighbours alike, and lists them colour by colour.</summary>
    /// <param name="joined">For each stripe, a bit for each earlier neighbour at least.</param>
    public static int[] ByColour(int[] joined)
    {
        int[] colours = new int[joined.Length],
            order = new int[joined.Length];
        for (int stripe = 0; stripe < joined.Length; stripe++)
        {
            int colour = 0;
            for (; (colours[colour] & joined[stripe]) != 0; colour++) { }

            colours[colour] |= 1 << stripe;
        }

        int place = 0;
        foreach (int members in colours)
        {
            foreach (int stripe in Block.Each(members))
            {
                order[place++] = stripe;
            }
        }

        return order;
    }

    /// <summary>Work on rows that do not depend on each other.</summary>
    public void Each(int threads, Action<Stripe> work) => Run(threads, ascending, 0, work);

    /// <summary>A sweep in which a row needs its earlier neighbours (+1), or its later ones (−1).</summary>
    public void Sweep(int threads, int direction, Action<Stripe> work) => Run(threads, ascending, direction, work);

    /// <summary>A sweep that any order of the stripes will do for, so long as the way back reverses it.</summary>
    public void SweepByColour(int threads, int direction, Action<Stripe> work) =>
        Run(threads, coloured, direction, work);

    private Stripe this[int index] => new(index, starts[index], starts[index + 1]);

    private int Reached(SparseRows rows, Stripe stripe)
    {
        int reached = 0;
        foreach (int column in rows.Columns.AsSpan(rows.Starts[stripe.Start]..rows.Starts[stripe.End]))
        {
            int other = stripe.Index;
            for (; column < starts[other]; other--) { }

            for (; column >= starts[other + 1]; other++) { }

            reached |= 1 << other;
        }

        return reached & ~(1 << stripe.Index);
    }

    private void Run(int threads, int[] order, int direction, Action<Stripe> work)
    {
        if (threads == 1 || Count == 1)
        {
            for (int step = 0; step < Count; step++)
            {
                work(this[order[direction < 0 ? ^(step + 1) : step]]);
            }
        }
        else
        {
            Share(threads, order, direction, work);
        }
    }

    /// <summary>
    /// A sweep takes milliseconds, so its helpers come from the pool, and one that is late is not waited for.
    /// </summary>
    private void Share(int threads, int[] order, int direction, Action<Stripe> work)
    {
        object gate = new();
        ExceptionDispatchInfo? failure = null;
        int waiting = (1 << Count) - 1,
            unfinished = waiting;
        for (int helper = 1; helper < Math.Min(threads, Count); helper++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(_ => Help(isLastToLeave: false), null);
        }

        Help(isLastToLeave: true);
        failure?.Throw();

        void Help(bool isLastToLeave)
        {
            for (int index = Next(-1, isLastToLeave); index >= 0; index = Next(index, isLastToLeave))
            {
                try
                {
                    work(this[index]);
                }
                catch (Exception exception)
                {
                    failure ??= ExceptionDispatchInfo.Capture(exception);
                }
            }
        }

        // Takes a finished stripe, and waits for the next that is ready.
        int Next(int finished, bool isLastToLeave)
        {
            lock (gate)
            {
                unfinished &= finished < 0 ? ~0 : ~(1 << finished);
                Monitor.PulseAll(gate);
                for (; (isLastToLeave ? unfinished : waiting) != 0; Monitor.Wait(gate))
                {
                    for (int step = 0, before = 0; step < Count; step++)
                    {
                        int index = order[direction < 0 ? ^(step + 1) : step];
                        if (Block.Has(waiting, index) && (joined[index] & before & unfinished) == 0)
                        {
                            waiting &= ~(1 << index);
                            return index;
                        }

                        before |= direction == 0 ? 0 : 1 << index;
                    }
                }

                return -1;
            }
        }
    }
}
