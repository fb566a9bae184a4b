namespace Cmfpt.Solvers;

/// <summary>A run of columns of the factor that share their rows, stored as one dense block, row by row.</summary>
/// <param name="First">Its first column.</param>
/// <param name="Width">Its number of columns.</param>
/// <param name="Height">Its number of rows, the first <paramref name="Width"/> of which are its own columns.</param>
/// <param name="Rows">Where its rows start in <see cref="FactorPattern.Rows"/>.</param>
/// <param name="Values">Where its block starts in a factor.</param>
internal readonly record struct Panel(int First, int Width, int Height, int Rows, long Values);

/// <summary>
/// Rows <paramref name="Start"/> to <paramref name="End"/> − 1 of an earlier panel are columns of a later one.
/// </summary>
internal readonly record struct PanelUpdate(int Source, int Start, int End);

/// <summary>
/// The symbolic factorisation of the whole graph. Fixing nodes only zeroes entries, so it serves every target set.
/// Rows and columns are numbered by elimination step. Shared by all workers.
/// </summary>
internal sealed class FactorPattern
{
    /// <summary>The widest panel: what an update reads repeatedly then fits the first-level cache.</summary>
    public const int MaxWidth = 16;

    public FactorPattern(WalkMatrix matrix, Elimination elimination)
    {
        Order = elimination.Order;
        StepOf = SparseRows.Positions(Order, matrix.Size);
        IsSymmetric = matrix.IsSymmetric;
        Outgoing = matrix.Weights.Select(Order);
        Incoming = IsSymmetric ? Outgoing : Outgoing.Transpose();
        Quitting = matrix.HasHorizon ? Array.ConvertAll(Order, row => matrix.Quitting[row]) : [];
        Panels = [.. FindPanels(elimination)];
        PanelOf = new int[matrix.Size];
        for (int index = 0; index < Panels.Length; index++)
        {
            PanelOf.AsSpan(Panels[index].First, Panels[index].Width).Fill(index);
        }

        Rows = new int[Panels[^1].Rows + Panels[^1].Height];
        FindRows();
        UpdateStarts = new int[Panels.Length + 1];
        ForEachUpdate((target, _) => UpdateStarts[target + 1]++);
        SparseRows.Accumulate(UpdateStarts);
        Updates = new PanelUpdate[UpdateStarts[^1]];
        int[] next = UpdateStarts[..^1];
        ForEachUpdate((target, update) => Updates[next[target]++] = update);
        Runs = new(FindRuns);
    }

    public int Size => Order.Length;

    public bool IsSymmetric { get; }

    /// <summary>The matrix row at each step.</summary>
    public int[] Order { get; }

    /// <summary>The step of each matrix row.</summary>
    public int[] StepOf { get; }

    public SparseRows Outgoing { get; }

    public SparseRows Incoming { get; }

    /// <summary>Each step's weight to the sink of a horizon. Empty for none.</summary>
    public double[] Quitting { get; }

    public Panel[] Panels { get; }

    public int[] PanelOf { get; }

    public int[] Rows { get; }

    /// <summary>The updates into each panel, which start at <see cref="UpdateStarts"/>.</summary>
    public PanelUpdate[] Updates { get; }

    public int[] UpdateStarts { get; }

    /// <summary>
    /// The panels in runs for threads to take in turn: first the small subtrees, which need nothing of each other, and
    /// then the panels above them one by one.
    /// </summary>
    public Lazy<(int First, int End)[]> Runs { get; }

    /// <summary>The values stored for one triangular factor.</summary>
    public long ValueCount => End(Panels[^1]);

    /// <summary>The bytes of a pattern and of the values of one lane, without building either.</summary>
    public static (double Pattern, double PerLane) PredictBytes(WalkMatrix matrix, Elimination elimination)
    {
        double rows = 0,
            values = 0;
        foreach (Panel panel in FindPanels(elimination))
        {
            (rows, values) = (rows + panel.Height, End(panel));
        }

        int triangles = matrix.IsSymmetric ? 1 : 2;
        return (
            (8 * rows) + (12.0 * triangles * matrix.Weights.EntryCount),
            8 * ((triangles * values) + (2.0 * matrix.Size))
        );
    }

    /// <summary>The next panel up the tree, or −1.</summary>
    public int ParentOf(int index) =>
        Panels[index] is var panel && panel.Height > panel.Width ? PanelOf[Rows[panel.Rows + panel.Width]] : -1;

    private static long End(Panel panel) => panel.Values + ((long)panel.Width * panel.Height);

    private static IEnumerable<Panel> FindPanels(Elimination elimination)
    {
        int[] counts = elimination.ColumnCounts;
        Panel panel = default;
        for (int first = 0; first < counts.Length; first += panel.Width)
        {
            int last = first;
            while (
                last + 1 - first < MaxWidth
                && elimination.Parent[last] == last + 1
                && counts[last + 1] == counts[last] - 1
            )
            {
                last++;
            }

            yield return panel = new(first, last + 1 - first, counts[first], panel.Rows + panel.Height, End(panel));
        }
    }

    private (int First, int End)[] FindRuns()
    {
        // In postorder a subtree is the run that ends in its root.
        int[] firsts = [.. Enumerable.Range(0, Panels.Length)];
        List<(int First, int End)> subtrees = [],
            above = [];
        for (int index = 0; index < Panels.Length; index++)
        {
            if (ParentOf(index) is >= 0 and int parent)
            {
                firsts[parent] = Math.Min(firsts[parent], firsts[index]);
            }
        }

        for (int index = Panels.Length - 1; index >= 0; index--)
        {
            bool isSmall = End(Panels[index]) - Panels[firsts[index]].Values <= Math.Max(ValueCount / 64, 1 << 16);
            (isSmall ? subtrees : above).Add((isSmall ? firsts[index] : index, index + 1));
            index = isSmall ? firsts[index] : index;
        }

        return [.. subtrees, .. Enumerable.Reverse(above)];
    }

    /// <summary>
    /// A panel's rows are its columns, their later neighbours, and the rows that its children hand up.
    /// </summary>
    private void FindRows()
    {
        int[] seenIn = new int[Size],
            firstChild = new int[Panels.Length],
            nextSibling = new int[Panels.Length];
        Array.Fill(seenIn, -1);
        Array.Fill(firstChild, -1);
        for (int index = 0; index < Panels.Length; index++)
        {
            Panel panel = Panels[index];
            int found = panel.Rows;
            for (int column = panel.First; column < panel.First + panel.Width; column++)
            {
                Add([column]);
                Add(Outgoing.ColumnsOf(column));
                Add(IsSymmetric ? [] : Incoming.ColumnsOf(column));
            }

            for (int child = firstChild[index]; child >= 0; child = nextSibling[child])
            {
                Add(Rows.AsSpan(Panels[child].Rows, Panels[child].Height));
            }

            // The kernels index by these rows without checks.
            Block.Require(found - panel.Rows, panel.Height);
            Array.Sort(Rows, panel.Rows, panel.Height);
            if (ParentOf(index) is >= 0 and int parent)
            {
                (nextSibling[index], firstChild[parent]) = (firstChild[parent], index);
            }

            void Add(ReadOnlySpan<int> rows)
            {
                foreach (int row in rows)
                {
                    if (row >= panel.First && seenIn[row] != index)
                    {
                        (seenIn[row], Rows[found++]) = (index, row);
                    }
                }
            }
        }
    }

    private void ForEachUpdate(Action<int, PanelUpdate> visit)
    {
        for (int source = 0; source < Panels.Length; source++)
        {
            ReadOnlySpan<int> rows = Rows.AsSpan(Panels[source].Rows, Panels[source].Height);
            for (int start = Panels[source].Width, end = start; start < rows.Length; start = end)
            {
                int target = PanelOf[rows[start]];
                while (end < rows.Length && PanelOf[rows[end]] == target)
                {
                    end++;
                }

                visit(target, new(source, start, end));
            }
        }
    }
}
