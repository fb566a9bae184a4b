namespace Cmfpt.Solvers;

/// <summary>
/// Decides infinite times on the graph, for all lanes at once: a time is infinite where the walker can get, avoiding the
/// target, to a node from which the target cannot be reached. One instance serves one thread.
/// </summary>
internal sealed class Reachability(WalkMatrix matrix)
{
    private readonly Queue<int> changed = new();
    private readonly bool[] isQueued = new bool[matrix.Size];

    /// <summary>
    /// For each node, the lanes in which its hitting time, or on the target its return time, is infinite.
    /// </summary>
    public ushort[] IsInfinite { get; } = new ushort[matrix.Size];

    /// <param name="isTarget">For each node, the lanes in which every walk ends there.</param>
    /// <param name="lanes">The lanes in use.</param>
    /// <param name="absorption">Positive where a walk may end, as [node][lane]; or empty.</param>
    public void Find(ReadOnlySpan<ushort> isTarget, int lanes, ReadOnlySpan<double> absorption = default)
    {
        Span<ushort> marks = IsInfinite;
        isTarget.CopyTo(marks);
        for (int at = 0; at < absorption.Length; at++)
        {
            marks[at / Block.Lanes] |= (ushort)(absorption[at] > 0 ? 1 << (at % Block.Lanes) : 0);
        }

        SpreadBackwards(marks, stopAt: []);
        for (int node = 0; node < matrix.Size; node++)
        {
            // A dead end never jumps anywhere, so it does not return either.
            marks[node] = (ushort)(matrix.Strength[node] == 0 ? lanes : ~marks[node] & lanes);
        }

        SpreadBackwards(marks, stopAt: isTarget);
    }

    /// <summary>Sets, for each node, the lanes in which it is a target or has a path to one.</summary>
    public void FindPaths(ReadOnlySpan<ushort> isTarget, Span<ushort> hasPath)
    {
        isTarget.CopyTo(hasPath);
        SpreadBackwards(hasPath, stopAt: []);
    }

    /// <summary>
    /// Passes each mark to every node with an edge to a marked one. Stopping nodes take marks but pass none on.
    /// </summary>
    private void SpreadBackwards(Span<ushort> marks, ReadOnlySpan<ushort> stopAt)
    {
        for (int node = 0; node < matrix.Size; node++)
        {
            Enqueue(node);
        }

        while (changed.TryDequeue(out int node))
        {
            isQueued[node] = false;
            int passed = marks[node] & ~(stopAt.IsEmpty ? 0 : stopAt[node]);
            foreach (int source in passed == 0 ? [] : matrix.Transposed.ColumnsOf(node))
            {
                if ((passed & ~marks[source]) != 0)
                {
                    marks[source] |= (ushort)passed;
                    Enqueue(source);
                }
            }
        }
    }

    private void Enqueue(int node)
    {
        if (!isQueued[node])
        {
            isQueued[node] = true;
            changed.Enqueue(node);
        }
    }
}
