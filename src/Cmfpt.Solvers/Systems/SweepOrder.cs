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

    private const double LeastLeading = 0.2;

    // A binary heap with the largest tie on top, and each node's place in it.
    private readonly (double Tie, int Node)[] heap;
    private readonly int[] places;
    private int count;

    private SweepOrder(int size)
    {
        (heap, places) = (new (double, int)[size], new int[size]);
        Array.Fill(places, Unseen);
    }

    /// <summary>The graph's node at each position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Of(Graph graph)
    {
        SparseRows rows = graph.IsDirected ? graph.Rows.PlusTranspose() : graph.Rows;
        var frontier = new SweepOrder(rows.Size);
        int[] order = new int[rows.Size];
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
                frontier.Raise(rows.Columns[entry], rows.Values[entry] / rows.Degree(rows.Columns[entry]));
            }
        }

        return graph.IsDirected ? order : WithLeadingRun(rows, order);
    }

    /// <summary>
    /// A node that comes before all its neighbours may as well come first of all, which changes no factor. Iteration
    /// solves such leading rows exactly and at little cost, but parting them from their neighbours pays only for many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] WithLeadingRun(SparseRows rows, int[] order)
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

        return leading.Count >= LeastLeading * order.Length ? [.. leading, .. others] : order;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(int node, double gain)
    {
        int place = places[node];
        if (place == Taken)
        {
            return;
        }

        double tie = gain + (place == Unseen ? 0 : heap[place].Tie);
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
