using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>The paper's two-class model: black nodes gather about the centre of a white lattice.</summary>
internal static class GaussianModel
{
    public static void CheckSigma(double sigma) => Require.Between(0.001, 1e9, sigma, "Sigma");

    public static int BlackNodes(Grid grid, double ratio)
    {
        double black = Math.Round(ratio * grid.Size, MidpointRounding.AwayFromZero);
        return black >= 1 && black < grid.Size
            ? (int)black
            : throw new InvalidInputException(
                Wording.Text($"The ratio is the black share of the {grid.Size:N0} nodes. It must lie between 0 and 1 ")
                    + Wording.Text($"and leave a node of each colour, but is {ratio}.")
            );
    }

    /// <remarks>
    /// Drawing positions until enough distinct ones turn up may never end when σ is small. The same law comes from a race:
    /// each node waits an exponential time whose rate is its Gaussian density, and the first to finish are black.
    /// </remarks>
    public static Lattice Draw(Grid grid, double sigma, double ratio, ulong seed, int colouring)
    {
        CheckSigma(sigma);
        int black = BlackNodes(grid, ratio);
        var random = new SeededRandom(seed, Streams.GaussianLattice, colouring);
        double[] logWaits = grid.Map(
            (x, y) =>
            {
                double dx = x - ((grid.Width - 1) / 2.0),
                    dy = y - ((grid.Height - 1) / 2.0);
                return Math.Log(-Math.Log(1 - random.NextDouble())) + (((dx * dx) + (dy * dy)) / (2 * sigma * sigma));
            }
        );
        int[] labels = grid.Map((_, _) => Lattices.White);
        foreach (int node in Enumerable.Range(0, grid.Size).OrderBy(node => logWaits[node]).Take(black))
        {
            labels[node] = Lattices.Black;
        }

        return new(grid, labels, Lattices.Colours);
    }
}
