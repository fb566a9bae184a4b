namespace Cmfpt.Formats;

/// <summary>Fills blocks of rows on a thread of its own, a few ahead of the one that is in use.</summary>
internal sealed class ReadAhead : IDisposable
{
    private readonly RowBlock[] ring = [new(), new(), new(), new()];
    private readonly SemaphoreSlim free,
        filled = new(0);
    private readonly Thread thread;
    private volatile bool isStopped;
    private int taken = -1;

    /// <param name="fill">Fills the next block. It must not throw, and is not called after the last.</param>
    public ReadAhead(Action<RowBlock> fill)
    {
        free = new(ring.Length - 1);
        thread = new(() => Loop(fill)) { IsBackground = true, Name = "Cmfpt reader" };
        thread.Start();
    }

    /// <summary>The next block, which is valid until this is called again.</summary>
    public RowBlock Next()
    {
        free.Release();
        filled.Wait();
        return ring[taken = (taken + 1) % ring.Length];
    }

    public void Dispose()
    {
        isStopped = true;
        free.Release();
        thread.Join();
        free.Dispose();
        filled.Dispose();
    }

    private void Loop(Action<RowBlock> fill)
    {
        for (int next = 0; free.Wait(Timeout.Infinite) && !isStopped; next = (next + 1) % ring.Length)
        {
            fill(ring[next]);
            filled.Release();
            if (ring[next].IsLast)
            {
                return;
            }
        }
    }
}
