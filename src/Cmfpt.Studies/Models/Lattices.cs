using System.Globalization;
using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>
/// The paper's synthetic models. Those with two classes name them "black" and "white"; the others number theirs from 1.
/// Each call throws <see cref="InvalidInputException"/> for a parameter that is out of range.
/// </summary>
public static class Lattices
{
    internal const int Black = 0,
        White = 1;
    internal static readonly string[] Colours = ["black", "white"];

    /// <summary>Classes of equal size, to within one node, scattered uniformly at random.</summary>
    public static Lattice Random(int width, int height, int classes, ulong seed = 1, bool periodic = false)
    {
        var grid = new Grid(width, height, periodic, periodic);
        string[] names = Numbered(classes, grid);
        int[] labels = [.. Enumerable.Range(0, grid.Size).Select(node => node % classes)];
        new SeededRandom(seed, Streams.RandomLattice, 0).Shuffle(labels.AsSpan());
        return new(grid, labels, names);
    }

    /// <summary>
    /// One connected cluster for each class. The classes start from random nodes and take turns to claim their next free
    /// node, breadth first, so their sizes are equal unless one is hemmed in.
    /// </summary>
    public static Lattice Clustered(int width, int height, int classes, ulong seed = 1, bool periodic = false)
    {
        var grid = new Grid(width, height, periodic, periodic);
        string[] names = Numbered(classes, grid);
        int[] starts = [.. Enumerable.Range(0, grid.Size)],
            labels = grid.Map((_, _) => -1);
        new SeededRandom(seed, Streams.ClusteredLattice, 0).Shuffle(starts.AsSpan());
        var turns = new Queue<(int Label, Queue<int> Frontier)>(
            starts.Take(classes).Select((node, label) => (label, new Queue<int>([node])))
        );
        while (turns.TryDequeue(out var turn))
        {
            while (turn.Frontier.TryDequeue(out int node))
            {
                if (labels[node] < 0)
                {
                    labels[node] = turn.Label;
                    foreach (int neighbour in grid.Graph.Neighbours(node))
                    {
                        turn.Frontier.Enqueue(neighbour);
                    }

                    turns.Enqueue(turn);
                    break;
                }
            }
        }

        return new(grid, labels, names);
    }

    /// <summary>A torus whose rows are black and white in turn. The time to the other colour is 2 from every node.</summary>
    public static Lattice Stripes(int width, int height)
    {
        var grid = new Grid(width, height, wrapColumns: true, wrapRows: true);
        return height % 2 == 0
            ? new(grid, grid.Map((_, y) => y % 2 == 0 ? Black : White), Colours)
            : throw new InvalidInputException(Wording.Text($"Stripes on a torus need an even height, not {height}."));
    }

    /// <summary>
    /// A row of L white nodes inside a black border. With cosh θ = 2, the time to black from white node k, counted from
    /// 0, is 2 (1 − cosh((k − (L − 1)/2) θ) / cosh((L + 1) θ / 2)).
    /// </summary>
    public static Lattice Chain(int length)
    {
        Require.AtLeast(1, length, "The length of the chain");
        var grid = new Grid(length + 2L, 3);
        return new(grid, grid.Map((x, y) => y == 1 && x >= 1 && x <= length ? White : Black), Colours);
    }

    /// <summary>
    /// A cylinder with one black row, y = 0, and then the white rows k = 0 to M, where M is <paramref name="depth"/>. The
    /// time to black from row k is (k + 1)(4M + 3 − 2k), and its mean is (M + 2)(8M + 9) / 6.
    /// </summary>
    public static Lattice Cylinder(int width, int depth)
    {
        Require.AtLeast(0, depth, "The depth of the cylinder");
        var grid = new Grid(width, depth + 2L, wrapColumns: true);
        return new(grid, grid.Map((_, y) => y == 0 ? Black : White), Colours);
    }

    /// <summary>
    /// A white square on which a share <paramref name="ratio"/> of the nodes is made black. They are drawn one by one,
    /// without replacement, from a Gaussian of standard deviation <paramref name="sigma"/> about the centre.
    /// </summary>
    public static Lattice Gaussian(int size, double sigma, double ratio, ulong seed = 1) =>
        GaussianModel.Draw(new Grid(size, size), sigma, ratio, seed, 0);

    private static string[] Numbered(int classes, Grid grid)
    {
        Require.Between(1, Math.Min(grid.Size, Membership.MaxClasses), classes, "The number of classes");
        return [.. Enumerable.Range(1, classes).Select(number => number.ToString(CultureInfo.InvariantCulture))];
    }
}
