namespace Cmfpt.Solvers;

/// <summary>A square matrix in compressed sparse rows, each row in ascending order of column.</summary>
internal sealed class SparseRows(int[] starts, int[] columns, double[] values)
{
    public int[] Starts { get; } = starts;

    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public int Size => Starts.Length - 1;

    public int EntryCount => Starts[^1];

    public int Degree(int row) => Starts[row + 1] - Starts[row];

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row], Degree(row));

    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(Starts[row], Degree(row));

    /// <summary>Turns counts held at [row + 1] into row starts.</summary>
    public static void Accumulate(Span<int> counts)
    {
        for (int row = 1; row < counts.Length; row++)
        {
            counts[row] += counts[row - 1];
        }
    }

    /// <summary>For each old index, its position in <paramref name="order"/>, or −1.</summary>
    public static int[] Positions(ReadOnlySpan<int> order, int size)
    {
        int[] positions = new int[size];
        Array.Fill(positions, -1);
        for (int position = 0; position < order.Length; position++)
        {
            positions[order[position]] = position;
        }

        return positions;
    }

    public SparseRows Transpose()
    {
        int[] newStarts = new int[Size + 1];
        foreach (int column in Columns)
        {
            newStarts[column + 1]++;
        }

        Accumulate(newStarts);
        int[] next = newStarts[..^1];
        var result = new SparseRows(newStarts, new int[EntryCount], new double[EntryCount]);
        for (int row = 0; row < Size; row++)
        {
            for (int entry = Starts[row]; entry < Starts[row + 1]; entry++)
            {
                int slot = next[Columns[entry]]++;
                result.Columns[slot] = row;
                result.Values[slot] = Values[entry];
            }
        }

        return result;
    }

    /// <summary>The rows and columns named in <paramref name="order"/>, renumbered by their position in it.</summary>
    public SparseRows Select(ReadOnlySpan<int> order, bool keepDiagonal = true)
    {
        int[] positions = Positions(order, Size);
        int[] newStarts = new int[order.Length + 1];
        for (int row = 0; row < order.Length; row++)
        {
            foreach (int column in ColumnsOf(order[row]))
            {
                newStarts[row + 1] += IsKept(row, positions[column]) ? 1 : 0;
            }
        }

        Accumulate(newStarts);
        var result = new SparseRows(newStarts, new int[newStarts[^1]], new double[newStarts[^1]]);
        for (int row = 0, slot = 0; row < order.Length; row++)
        {
            for (int entry = Starts[order[row]]; entry < Starts[order[row] + 1]; entry++)
            {
                if (IsKept(row, positions[Columns[entry]]))
                {
                    result.Columns[slot] = positions[Columns[entry]];
                    result.Values[slot++] = Values[entry];
                }
            }

            Array.Sort(result.Columns, result.Values, newStarts[row], slot - newStarts[row]);
        }

        return result;

        bool IsKept(int row, int column) => column >= 0 && (keepDiagonal || column != row);
    }

    /// <summary>This matrix plus its transpose: the graph with directions ignored.</summary>
    public SparseRows PlusTranspose()
    {
        SparseRows other = Transpose();
        int[] newStarts = new int[Size + 1];
        var newColumns = new List<int>(EntryCount);
        var newValues = new List<double>(EntryCount);
        for (int row = 0; row < Size; row++)
        {
            int mine = Starts[row],
                theirs = other.Starts[row];
            while (mine < Starts[row + 1] || theirs < other.Starts[row + 1])
            {
                int left = mine < Starts[row + 1] ? Columns[mine] : int.MaxValue;
                int right = theirs < other.Starts[row + 1] ? other.Columns[theirs] : int.MaxValue;
                newColumns.Add(Math.Min(left, right));
                newValues.Add((left <= right ? Values[mine++] : 0) + (right <= left ? other.Values[theirs++] : 0));
            }

            newStarts[row + 1] = newColumns.Count;
        }

        return new SparseRows(newStarts, [.. newColumns], [.. newValues]);
    }
}
