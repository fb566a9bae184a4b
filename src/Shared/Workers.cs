using System.Runtime.ExceptionServices;

namespace Cmfpt;

/// <summary>Runs numbered units of work on a fixed set of threads, the caller's among them.</summary>
internal static class Workers
{
    /// <summary>
    /// Calls work(start, end) for consecutive ranges of so many items. The ranges do not depend on the workers.
    /// </summary>
    public static void Chunks(int workers, int items, int chunk, Action<int, int> work) =>
        Run(
            workers,
            (items + (chunk - 1L)) / chunk,
            (_, unit) => work((int)(unit * chunk), (int)Math.Min(items, (unit + 1) * chunk))
        );

    /// <summary>
    /// Calls work(worker, unit) for every unit, starting them in order. Rethrows the first exception.
    /// </summary>
    public static void Run(int workers, long units, Action<int, long> work)
    {
        long next = -1;
        ExceptionDispatchInfo? failure = null;
        Thread[] threads =
        [
            .. Enumerable
                .Range(1, (int)Math.Max(0, Math.Min(workers, units) - 1))
                .Select(worker => new Thread(() => Loop(worker)) { IsBackground = true, Name = "Cmfpt worker" }),
        ];
        Array.ForEach(threads, thread => thread.Start());
        Loop(0);
        Array.ForEach(threads, thread => thread.Join());
        failure?.Throw();

        void Loop(int worker)
        {
            try
            {
                for (
                    long unit;
                    Volatile.Read(ref failure) is null && (unit = Interlocked.Increment(ref next)) < units;

                )
                {
                    work(worker, unit);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }
    }
}
