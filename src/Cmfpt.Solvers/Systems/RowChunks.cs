using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>Works on the rows from start up to end, given the values of all rows.</summary>
internal delegate void RowPass(int start, int end, ReadOnlySpan<double> values);

/// <summary>The same, adding to sums of its own that start at zero.</summary>
internal delegate void RowSum(int start, int end, ReadOnlySpan<double> values, Span<double> sums);

/// <summary>
/// Shares a pass over some rows among threads. The chunks depend on the rows alone, so sums have the same bits on any
/// number of threads. Few rows are one chunk, and start no thread.
/// </summary>
internal readonly unsafe record struct RowChunks(int Rows, int Threads)
{
    // A chunk of a block takes about a millisecond, which is ten times the start of a thread.
    private const int LeastRows = 1 << 16,
        MostChunks = 32;

    /// <summary>The threads that are worth starting for work on so many rows.</summary>
    public int Useful => Rows > LeastRows ? Threads : 1;

    private int Size => Math.Max(LeastRows, (Rows / MostChunks) + 1);

    public void Each(Action<int, int> pass)
    {
        if (Rows <= Size)
        {
            pass(0, Rows);
        }
        else
        {
            Workers.Chunks(Threads, Rows, Size, pass);
        }
    }

    public void Each(ReadOnlySpan<double> values, RowPass pass)
    {
        fixed (double* pinned = values)
        {
            var (first, length) = ((nint)pinned, values.Length);
            Each((start, end) => pass(start, end, new((double*)first, length)));
        }
    }

    /// <summary>Sets the sums to those of the chunks, added in order.</summary>
    public void Sum(ReadOnlySpan<double> values, Span<double> sums, RowSum add)
    {
        // Each chunk's sums start on a cache line of their own.
        var (size, length) = (Size, sums.Length);
        int chunks = ((Rows - 1) / size) + 1,
            stride = (length + 7) & ~7;
        var parts = (double*)NativeMemory.AlignedAlloc((nuint)(chunks * stride) * sizeof(double), Cache.Line);
        try
        {
            new Span<double>(parts, chunks * stride).Clear();
            Each(values, (start, end, all) => add(start, end, all, new(parts + (start / size * stride), length)));
            new Span<double>(parts, length).CopyTo(sums);
            for (int chunk = 1; chunk < chunks; chunk++)
            {
                for (int k = 0; k < length; k++)
                {
                    sums[k] += parts[(chunk * stride) + k];
                }
            }
        }
        finally
        {
            NativeMemory.AlignedFree(parts);
        }
    }
}
