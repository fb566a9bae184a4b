namespace Cmfpt.Solvers;

/// <summary>Intel MKL PARDISO, with a new handle for each pattern.</summary>
internal sealed class PardisoFactoriser(WalkMatrix matrix, PatternChoice choice, MklLibrary library)
    : ReusingFactoriser(matrix, choice, Triangle.Upper)
{
    // From times on oneMKL for three undirected graphs. Those analyses included an ordering, so this leans to reuse.
    private static readonly LibraryCosts Costs = new(new(2000, 550), new(300, 0, 12, 0.3));

    private PardisoHandle? solver;

    /// <summary>What all the factorisers of one graph share.</summary>
    public static PatternChoice Plan(WalkMatrix matrix, int[] order) => new(Elimination.LinksOf(matrix), order, Costs);

    /// <summary>A supernodal factor like CHOLMOD's, twice over for LU.</summary>
    public static double PredictBytes(WalkMatrix matrix, long factorEntries) =>
        SharedBytes(matrix)
        + ((matrix.IsSymmetric ? 20.0 : 40.0) * factorEntries)
        + (48.0 * SystemRows.MostEntries(matrix))
        + (250.0 * matrix.Size);

    protected override void AnalyseRows()
    {
        Release();
        solver = PardisoHandle.Analyse(library, Rows, IsSymmetric);
    }

    protected override bool FactoriseValues(ReadOnlySpan<double> values) => solver!.Factorise(values);

    protected override void SolveRows(ReadOnlySpan<double> right, Span<double> solution) =>
        solver!.Solve(right, solution);

    protected override void Release()
    {
        solver?.Dispose();
        solver = null;
    }
}
