using System.Buffers;

namespace Cmfpt.Runner;

/// <summary>
/// Writes many rows of text in their order. In each round the threads format some chunks of rows while one of them
/// writes those of the round before, so the memory does not grow with the rows.
/// </summary>
internal static class RowWriter
{
    // A chunk takes about half a millisecond, so that a round repays the start of its threads. Beyond a few threads,
    // the one that writes sets the pace.
    private const int CellsPerChunk = 1 << 14,
        ChunksPerThread = 16,
        MostThreads = 8,
        BytesPerCell = 20;

    /// <param name="stream">Takes the bytes.</param>
    /// <param name="rows">Read on the caller's thread.</param>
    /// <param name="cells">About how many numbers are in a row.</param>
    /// <param name="format">Adds the text of some rows to a buffer, on any thread.</param>
    /// <param name="threads">How many may work, which is asked before each round.</param>
    /// <param name="cancellation">Stops the writing.</param>
    public static void Write<T>(
        Stream stream,
        IEnumerable<T> rows,
        int cells,
        Action<T[], IBufferWriter<byte>> format,
        Func<int> threads,
        CancellationToken cancellation
    )
    {
        using IEnumerator<T[]> next = rows.Chunk(Math.Max(1, CellsPerChunk / Math.Max(1, cells))).GetEnumerator();
        List<T[]> chunks = [];
        List<ArrayBufferWriter<byte>> filling = [],
            full = [];
        int waiting = 0;
        do
        {
            int workers = Math.Clamp(threads(), 1, MostThreads);
            chunks.Clear();
            while (chunks.Count < (workers == 1 ? 1 : workers * ChunksPerThread) && next.MoveNext())
            {
                chunks.Add(next.Current);
                if (filling.Count < chunks.Count)
                {
                    filling.Add(new(1 + (BytesPerCell * cells * next.Current.Length)));
                }
            }

            Workers.Run(chunks.Count > 1 ? workers : 1, 1 + chunks.Count, (_, unit) =>
            {
                cancellation.ThrowIfCancellationRequested();
                for (int chunk = 0; unit == 0 && chunk < waiting; chunk++)
                {
                    stream.Write(full[chunk].WrittenSpan);
                    full[chunk].ResetWrittenCount();
                }

                if (unit > 0)
                {
                    format(chunks[(int)unit - 1], filling[(int)unit - 1]);
                }
            });
            (filling, full, waiting) = (full, filling, chunks.Count);
        } while (waiting > 0);
    }
}
