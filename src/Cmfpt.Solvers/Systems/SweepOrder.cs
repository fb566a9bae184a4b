using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The order of the matrix rows. A region grows from the strongest node, always taking the node with the most weight
/// into it for each of its edges, and the rows run the other way. So a node is eliminated before the one that it hangs
/// on, which keeps the incomplete factor nearly exact on trees and heavy edges, and neighbours lie close in memory.
/// </summary>
internal sealed class SweepOrder
{
    private const int Unseen = -1,
        Taken = -2;

    // Interleaving costs an eighth more steps on a lattice. So it waits for a size at which the default memory cap of
    // a machine of 16 to 32 GB holds one workspace only.
    private const int LeastInterleaved = 1 << 22;

    // What a node gains, in edges, by waiting for one turn of the frontier. It keeps the region round, which saves 8%
    // of the steps on a triangulation. Three times as much costs steps on census tracts.
    private const double Seniority = 0.25;

    private const double LeastLeading = 0.2;

    // A binary heap with the largest tie on top, and each node's place in it.
    private readonly (double Tie, int Node)[] heap;
    private readonly int[] places;
    private readonly double seniority;
    private int count;

    // How often the frontier has been replaced so far.
    private double turns;

    private SweepOrder(int size, double seniority)
    {
        this.seniority = seniority;
        (heap, places) = (GC.AllocateUninitializedArray<(double, int)>(size), LargeArrays.Filled(size, Unseen));
    }

    /// <summary>The graph's node at each position.</summary>
    public static int[] Of(Graph graph, int leastInterleaved = LeastInterleaved)
    {
        SparseRows rows = graph.IsDirected ? graph.Rows.PlusTranspose() : graph.Rows;
        bool favoursHubs = !graph.IsDirected && HasFringe(rows);
        var frontier = new SweepOrder(rows.Size, favoursHubs ? 0 : Seniority * LightestTie(rows));
        int[] order = LargeArrays.Unset<int>(rows.Size);
        frontier.Raise(Enumerable.Range(0, rows.Size).MaxBy(graph.Strength), 0);
        for (int position = order.Length - 1, unseen = 0; position >= 0; position--)
        {
            for (; frontier.count == 0; unseen++)
            {
                frontier.Raise(unseen, 0);
            }

            int node = order[position] = frontier.Take();
            for (int entry = rows.Starts[node]; entry < rows.Starts[node + 1]; entry++)
            {
                int degree = rows.Degree(rows.Columns[entry]);
                frontier.Raise(rows.Columns[entry], rows.Values[entry] / (favoursHubs ? Math.Sqrt(degree) : degree));
            }
        }

        (order, int leading) = graph.IsDirected ? (order, 0) : WithLeadingRun(rows, order);
        return Interleaved(rows, order, leading, leastInterleaved);
    }

    private static double LightestTie(SparseRows rows) =>
        rows.EntryCount == 0 ? 0 : WalkMatrix.Extremes(rows.Values).Least * ((double)rows.Size / rows.EntryCount);

    /// <summary>
    /// Whether the graph has hubs, and many nodes of one or two edges. Dividing by the root of the degree then takes
    /// the hubs sooner and leaves more leading rows. It saves a sixth of the steps on arxiv's citations, and would add
    /// as much on Flickr, which has no such fringe.
    /// </summary>
    private static bool HasFringe(SparseRows rows)
    {
        var (fringe, squares) = (0, 0.0);
        for (int node = 0; node < rows.Size; node++)
        {
            fringe += rows.Degree(node) <= 2 ? 1 : 0;
            squares += (double)rows.Degree(node) * rows.Degree(node);
        }

        // The degrees' standard deviation is over their mean.
        return fringe >= LeastLeading * rows.Size && squares * rows.Size > 2.0 * rows.EntryCount * rows.EntryCount;
    }

    /// <summary>
    /// As the region grew, each stripe touches the next, so that threads cannot share a sweep. Taken colour by colour,
    /// they can. The stripes of the leading rows stay where they are, and so does the first, which is longer.
    /// </summary>
    private static int[] Interleaved(SparseRows rows, int[] order, int leading, int leastNodes)
    {
        int[] starts = Stripes.Even(order.Length);
        int first = Array.FindIndex(starts, start => start >= Math.Max(1, leading));
        if (order.Length < leastNodes || first >= starts.Length - 2)
        {
            return order;
        }

        // For each node a bit for its stripe, and for each stripe those of the earlier ones that it touches.
        ushort[] stripeOf = new ushort[order.Length];
        int[] joined = new int[starts.Length - 1 - first];
        for (int stripe = 0; stripe < joined.Length; stripe++)
        {
            foreach (int node in Nodes(stripe))
            {
                stripeOf[node] = (ushort)(1 << stripe);
                foreach (int neighbour in rows.ColumnsOf(node))
                {
                    joined[stripe] |= stripeOf[neighbour];
                }
            }
        }

        int[] interleaved = [.. order];
        int place = first;
        foreach (int stripe in Stripes.ByColour(joined))
        {
            Nodes(stripe).CopyTo(interleaved.AsSpan(starts[place++]));
        }

        return interleaved;

        Span<int> Nodes(int stripe) => order.AsSpan(starts[first + stripe]..starts[first + stripe + 1]);
    }

    /// <summary>
    /// A node that comes before all its neighbours may as well come first of all, which changes no factor. Iteration
    /// solves such leading rows exactly and at little cost, but parting them from their neighbours pays only for many.
    /// </summary>
    private static (int[] Order, int Leading) WithLeadingRun(SparseRows rows, int[] order)
    {
        bool[] follows = new bool[rows.Size];
        List<int> leading = [],
            others = [];
        foreach (int node in order)
        {
            (follows[node] ? others : leading).Add(node);
            foreach (int neighbour in rows.ColumnsOf(node))
            {
                follows[neighbour] = true;
            }
        }

        return leading.Count >= LeastLeading * order.Length ? ([.. leading, .. others], leading.Count) : (order, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(int node, double gain)
    {
        int place = places[node];
        if (place == Taken)
        {
            return;
        }

        double tie = gain + (place == Unseen ? -seniority * (turns += 1.0 / (count + 1)) : heap[place].Tie);
        for (
            place = place == Unseen ? count++ : place;
            place > 0 && heap[(place - 1) / 2].Tie <= tie;
            place = (place - 1) / 2
        )
        {
            Put(place, heap[(place - 1) / 2]);
        }

        Put(place, (tie, node));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Take()
    {
        var (top, last, place) = (heap[0].Node, heap[--count], 0);
        for (int child = 1; child < count; place = child, child = (2 * child) + 1)
        {
            child += child + 1 < count && heap[child + 1].Tie > heap[child].Tie ? 1 : 0;
            if (heap[child].Tie <= last.Tie)
            {
                break;
            }

            Put(place, heap[child]);
        }

        Put(place, last);
        places[top] = Taken;
        return top;
    }

    private void Put(int place, (double Tie, int Node) item) => (heap[place], places[item.Node]) = (item, place);
}
