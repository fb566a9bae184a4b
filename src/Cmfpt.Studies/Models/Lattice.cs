using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>
/// A square lattice with a class on each node. Node y × <see cref="Width"/> + x is in column x and row y.
/// </summary>
public sealed class Lattice
{
    internal Lattice(Grid grid, int[] labels, IEnumerable<string> names)
    {
        (Width, Height, Graph) = (grid.Width, grid.Height, grid.Graph);
        Classes = NodeClasses.FromLabels(labels, names);
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The unweighted edges from each node to the four beside it, or fewer at an open border.</summary>
    public Graph Graph { get; }

    /// <summary>The class of each node.</summary>
    public NodeClasses Classes { get; }

    /// <summary>The column and row of a node, from 0.</summary>
    public (int X, int Y) Position(int node) => (node % Width, node / Width);
}

/// <summary>The graph of a square lattice, which many colourings can share.</summary>
internal sealed class Grid
{
    private const int MaxNodes = 25_000_000;

    public Grid(long width, long height, bool wrapColumns = false, bool wrapRows = false)
    {
        // A ring of fewer than three nodes would repeat its edges.
        Require.Between(wrapColumns ? 3 : 1, MaxNodes, width, "The width of the lattice");
        Require.Between(wrapRows ? 3 : 1, MaxNodes, height, "The height of the lattice");
        if (width * height is < 2 or > MaxNodes)
        {
            throw new InvalidInputException(
                Text($"A lattice has from 2 to {MaxNodes:N0} nodes, not {width:N0} x {height:N0}.")
            );
        }

        (Width, Height) = ((int)width, (int)height);
        int edges = (Height * (wrapColumns ? Width : Width - 1)) + (Width * (wrapRows ? Height : Height - 1)),
            edge = 0;
        int[] sources = new int[edges],
            targets = new int[edges];
        for (int node = 0; node < Size; node++)
        {
            var (y, x) = Math.DivRem(node, Width);
            if (wrapColumns || x + 1 < Width)
            {
                (sources[edge], targets[edge++]) = (node, (y * Width) + ((x + 1) % Width));
            }

            if (wrapRows || y + 1 < Height)
            {
                (sources[edge], targets[edge++]) = (node, (node + Width) % Size);
            }
        }

        Graph = Graph.FromEdgeArrays(Size, sources, targets, []);
    }

    public int Width { get; }

    public int Height { get; }

    public int Size => Width * Height;

    public Graph Graph { get; }

    public T[] Map<T>(Func<int, int, T> at) =>
        [.. Enumerable.Range(0, Size).Select(node => at(node % Width, node / Width))];
}
