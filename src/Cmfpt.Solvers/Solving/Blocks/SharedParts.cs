using System.Collections.Concurrent;

namespace Cmfpt.Solvers;

/// <summary>
/// Parts that workers share. Each is built when it is first needed, only once, and freed with the rest.
/// </summary>
internal abstract class SharedParts : IDisposable
{
    private readonly ConcurrentQueue<IDisposable> built = [];

    public void Dispose() => built.ToList().ForEach(part => part.Dispose());

    protected Lazy<T> Part<T>(Func<T> build)
        where T : IDisposable => new(() =>
        {
            T part = build();
            built.Enqueue(part);
            return part;
        });
}
