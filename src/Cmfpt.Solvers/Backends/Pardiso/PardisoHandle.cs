using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>
/// One PARDISO solver for one pattern. Its handle and every array that MKL sees lie in one native block: they must not
/// move between phases, and MKL rounds repeatably only on arrays that are aligned alike.
/// </summary>
internal sealed unsafe class PardisoHandle : CountedHandle
{
    private const int Slots = 64,
        Alignment = 64;
    private const long PositiveDefinite = 2,
        General = 11;
    private const long ZeroPivot = -4;

    private readonly MklLibrary library;
    private readonly long matrixType;
    private readonly int size;
    private readonly int entryCount;
    private readonly nint* state;
    private readonly long* settings;
    private readonly long* starts;
    private readonly long* columns;
    private readonly long* order;
    private readonly double* values;
    private readonly double* right;
    private readonly double* solution;

    private PardisoHandle(MklLibrary library, SystemRows rows, bool isSymmetric)
        : base(AllocateZeroed(rows))
    {
        this.library = library;
        (matrixType, size, entryCount) = (isSymmetric ? PositiveDefinite : General, rows.Size, rows.EntryCount);
        state = (nint*)handle;
        settings = (long*)handle + Slots;
        starts = settings + Slots;
        order = starts + Padded(size + 1);
        columns = order + Padded(size);
        values = (double*)(columns + Padded(entryCount));
        right = values + Padded(entryCount);
        solution = right + Padded(size);
    }

    private enum Phase : long
    {
        Release = -1,
        Analysis = 11,
        Factorisation = 22,
        Solve = 33,
    }

    /// <summary>Analyses the pattern of <paramref name="rows"/>, which if symmetric hold the upper triangle.</summary>
    public static PardisoHandle Analyse(MklLibrary library, SystemRows rows, bool isSymmetric)
    {
        var solver = new PardisoHandle(library, rows, isSymmetric);
        try
        {
            solver.Analyse(rows);
            return solver;
        }
        catch
        {
            solver.Dispose();
            throw;
        }
    }

    /// <summary>Factorises values on the analysed pattern. False if a pivot failed or was perturbed.</summary>
    public bool Factorise(ReadOnlySpan<double> entries)
    {
        using Lease lease = Hold();
        entries[..entryCount].CopyTo(new(values, entryCount));
        long error = Run(Phase.Factorisation);
        Check(error == ZeroPivot ? 0 : error, "factorisation");
        return error == 0 && settings[Iparm.PerturbedPivots] == 0;
    }

    public void Solve(ReadOnlySpan<double> input, Span<double> output)
    {
        using Lease lease = Hold();
        input[..size].CopyTo(new(right, size));
        long error = Run(Phase.Solve);
        Check(error == ZeroPivot ? 0 : error, "solve");

        // A spoiled factor can first show here. NaN tells the caller so.
        var result = new Span<double>(solution, size);
        if (error != 0)
        {
            result.Fill(double.NaN);
        }

        result.CopyTo(output);
    }

    protected override void Free()
    {
        // An analysis that failed can hold memory too.
        if (new Span<nint>(state, Slots).ContainsAnyExcept(0))
        {
            _ = Run(Phase.Release);
        }

        NativeMemory.AlignedFree((void*)handle);
    }

    private static long Padded(long count) => (count + 7) & ~7L;

    private static nint AllocateZeroed(SystemRows rows)
    {
        nuint bytes = checked((nuint)(8 * ((2 * Slots) + (4 * Padded(rows.Size + 1)) + (2 * Padded(rows.EntryCount)))));
        void* block = NativeMemory.AlignedAlloc(bytes, Alignment);
        NativeMemory.Clear(block, bytes);
        return (nint)block;
    }

    private static void Check(long error, string step)
    {
        string? cause = error switch
        {
            0 => null,
            -1 => "it found its input inconsistent",
            -2 or -9 => "it ran out of memory",
            -3 or -6 => "it could not reorder the matrix",
            -8 => "a 32-bit integer overflowed",
            -12 => "the library is a 32-bit one",
            _ => "see that code in Intel's reference",
        };
        if (cause is not null)
        {
            throw new SolverFailedException(
                Wording.Text($"PARDISO failed in its {step} with error {error}: {cause}. Use the solver auto.")
            );
        }
    }

    private void Analyse(SystemRows rows)
    {
        using Lease lease = Hold();
        for (int row = 0; row < size; row++)
        {
            // The rows are in elimination order already, and the memory cap was checked for that order.
            order[row] = row;
            starts[row + 1] = rows.Starts[row + 1];
        }

        for (int entry = 0; entry < entryCount; entry++)
        {
            (columns[entry], values[entry]) = (rows.Columns[entry], rows.Values[entry]);
        }

        // Scaling (10) and matching (12) stay off: they would tie the analysis to the first system's values.
        settings[Iparm.Supplied] = 1;
        settings[Iparm.UserOrder] = 1;
        settings[Iparm.PerturbationExponent] = 13;
        settings[Iparm.CheckMatrix] = 1;
        settings[Iparm.ZeroBased] = 1;
        Check(Run(Phase.Analysis), "analysis");
    }

    private long Run(Phase phase)
    {
        long factors = 1,
            factor = 1,
            type = matrixType,
            step = (long)phase,
            rows = size,
            sides = 1,
            messages = 0;
        long error = 0;
        var pardiso = (delegate* unmanaged[Cdecl]<
            nint*,
            long*,
            long*,
            long*,
            long*,
            long*,
            double*,
            long*,
            long*,
            long*,
            long*,
            long*,
            long*,
            double*,
            double*,
            long*,
            void>)
            library.Pardiso;
        int threads = library.ExchangeLocalThreads(1);
        pardiso(
            state,
            &factors,
            &factor,
            &type,
            &step,
            &rows,
            values,
            starts,
            columns,
            order,
            &sides,
            settings,
            &messages,
            right,
            solution,
            &error
        );
        library.ExchangeLocalThreads(threads);
        return error;
    }

    /// <summary>Positions in PARDISO's array of settings, from zero.</summary>
    private static class Iparm
    {
        public const int Supplied = 0;
        public const int UserOrder = 4;
        public const int PerturbationExponent = 9;
        public const int PerturbedPivots = 13;
        public const int CheckMatrix = 26;
        public const int ZeroBased = 34;
    }
}
