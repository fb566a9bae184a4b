namespace Cmfpt.Solvers;

/// <summary>The linear solvers. Every one is certified in the same way.</summary>
public enum SolverKind
{
    /// <summary>Chooses for each class from operation counts, never from the clock, so that a run repeats.</summary>
    Auto,

    /// <summary>A sparse Cholesky or LU factor per solve, by CSparse.NET.</summary>
    CSparse,

    /// <summary>Preconditioned Krylov iteration, one system per SIMD lane.</summary>
    LanesIterative,

    /// <summary>One symbolic factorisation, and a numeric one per SIMD lane.</summary>
    LanesDirect,

    /// <summary>One numeric factor of the whole graph, and a small dense solve per target set.</summary>
    KeptFactor,

    /// <summary>CHOLMOD or UMFPACK, where installed.</summary>
    SuiteSparse,

    /// <summary>Intel MKL PARDISO, where installed.</summary>
    Pardiso,

    /// <summary>Conjugate gradients over ever coarser undirected graphs, one system per SIMD lane.</summary>
    LanesMultilevel,
}
