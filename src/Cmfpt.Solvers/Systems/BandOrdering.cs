namespace Cmfpt.Solvers;

/// <summary>Reverse Cuthill–McKee: numbers neighbours close together, so that a sweep finds them in cache.</summary>
internal static class BandOrdering
{
    /// <summary>The graph's node at each position.</summary>
    public static int[] Of(Graph graph)
    {
        SparseRows rows = graph.IsDirected ? graph.Rows.PlusTranspose() : graph.Rows;
        int[] order = new int[rows.Size],
            visit = new int[rows.Size];
        long[] keys = new long[rows.Size];
        for (int root = 0, done = 0; root < rows.Size; root++)
        {
            if (visit[root] == 0)
            {
                // The last node reached is far from the start, and a search from there has narrow levels.
                int end = Search(root, done, pass: 1);
                Search(order[end - 1], done, pass: 2);
                done = Search(order[end - 1], done, pass: 3);
            }
        }

        Array.Reverse(order);
        return order;

        int Search(int root, int head, int pass)
        {
            int tail = head;
            (order[tail++], visit[root]) = (root, pass);
            for (; head < tail; head++)
            {
                int found = 0;
                foreach (int neighbour in rows.ColumnsOf(order[head]))
                {
                    if (visit[neighbour] != pass)
                    {
                        visit[neighbour] = pass;
                        keys[found++] = ((long)rows.Degree(neighbour) << 32) | (uint)neighbour;
                    }
                }

                Array.Sort(keys, 0, found);
                for (int k = 0; k < found; k++)
                {
                    order[tail++] = (int)keys[k];
                }
            }

            return tail;
        }
    }
}
