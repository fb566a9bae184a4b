namespace Cmfpt.Solvers;

/// <summary>CHOLMOD for a symmetric matrix, and UMFPACK for any other.</summary>
internal sealed class SuiteSparseFactoriser(WalkMatrix matrix, PatternChoice choice, SuiteSparseLibrary library)
    : ReusingFactoriser(matrix, choice, Triangle.Lower)
{
    // Fitted to times on planar, complete and social graphs. UMFPACK's analysis includes an ordering of its own.
    private static readonly LibraryCosts Cholmod = new(new(0, 9, 11), new(290, 0, 29, 0.05)),
        Umfpack = new(new(480, 25, 11), new(860, 0, 96, 0.21));

    private readonly SuiteSparseHandle solver = SuiteSparseHandle.Create(library, matrix.IsSymmetric);

    /// <summary>What all the factorisers of one graph share. The order is by minimum degree.</summary>
    public static PatternChoice Plan(WalkMatrix matrix, int[] order, SuiteSparseLibrary library) =>
        matrix.IsSymmetric
            ? new(matrix.Weights, Dissection.Improve(matrix.Weights, order, library), Cholmod)
            : new(Elimination.LinksOf(matrix), order, Umfpack);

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

    protected override void AnalyseRows() => solver.Analyse(Rows);

    protected override bool FactoriseValues(ReadOnlySpan<double> values) => solver.Factorise(values);

    protected override void SolveRows(ReadOnlySpan<double> right, Span<double> solution) =>
        solver.Solve(right, solution);

    protected override void Release() => solver.Dispose();
}
