namespace Cmfpt.Solvers;

/// <summary>CHOLMOD for a symmetric matrix, and UMFPACK for any other.</summary>
/// <remarks>
/// With few fixed nodes, the whole graph's pattern is factorised and its analysis is reused. With many, the reduced
/// matrix fills in so much less that analysing it afresh is faster. The choice rests on the system alone.
/// </remarks>
internal sealed class SuiteSparseFactoriser(WalkMatrix matrix, int[] eliminationOrder, SuiteSparseLibrary library)
    : LibraryFactoriser(matrix, eliminationOrder, Triangle.Lower)
{
    // The two ways cost the same near 1/8 on planar and complete graphs, and sooner where fill is heavy.
    private const double MostFixedShare = 0.1;

    private readonly SuiteSparseHandle solver = SuiteSparseHandle.Create(library, matrix.IsSymmetric);
    private bool holdsWholeAnalysis;

    /// <summary>How many symbolic analyses have been run.</summary>
    public int Analyses { get; private set; }

    public static double PredictBytes(WalkMatrix matrix, long factorEntries)
    {
        // Fitted to the peak resident memory on paths and on planar, complete and social graphs. The longer the columns,
        // the more of the factor lies in one dense block, which is held as a square and has working copies.
        double denseShare = Math.Min(1, factorEntries / (200.0 * matrix.Size));
        var (perNode, perEntry, perFactorEntry) = matrix.IsSymmetric
            ? (200.0, 36.0, 12 + (22 * denseShare))
            : (500.0, 56.0, 20 + (64 * denseShare));
        return SharedBytes(matrix)
            + (perNode * matrix.Size)
            + (perEntry * SystemRows.MostEntries(matrix))
            + (perFactorEntry * factorEntries);
    }

    protected override bool FactoriseRows(ReadOnlySpan<bool> isFixed)
    {
        bool isWhole = isFixed.Count(true) <= MostFixedShare * isFixed.Length;
        bool canReuse = isWhole && holdsWholeAnalysis;

        // A failure leaves a partial factor behind, so the next system starts from nothing.
        holdsWholeAnalysis = false;
        Rows.Assemble(isFixed, keepsPattern: isWhole);
        if (!canReuse)
        {
            solver.Analyse(Rows);
            Analyses++;
        }

        bool isSound = solver.Factorise(Rows.Values.AsSpan(0, Rows.EntryCount));
        holdsWholeAnalysis = isWhole && isSound;
        return isSound;
    }

    protected override void SolveRows(ReadOnlySpan<double> right, Span<double> solution) =>
        solver.Solve(right, solution);

    protected override void Release() => solver.Dispose();
}
