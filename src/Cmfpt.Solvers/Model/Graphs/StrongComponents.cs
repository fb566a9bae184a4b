namespace Cmfpt.Solvers;

/// <summary>
/// Tarjan's strong components, with an explicit stack so that a long path cannot overflow the real one.
/// </summary>
internal static class StrongComponents
{
    /// <summary>Whether there are edges, and every node can reach every other.</summary>
    public static bool IsConnected(SparseRows rows, bool directed = true)
    {
        _ = directed ? Find(rows, out int count) : FindSymmetric(rows, out count);
        return count == 1 && rows.EntryCount > 0;
    }

    /// <summary>Each node's component, numbered from the largest to the smallest.</summary>
    public static int[] BySize(SparseRows rows, bool directed)
    {
        int[] component = directed ? Find(rows, out int count) : FindSymmetric(rows, out count);
        if (count == 1)
        {
            return component;
        }

        long[] rank = new long[count];
        for (int node = 0; node < rows.Size; node++)
        {
            // Among single nodes, one with a self-loop comes before one with none.
            rank[component[node]] += rank[component[node]] == 0 && rows.HasDiagonal(node) ? 3 : 2;
        }

        int[] positions = SparseRows.Positions([.. Enumerable.Range(0, count).OrderByDescending(k => rank[k])], count);
        foreach (ref int found in component.AsSpan())
        {
            found = positions[found];
        }

        return component;
    }

    /// <summary>Each node's component. Edges between components run from higher numbers to lower ones.</summary>
    public static int[] Find(SparseRows rows, out int count)
    {
        int[] component = LargeArrays.Filled(rows.Size, -1),
            visit = LargeArrays.Filled<int>(rows.Size),
            lowest = LargeArrays.Unset<int>(rows.Size),
            nextEntry = LargeArrays.From<int>(rows.Starts, rows.Starts.Length);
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

    /// <summary>The same numbers where every edge runs both ways, by union and find in one sweep of the rows.</summary>
    private static int[] FindSymmetric(SparseRows rows, out int count)
    {
        // A node's parent is never a later node, so the root of a component is its first.
        int[] parent = LargeArrays.Unset<int>(rows.Size);
        var (starts, columns) = (rows.Starts, rows.Columns);
        for (int node = 0; node < parent.Length; node++)
        {
            int root = parent[node] = node;
            for (int entry = starts[node]; entry < starts[node + 1] && columns[entry] < node; entry++)
            {
                int other = columns[entry];
                while (parent[other] != other)
                {
                    other = parent[other] = parent[parent[other]];
                }

                parent[Math.Max(root, other)] = Math.Min(root, other);
                root = Math.Min(root, other);
            }
        }

        count = 0;
        for (int node = 0; node < parent.Length; node++)
        {
            parent[node] = parent[node] == node ? count++ : parent[parent[node]];
        }

        return parent;
    }
}
