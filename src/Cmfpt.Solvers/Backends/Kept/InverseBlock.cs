using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The block of Z on a set of nodes, for graphs too large to store Z. Z_kl is the inner product of two forward solves,
/// of e_k and of e_l, and each of those touches only the path from its node to the root of the elimination tree.
/// Here the lanes hold neighbouring nodes of one set, which share most of their paths.
/// </summary>
internal sealed class InverseBlock<TLanes>(FactorStorage factor, CancellationToken cancellation) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private readonly AlignedBuffer<TLanes> work = new(factor.Pattern.Size);
    private readonly bool[] isOnPath = new bool[factor.Pattern.Panels.Length];
    private readonly List<int> panels = [];
    private readonly List<(int FirstPanel, int EndPanel, int EndValue)> groups = [];
    private readonly List<TLanes> columnPaths = [],
        transposedPaths = [];
    private readonly List<(int Left, int Right, int Length)> shared = [];

    private List<TLanes> RowPaths => factor.Pattern.IsSymmetric ? columnPaths : transposedPaths;

    /// <summary>Writes Z on the given steps, which ascend, into one lane of a matrix.</summary>
    public void Fill(ReadOnlySpan<int> steps, DenseLanes<TLanes> block, int lane)
    {
        panels.Clear();
        groups.Clear();
        columnPaths.Clear();
        transposedPaths.Clear();
        for (int first = 0; first < steps.Length; first += TLanes.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            SolveGroup(steps[first..Math.Min(steps.Length, first + TLanes.Count)]);
        }

        for (int rows = 0; rows < groups.Count; rows++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int columns = 0; columns < (block.IsSymmetric ? rows + 1 : groups.Count); columns++)
            {
                FindSharedPath(rows, columns);
                Multiply(rows * TLanes.Count, columns * TLanes.Count, steps.Length, block, lane);
            }
        }
    }

    public void Dispose() => work.Dispose();

    private void SolveGroup(ReadOnlySpan<int> steps)
    {
        int firstPanel = panels.Count;
        foreach (int step in steps)
        {
            for (
                int panel = factor.Pattern.PanelOf[step];
                panel >= 0 && !isOnPath[panel];
                panel = factor.Pattern.ParentOf(panel)
            )
            {
                isOnPath[panel] = true;
                panels.Add(panel);
            }
        }

        Span<int> path = CollectionsMarshal.AsSpan(panels)[firstPanel..];
        path.Sort();
        SolvePath(steps, path, transposed: false, columnPaths);
        if (!factor.Pattern.IsSymmetric)
        {
            SolvePath(steps, path, transposed: true, transposedPaths);
        }

        groups.Add((firstPanel, panels.Count, columnPaths.Count));
    }

    private void SolvePath(ReadOnlySpan<int> steps, ReadOnlySpan<int> path, bool transposed, List<TLanes> values)
    {
        for (int lane = 0; lane < steps.Length; lane++)
        {
            work.Span[steps[lane]] = TLanes.Select(1 << lane, TLanes.All(1), default);
        }

        Substitution<OneLane, TLanes, double>.SolveForward(factor, path, work.Span, transposed);
        foreach (int panel in path)
        {
            Span<TLanes> found = work.Span.Slice(
                factor.Pattern.Panels[panel].First,
                factor.Pattern.Panels[panel].Width
            );
            values.AddRange(found);
            found.Clear();
            isOnPath[panel] = false;
        }
    }

    /// <summary>Lists, from the root down, the runs of stored values that two groups have in common.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSharedPath(int rows, int columns)
    {
        shared.Clear();
        var (leftFirst, left, leftAt) = groups[rows];
        var (rightFirst, right, rightAt) = groups[columns];
        while (left > leftFirst && right > rightFirst)
        {
            int leftPanel = panels[left - 1],
                rightPanel = panels[right - 1];
            int width = factor.Pattern.Panels[Math.Max(leftPanel, rightPanel)].Width;
            (left, leftAt) = leftPanel >= rightPanel ? (left - 1, leftAt - width) : (left, leftAt);
            (right, rightAt) = rightPanel >= leftPanel ? (right - 1, rightAt - width) : (right, rightAt);
            if (leftPanel == rightPanel)
            {
                shared.Add((leftAt, rightAt, width));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int firstRow, int firstColumn, int size, DenseLanes<TLanes> block, int lane)
    {
        ReadOnlySpan<double> rowValues = MemoryMarshal.Cast<TLanes, double>(CollectionsMarshal.AsSpan(RowPaths));
        ReadOnlySpan<TLanes> columnValues = CollectionsMarshal.AsSpan(columnPaths);
        Span<TLanes> sums = stackalloc TLanes[2];
        for (int row = 0; row < TLanes.Count && firstRow + row < size; row += 2)
        {
            TLanes even = default,
                odd = default;
            foreach (var (left, right, length) in CollectionsMarshal.AsSpan(shared))
            {
                for (int k = 0, at = (left * TLanes.Count) + row; k < length; k++, at += TLanes.Count)
                {
                    even = TLanes.MultiplyAdd(TLanes.All(rowValues[at]), columnValues[right + k], even);
                    odd = TLanes.MultiplyAdd(TLanes.All(rowValues[at + 1]), columnValues[right + k], odd);
                }
            }

            (sums[0], sums[1]) = (even, odd);
            ReadOnlySpan<double> entries = MemoryMarshal.Cast<TLanes, double>(sums);
            for (int k = 0; k < entries.Length; k++)
            {
                int i = firstRow + row + (k / TLanes.Count),
                    j = firstColumn + (k % TLanes.Count);
                if (i < size && j < size)
                {
                    block.Set(lane, i, j, entries[k]);
                }
            }
        }
    }
}
