using Cmfpt.Solvers.Linear;

namespace Cmfpt.Solvers.Factorisers;

/// <summary>Whether a solver can run here, with what was found or else how to get it.</summary>
internal readonly record struct Availability(bool IsAvailable, string Detail);

/// <summary>The back ends that factorise one system at a time.</summary>
internal static class FactoriserCatalogue
{
    public static Availability Probe(SolverKind kind, string? mklPath) =>
        kind is SolverKind.SuiteSparse or SolverKind.Pardiso ? new(false, "Not part of this build.") : new(true, "Built in.");

    /// <summary>The peak memory of one factoriser, whose triangular factor has the given number of entries.</summary>
    public static double PredictBytes(SolverKind kind, WalkMatrix matrix, long factorEntries) =>
        CSparseFactoriser.PredictBytes(matrix, factorEntries);

    /// <summary>Makes a factoriser for one thread. The elimination order is a shared fill-reducing order of the rows.</summary>
    /// <exception cref="SolverUnavailableException">Its library is not installed.</exception>
    public static IFactoriser Create(SolverKind kind, WalkMatrix matrix, int[] eliminationOrder, string? mklPath) =>
        kind == SolverKind.CSparse
            ? new CSparseFactoriser(matrix, eliminationOrder)
            : throw new SolverUnavailableException($"The solver {SolverInfo.NameOf(kind)} is not part of this build.");
}
