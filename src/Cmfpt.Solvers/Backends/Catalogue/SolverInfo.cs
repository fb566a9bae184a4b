namespace Cmfpt.Solvers;

/// <summary>A solver, and whether it can run here.</summary>
public sealed class SolverInfo
{
    private static readonly (string Name, string Description)[] Catalogue =
    [
        ("auto", "Chooses among the lanes and kept-factor solvers for each class"),
        ("csparse", "Sparse Cholesky or LU per solve, with one ordering for all"),
        ("lanes-iterative", "Preconditioned CG or BiCGSTAB in mixed precision, one system per SIMD lane"),
        ("lanes-direct", "One symbolic factorisation, then a numeric one per SIMD lane"),
        ("kept-factor", "One numeric factor of the whole graph, for small classes"),
        ("suitesparse", "CHOLMOD or UMFPACK"),
        ("pardiso", "Intel MKL PARDISO"),
        ("lanes-multilevel", "CG with algebraic multigrid, for large undirected maps, one system per SIMD lane"),
    ];

    private SolverInfo(SolverKind kind, Availability availability)
    {
        Kind = kind;
        (IsAvailable, Detail) = availability;
    }

    /// <summary>The solver.</summary>
    public SolverKind Kind { get; }

    /// <summary>Its name on the command line and in results.</summary>
    public string Name => NameOf(Kind);

    /// <summary>What it does, in a line.</summary>
    public string Description => Catalogue[(int)Kind].Description;

    /// <summary>Whether it can run on this machine.</summary>
    public bool IsAvailable { get; }

    /// <summary>What was found if it is available, or else how to get it.</summary>
    public string Detail { get; }

    /// <summary>Every solver. This looks for the native libraries.</summary>
    /// <param name="mklPath">As <see cref="AnalysisOptions.MklPath"/>.</param>
    public static IReadOnlyList<SolverInfo> List(string? mklPath = null) =>
        [
            .. Enum.GetValues<SolverKind>()
                .Select(kind => new SolverInfo(kind, FactoriserCatalogue.Probe(kind, mklPath))),
        ];

    /// <summary>The name of a solver, such as "lanes-direct".</summary>
    public static string NameOf(SolverKind kind) => Catalogue[(int)kind].Name;

    /// <summary>The solver of a given name.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public static SolverKind Parse(string name)
    {
        int index = Array.FindIndex(Catalogue, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? (SolverKind)index
            : throw new InvalidInputException(
                $"There is no solver \"{name}\". The solvers are {Wording.List(Catalogue.Select(entry => entry.Name))}."
            );
    }
}
