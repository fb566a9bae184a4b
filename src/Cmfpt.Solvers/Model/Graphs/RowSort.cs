using System.Buffers;

namespace Cmfpt.Solvers;

/// <summary>Sorts the entries of one row by column. Entries in the same column keep their order.</summary>
internal static class RowSort
{
    // Most rows are so short that a library sort takes longer to start than insertion takes to finish.
    private const int ShortRow = 32;

    /// <summary>Sorts the entries from start up to end. The values are empty if there are none.</summary>
    public static void Sort(int[] columns, double[] values, int start, int end)
    {
        for (int entry = start + 1; entry < end; entry++)
        {
            int column = columns[entry],
                slot = entry;
            if (column >= columns[entry - 1])
            {
                continue;
            }

            if (end - start > ShortRow)
            {
                SortLong(columns.AsSpan(start..end), values.Length == 0 ? [] : values.AsSpan(start..end));
                return;
            }

            for (; slot > start && columns[slot - 1] > column; slot--)
            {
                columns[slot] = columns[slot - 1];
            }

            columns[slot] = column;
            if (values.Length > 0)
            {
                double value = values[entry];
                for (int moved = entry; moved > slot; moved--)
                {
                    values[moved] = values[moved - 1];
                }

                values[slot] = value;
            }
        }
    }

    private static void SortLong(Span<int> columns, Span<double> values)
    {
        if (values.IsEmpty)
        {
            columns.Sort();
            return;
        }

        long[] rented = ArrayPool<long>.Shared.Rent(columns.Length);
        Span<long> keys = rented.AsSpan(0, columns.Length);
        for (int entry = 0; entry < keys.Length; entry++)
        {
            keys[entry] = ((long)columns[entry] << 32) | (uint)entry;
        }

        // Each key, once used, holds the bits of its value until all have been fetched.
        keys.Sort();
        for (int entry = 0; entry < keys.Length; entry++)
        {
            columns[entry] = (int)(keys[entry] >> 32);
            keys[entry] = BitConverter.DoubleToInt64Bits(values[(int)keys[entry]]);
        }

        for (int entry = 0; entry < keys.Length; entry++)
        {
            values[entry] = BitConverter.Int64BitsToDouble(keys[entry]);
        }

        ArrayPool<long>.Shared.Return(rented);
    }
}
