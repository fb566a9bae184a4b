namespace Cmfpt.Solvers;

/// <summary>
/// Tarjan's strong components, with an explicit stack so that a long path cannot overflow the real one.
/// </summary>
internal static class StrongComponents
{
    /// <summary>Whether there are edges, and every node can reach every other.</summary>
    public static bool IsConnected(SparseRows rows)
    {
        Find(rows, out int count);
        return count == 1 && rows.EntryCount > 0;
    }

    /// <summary>Each node's component, numbered from the largest to the smallest.</summary>
    public static int[] BySize(SparseRows rows)
    {
        int[] component = Find(rows, out int count);
        long[] rank = new long[count];
        for (int node = 0; node < rows.Size; node++)
        {
            // Among single nodes, one with a self-loop comes before one with none.
            rank[component[node]] += rows.ColumnsOf(node).Contains(node) && rank[component[node]] == 0 ? 3 : 2;
        }

        int[] positions = SparseRows.Positions([.. Enumerable.Range(0, count).OrderByDescending(k => rank[k])], count);
        return Array.ConvertAll(component, found => positions[found]);
    }

    /// <summary>Each node's component. Edges between components run from higher numbers to lower ones.</summary>
    public static int[] Find(SparseRows rows, out int count)
    {
        int[] component = new int[rows.Size],
            visit = new int[rows.Size],
            lowest = new int[rows.Size];
        int[] nextEntry = rows.Starts[..^1];
        Array.Fill(component, -1);
        Stack<int> path = new(),
            open = new();
        int visits = 0;
        count = 0;
        for (int root = 0; root < rows.Size; root++)
        {
            if (visit[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out int node))
            {
                if (nextEntry[node] < rows.Starts[node + 1])
                {
                    int neighbour = rows.Columns[nextEntry[node]];
                    if (visit[neighbour] == 0)
                    {
                        Enter(neighbour);
                        continue;
                    }

                    lowest[node] = component[neighbour] < 0 ? Math.Min(lowest[node], lowest[neighbour]) : lowest[node];
                    nextEntry[node]++;
                }
                else if (lowest[path.Pop()] == visit[node])
                {
                    while (component[node] < 0)
                    {
                        component[open.Pop()] = count;
                    }

                    count++;
                }
            }
        }

        return component;

        void Enter(int node)
        {
            visit[node] = lowest[node] = ++visits;
            path.Push(node);
            open.Push(node);
        }
    }
}
