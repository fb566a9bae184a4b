namespace Cmfpt.Solvers;

/// <summary>Whether a solver can run here, with what was found or else how to get it.</summary>
internal readonly record struct Availability(bool IsAvailable, string Detail);

/// <summary>The back ends that factorise one system at a time.</summary>
internal static class FactoriserCatalogue
{
    public static Availability Probe(SolverKind kind, string? mklPath)
    {
        try
        {
            return new(
                true,
                kind switch
                {
                    SolverKind.SuiteSparse => $"{SuiteSparseLibrary.Load().Description}.",
                    SolverKind.Pardiso =>
                        $"{MklLibrary.Load(mklPath).Description}. This binding was run on oneMKL 2026.2.",
                    _ => "Built in.",
                }
            );
        }
        catch (SolverUnavailableException missing)
        {
            return new(false, missing.Message);
        }
    }

    /// <summary>The peak memory of one factoriser, whose triangular factor has the given number of entries.</summary>
    public static double PredictBytes(SolverKind kind, WalkMatrix matrix, long factorEntries) =>
        kind switch
        {
            SolverKind.CSparse => CSparseFactoriser.PredictBytes(matrix, factorEntries),
            SolverKind.SuiteSparse => SuiteSparseFactoriser.PredictBytes(matrix, factorEntries),
            SolverKind.Pardiso => PardisoFactoriser.PredictBytes(matrix, factorEntries),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    /// <summary>
    /// Does what all threads share, and gives what makes a factoriser for one. The order is a fill-reducing one.
    /// </summary>
    /// <exception cref="SolverUnavailableException">Its library is not installed.</exception>
    public static Func<IFactoriser> Prepare(SolverKind kind, WalkMatrix matrix, int[] order, string? mklPath)
    {
        switch (kind)
        {
            case SolverKind.CSparse:
                return () => new CSparseFactoriser(matrix, order, Array.MaxLength);
            case SolverKind.SuiteSparse:
                var suiteSparse = SuiteSparseLibrary.Load();
                PatternChoice forSuiteSparse = SuiteSparseFactoriser.Plan(matrix, order, suiteSparse);
                return () => new SuiteSparseFactoriser(matrix, forSuiteSparse, suiteSparse);
            case SolverKind.Pardiso:
                var mkl = MklLibrary.Load(mklPath);
                PatternChoice forPardiso = PardisoFactoriser.Plan(matrix, order);
                return () => new PardisoFactoriser(matrix, forPardiso, mkl);
            default:
                throw new ArgumentOutOfRangeException(nameof(kind));
        }
    }
}
