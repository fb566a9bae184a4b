namespace Cmfpt.Solvers;

/// <summary>
/// Intel MKL PARDISO: one analysis of the whole graph's pattern, then a numeric factor for each system.
/// </summary>
internal sealed class PardisoFactoriser(WalkMatrix matrix, int[] eliminationOrder, MklLibrary library)
    : LibraryFactoriser(matrix, eliminationOrder, Triangle.Upper)
{
    private PardisoHandle? solver;

    /// <summary>A supernodal factor like CHOLMOD's, twice over for LU.</summary>
    public static double PredictBytes(WalkMatrix matrix, long factorEntries) =>
        SharedBytes(matrix)
        + ((matrix.IsSymmetric ? 20.0 : 40.0) * factorEntries)
        + (48.0 * SystemRows.MostEntries(matrix))
        + (250.0 * matrix.Size);

    protected override bool FactoriseRows(ReadOnlySpan<bool> isFixed)
    {
        Rows.Assemble(isFixed, keepsPattern: true);
        solver ??= PardisoHandle.Analyse(library, Rows, IsSymmetric);
        bool isSound = false;
        try
        {
            isSound = solver.Factorise(Rows.Values);
            return isSound;
        }
        finally
        {
            // Intel does not say what a handle holds after a failure, so the next system starts from nothing.
            if (!isSound)
            {
                Release();
            }
        }
    }

    protected override void SolveRows(ReadOnlySpan<double> right, Span<double> solution) =>
        solver!.Solve(right, solution);

    protected override void Release()
    {
        solver?.Dispose();
        solver = null;
    }
}
