namespace Cmfpt.Solvers;

/// <summary>A square matrix in compressed sparse rows, each row in ascending order of column.</summary>
internal sealed class SparseRows(int[] starts, int[] columns, double[] values)
{
    /// <summary>The rows that a thread takes at a time. Fewer would not repay starting it.</summary>
    public const int Chunk = 1 << 15;

    public int[] Starts { get; } = starts;

    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public int Size => Starts.Length - 1;

    public int EntryCount => Starts[^1];

    public int Degree(int row) => Starts[row + 1] - Starts[row];

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row], Degree(row));

    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(Starts[row], Degree(row));

    public bool HasDiagonal(int row)
    {
        int entry = Starts[row];
        while (entry < Starts[row + 1] && Columns[entry] < row)
        {
            entry++;
        }

        return entry < Starts[row + 1] && Columns[entry] == row;
    }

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
        int[] positions = LargeArrays.Filled(size, -1);
        for (int position = 0; position < order.Length; position++)
        {
            positions[order[position]] = position;
        }

        return positions;
    }

    public SparseRows Transpose()
    {
        // Counted at [column + 2], the starts stand at [column + 1], and move to their place as the rows fill.
        int[] next = LargeArrays.Filled<int>(Size + 1);
        foreach (int column in Columns)
        {
            if (column + 2 < next.Length)
            {
                next[column + 2]++;
            }
        }

        Accumulate(next);
        var result = new SparseRows(next, LargeArrays.Unset<int>(EntryCount), LargeArrays.Unset<double>(EntryCount));
        for (int row = 0; row < Size; row++)
        {
            for (int entry = Starts[row]; entry < Starts[row + 1]; entry++)
            {
                int slot = next[Columns[entry] + 1]++;
                result.Columns[slot] = row;
                result.Values[slot] = Values[entry];
            }
        }

        return result;
    }

    /// <summary>The rows and columns named in <paramref name="order"/>, renumbered by their position in it.</summary>
    public SparseRows Select(ReadOnlySpan<int> order, bool keepDiagonal = true, int threads = 1)
    {
        // The old rows are read in their own order, so that only the writes are scattered, and nothing waits for those.
        int[] positions = Positions(order, Size),
            newStarts = LargeArrays.Filled<int>(order.Length + 1);
        bool keepsAll = order.Length == Size;
        Workers.Chunks(threads, Size, Chunk, (start, end) =>
        {
            for (int row = start; row < end; row++)
            {
                if (positions[row] >= 0)
                {
                    int kept = 0;
                    for (int entry = Starts[row]; entry < Starts[row + 1]; entry++)
                    {
                        int column = Columns[entry];
                        kept += (keepsAll || positions[column] >= 0) && (keepDiagonal || column != row) ? 1 : 0;
                    }

                    newStarts[positions[row] + 1] = kept;
                }
            }
        });
        SparseRows result = WithCounts(newStarts);
        Workers.Chunks(threads, Size, Chunk, (start, end) => CopyRows(start, end, positions, keepDiagonal, result));
        Workers.Chunks(threads, result.Size, Chunk, result.SortRows);
        return result;
    }

    /// <summary>This matrix plus its transpose: the graph with directions ignored.</summary>
    public SparseRows PlusTranspose()
    {
        SparseRows other = Transpose();
        int[] counts = LargeArrays.Filled<int>(Size + 1);
        for (int row = 0; row < Size; row++)
        {
            counts[row + 1] = AddRow(row, other, null);
        }

        SparseRows result = WithCounts(counts);
        for (int row = 0; row < Size; row++)
        {
            AddRow(row, other, result);
        }

        return result;
    }

    /// <summary>Rows whose entries are still to be set, from their counts at [row + 1].</summary>
    private static SparseRows WithCounts(int[] counts)
    {
        Accumulate(counts);
        return new(counts, LargeArrays.Unset<int>(counts[^1]), LargeArrays.Unset<double>(counts[^1]));
    }

    private void CopyRows(int start, int end, int[] positions, bool keepDiagonal, SparseRows result)
    {
        for (int row = start; row < end; row++)
        {
            if (positions[row] < 0)
            {
                continue;
            }

            for (int entry = Starts[row], slot = result.Starts[positions[row]]; entry < Starts[row + 1]; entry++)
            {
                if (positions[Columns[entry]] is >= 0 and int column && (keepDiagonal || Columns[entry] != row))
                {
                    result.Columns[slot] = column;
                    result.Values[slot++] = Values[entry];
                }
            }
        }
    }

    private void SortRows(int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            RowSort.Sort(Columns, Values, Starts[row], Starts[row + 1]);
        }
    }

    /// <summary>Adds a row of two matrices, into the result if there is one, and counts the sum's entries.</summary>
    private int AddRow(int row, SparseRows other, SparseRows? result)
    {
        int mine = Starts[row],
            theirs = other.Starts[row],
            count = 0;
        for (; mine < Starts[row + 1] || theirs < other.Starts[row + 1]; count++)
        {
            int left = mine < Starts[row + 1] ? Columns[mine] : int.MaxValue;
            int right = theirs < other.Starts[row + 1] ? other.Columns[theirs] : int.MaxValue;
            if (result is not null)
            {
                int slot = result.Starts[row] + count;
                result.Columns[slot] = Math.Min(left, right);
                result.Values[slot] = (left <= right ? Values[mine] : 0) + (right <= left ? other.Values[theirs] : 0);
            }

            mine += left <= right ? 1 : 0;
            theirs += right <= left ? 1 : 0;
        }

        return count;
    }
}
