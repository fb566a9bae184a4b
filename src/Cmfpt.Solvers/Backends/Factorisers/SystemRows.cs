namespace Cmfpt.Solvers;

/// <summary>The part of each row that a library wants of a symmetric matrix. The diagonal belongs to both.</summary>
internal enum Triangle
{
    Lower,
    Upper,
}

/// <summary>
/// One system diag(Leaving) − W in compressed sparse rows, in buffers that the next system overwrites. Rows come in
/// elimination order, with ascending columns and every diagonal stored. A symmetric matrix keeps one triangle.
/// </summary>
internal sealed class SystemRows
{
    private const int Fixed = -1;

    private readonly WalkMatrix matrix;
    private readonly int[] order;
    private readonly SparseRows weights;
    private readonly bool keepsLower;
    private readonly bool keepsUpper;
    private readonly int[] rowAtStep;
    private readonly int[] nodeAtRow;

    public SystemRows(WalkMatrix matrix, int[] eliminationOrder, Triangle triangle)
    {
        this.matrix = matrix;
        order = eliminationOrder;
        weights = matrix.Weights.Select(order);
        keepsLower = !matrix.IsSymmetric || triangle == Triangle.Lower;
        keepsUpper = !matrix.IsSymmetric || triangle == Triangle.Upper;
        rowAtStep = new int[matrix.Size];
        nodeAtRow = new int[matrix.Size];
        Starts = new int[matrix.Size + 1];
        Columns = new int[MostEntries(matrix)];
        Values = new double[Columns.Length];
        Escape = new double[matrix.Size];
    }

    public int Size { get; private set; }

    public int EntryCount => Starts[Size];

    public int[] Starts { get; }

    public int[] Columns { get; }

    public double[] Values { get; }

    /// <summary>What is added to each node's diagonal.</summary>
    public double[] Escape { get; }

    /// <summary>The entries of a system in which no node is left out.</summary>
    public static long MostEntries(WalkMatrix matrix) =>
        (long)matrix.Size + (matrix.Weights.EntryCount / (matrix.IsSymmetric ? 2 : 1));

    /// <summary>The memory of one instance.</summary>
    public static double PredictBytes(WalkMatrix matrix) =>
        (12.0 * (matrix.Weights.EntryCount + MostEntries(matrix))) + (24.0 * matrix.Size);

    /// <summary>Whether a row stands for a free node.</summary>
    public bool IsFree(int row) => nodeAtRow[row] != Fixed;

    /// <summary>Turns a value per node into a value per row, zero where the node is fixed.</summary>
    public void Gather(ReadOnlySpan<double> byNode, Span<double> byRow)
    {
        for (int row = 0; row < Size; row++)
        {
            byRow[row] = IsFree(row) ? byNode[nodeAtRow[row]] : 0;
        }
    }

    /// <summary>Turns a value per row into a value per node, zero where the node is fixed.</summary>
    public void Scatter(ReadOnlySpan<double> byRow, Span<double> byNode)
    {
        byNode[..matrix.Size].Clear();
        for (int row = 0; row < Size; row++)
        {
            if (IsFree(row))
            {
                byNode[nodeAtRow[row]] = byRow[row];
            }
        }
    }

    /// <summary>
    /// Assembles the free nodes alone, whose factor has no entry that the whole graph's lacks; or, to keep the pattern
    /// the same for every system, all nodes with explicit zeros in the rows and columns of the fixed ones.
    /// </summary>
    public void Assemble(ReadOnlySpan<bool> isFixed, bool keepsPattern)
    {
        Size = 0;
        for (int step = 0; step < order.Length; step++)
        {
            bool isFree = !isFixed[order[step]];
            rowAtStep[step] = isFree ? Size : Fixed;
            if (isFree || keepsPattern)
            {
                nodeAtRow[Size++] = isFree ? order[step] : Fixed;
            }
        }

        for (int step = 0, row = 0, slot = 0; step < order.Length; step++)
        {
            bool isFree = rowAtStep[step] != Fixed;
            if (!isFree && !keepsPattern)
            {
                continue;
            }

            int below = ~weights.ColumnsOf(step).BinarySearch(step);
            slot = keepsLower ? Append(step, ..below, slot, keepsPattern) : slot;

            // A fixed row keeps its own diagonal where it has one, so that the matrix stays on one scale.
            double leaving = matrix.Leaving[order[step]] + Escape[order[step]];
            Columns[slot] = row;
            Values[slot++] = isFree || leaving > 0 ? leaving : 1;
            slot = keepsUpper ? Append(step, below.., slot, keepsPattern) : slot;
            Starts[++row] = slot;
        }
    }

    private int Append(int step, Range part, int slot, bool keepsPattern)
    {
        ReadOnlySpan<int> neighbours = weights.ColumnsOf(step)[part];
        ReadOnlySpan<double> values = weights.ValuesOf(step)[part];
        bool isFree = rowAtStep[step] != Fixed;
        for (int entry = 0; entry < neighbours.Length; entry++)
        {
            int column = rowAtStep[neighbours[entry]];
            if (keepsPattern || column != Fixed)
            {
                Columns[slot] = keepsPattern ? neighbours[entry] : column;
                Values[slot++] = isFree && column != Fixed ? -values[entry] : 0;
            }
        }

        return slot;
    }
}
