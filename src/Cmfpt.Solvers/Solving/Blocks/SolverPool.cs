using System.Collections.Concurrent;

namespace Cmfpt.Solvers;

/// <summary>Lends out solvers whose factors are large, never making more of them than fit in memory together.</summary>
internal sealed class SolverPool<TSolver>(int capacity, Func<TSolver> create) : IDisposable
    where TSolver : class, IDisposable
{
    private readonly SemaphoreSlim free = new(capacity);
    private readonly ConcurrentStack<TSolver> idle = new();

    public TResult Use<TResult>(Func<TSolver, TResult> work, CancellationToken cancellation)
    {
        free.Wait(cancellation);
        TSolver? solver = null;
        try
        {
            return work(solver = idle.TryPop(out TSolver? found) ? found : create());
        }
        finally
        {
            if (solver is not null)
            {
                idle.Push(solver);
            }

            free.Release();
        }
    }

    /// <summary>Frees the solvers that are not in use.</summary>
    public void Trim()
    {
        while (idle.TryPop(out TSolver? solver))
        {
            solver.Dispose();
        }
    }

    public void Dispose()
    {
        Trim();
        free.Dispose();
    }
}
