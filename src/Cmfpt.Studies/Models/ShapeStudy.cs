using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>The times to black from the white nodes of one chain or cylinder.</summary>
public sealed class ShapeTimes
{
    internal ShapeTimes(int size, Lattice lattice, PassageResult result, Func<(int X, int Y), bool> isTaken)
    {
        int black = result.Tau.IndexOf("black");
        (Size, ErrorBound, IsCertified) = (size, result.ErrorBound, result.IsCertified);
        Times =
        [
            .. result
                .Nodes.Where(node => lattice.Classes.ClassOf(node) != black && isTaken(lattice.Position(node)))
                .Select(node => result.HittingTime(node, black)),
        ];
    }

    /// <summary>The chain's length L, or the cylinder's depth M.</summary>
    public int Size { get; }

    /// <summary>T_k: along the chain, or down the rows of the cylinder.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>⟨T⟩.</summary>
    public double Mean => Times.Average();

    /// <summary>⟨T²⟩, the mean of the squares of the T_k.</summary>
    public double MeanSquare => Times.Average(time => time * time);

    /// <summary>The certified bound on the relative error of the times.</summary>
    public double ErrorBound { get; }

    /// <summary>Whether the solve met its tolerance.</summary>
    public bool IsCertified { get; }
}

/// <summary>The paper's simple geometries, solved as any other graph is.</summary>
public static class ShapeStudy
{
    private static readonly AnalysisOptions ObservedOnly = new() { Permutations = 0, Threads = 1 };

    /// <summary>The times on <see cref="Lattices.Chain"/>.</summary>
    /// <exception cref="InvalidInputException">The length is under 1, or too large.</exception>
    public static ShapeTimes Chain(int length, CancellationToken cancellation = default) =>
        Solve(length, Lattices.Chain(length), _ => true, cancellation);

    /// <summary>The times on <see cref="Lattices.Cylinder"/>, which are the same at any width.</summary>
    /// <exception cref="InvalidInputException">The depth is negative, or too large.</exception>
    public static ShapeTimes Cylinder(int depth, CancellationToken cancellation = default) =>
        Solve(depth, Lattices.Cylinder(4, depth), place => place.X == 0, cancellation);

    private static ShapeTimes Solve(
        int size,
        Lattice lattice,
        Func<(int X, int Y), bool> isTaken,
        CancellationToken cancellation
    ) =>
        new(
            size,
            lattice,
            PassageTimes.Analyse(lattice.Graph, lattice.Classes, ObservedOnly, null, cancellation),
            isTaken
        );
}
