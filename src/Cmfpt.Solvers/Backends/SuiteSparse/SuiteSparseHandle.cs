namespace Cmfpt.Solvers;

/// <summary>One solver of the shim: a pattern, its analysis and its latest factor.</summary>
internal sealed unsafe class SuiteSparseHandle : CountedHandle
{
    private const int Ok = 0,
        BadPivot = 1,
        NoMemory = 2;

    private readonly SuiteSparseLibrary library;
    private readonly string name;
    private int size;
    private int entryCount;

    private SuiteSparseHandle(nint solver, SuiteSparseLibrary library, bool isSymmetric)
        : base(solver) => (this.library, name) = (library, isSymmetric ? "CHOLMOD" : "UMFPACK");

    public static SuiteSparseHandle Create(SuiteSparseLibrary library, bool isSymmetric) =>
        library.Create(isSymmetric ? 1 : 0) is not 0 and nint solver
            ? new(solver, library, isSymmetric)
            : throw new SolverFailedException("There is no memory to start SuiteSparse.");

    public void Analyse(SystemRows rows)
    {
        using Lease lease = Hold();
        using BlasThreads.Scope scope = library.Threads.Confine();
        (size, entryCount) = (0, 0);
        fixed (
            int* starts = rows.Starts,
                columns = rows.Columns
        )
        {
            Check(library.Analyse(handle, rows.Size, starts, columns), "analysis");
        }

        (size, entryCount) = (rows.Size, rows.EntryCount);
    }

    /// <summary>Factorises values on the pattern last analysed. False if a pivot failed.</summary>
    public bool Factorise(ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, entryCount);
        using Lease lease = Hold();
        using BlasThreads.Scope scope = library.Threads.Confine();
        fixed (double* first = values)
        {
            int status = library.Factorise(handle, first);
            Check(status == BadPivot ? Ok : status, "factorisation");
            return status == Ok;
        }
    }

    public void Solve(ReadOnlySpan<double> right, Span<double> solution)
    {
        using Lease lease = Hold();
        using BlasThreads.Scope scope = library.Threads.Confine();
        fixed (
            double* input = right[..size],
                output = solution[..size]
        )
        {
            // A NaN pivot can first show here, as a warning. The solution is then NaN, which the caller looks for.
            int status = library.Solve(handle, input, output);
            Check(status == BadPivot ? Ok : status, "solve");
        }
    }

    protected override void Free() => library.Destroy(handle);

    private void Check(int status, string step)
    {
        if (status != Ok)
        {
            throw new SolverFailedException(
                status == NoMemory
                    ? $"{name} ran out of memory in its {step}. Use fewer threads, or the solver auto."
                    : Wording.Text($"{name} failed in its {step}, with status {status}. Use the solver auto.")
            );
        }
    }
}
