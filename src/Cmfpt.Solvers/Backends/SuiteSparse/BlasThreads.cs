namespace Cmfpt.Solvers;

/// <summary>
/// Keeps the BLAS and OpenMP runtimes under SuiteSparse on the calling thread. Each of our workers has a core already,
/// and a threaded sum would round differently from one machine to the next.
/// </summary>
internal sealed unsafe class BlasThreads
{
    private readonly Setting levels;
    private readonly Setting threads;

    public BlasThreads(LoadedLibrary library)
    {
        // These hold for the whole process: the libraries have no setting per thread.
        foreach (string name in (string[])["openblas_set_num_threads", "flexiblas_set_num_threads"])
        {
            if (library.Optional(name) is not 0 and nint setThreads)
            {
                ((delegate* unmanaged[Cdecl]<int, void>)setThreads)(1);
            }
        }

        levels = new(library, "max_active_levels", "max_active_levels");
        threads = new(library, "max_threads", "num_threads");
    }

    /// <summary>
    /// Turns OpenMP off on this thread until the result is disposed. CHOLMOD asks for four threads by number, which
    /// only a limit of zero active levels overrides. An OpenMP build of a BLAS reads the thread count instead.
    /// </summary>
    public Scope Confine() => new(this, levels.Exchange(0), threads.Exchange(1));

    public readonly ref struct Scope(BlasThreads owner, int levels, int threads)
    {
        public void Dispose()
        {
            owner.threads.Exchange(threads);
            owner.levels.Exchange(levels);
        }
    }

    private sealed class Setting(LoadedLibrary library, string getter, string setter)
    {
        private readonly nint get = library.Optional("omp_get_" + getter);
        private readonly nint set = library.Optional("omp_set_" + setter);

        public int Exchange(int value)
        {
            if (get == 0 || set == 0)
            {
                return value;
            }

            int previous = ((delegate* unmanaged[Cdecl]<int>)get)();
            ((delegate* unmanaged[Cdecl]<int, void>)set)(value);
            return previous;
        }
    }
}
