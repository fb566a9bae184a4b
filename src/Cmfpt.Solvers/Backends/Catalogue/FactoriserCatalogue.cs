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
                        $"{MklLibrary.Load(mklPath).Description}. This binding was run on oneMKL 2026.2 at commit "
                            + "72a7e27.",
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
    /// Makes a factoriser for one thread. The elimination order is a shared fill-reducing order of the rows.
    /// </summary>
    /// <exception cref="SolverUnavailableException">Its library is not installed.</exception>
    public static IFactoriser Create(SolverKind kind, WalkMatrix matrix, int[] eliminationOrder, string? mklPath) =>
        kind switch
        {
            SolverKind.CSparse => new CSparseFactoriser(matrix, eliminationOrder, Array.MaxLength),
            SolverKind.SuiteSparse => new SuiteSparseFactoriser(matrix, eliminationOrder, SuiteSparseLibrary.Load()),
            SolverKind.Pardiso => new PardisoFactoriser(matrix, eliminationOrder, MklLibrary.Load(mklPath)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
