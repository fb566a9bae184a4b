namespace Cmfpt.Solvers;

/// <summary>How a series puts one class on the nodes, and so the chance that a set of nodes gets none of it.</summary>
/// <param name="Chances">The chance of the class on each matrix row.</param>
/// <param name="Loads">What a row adds to the load of a set: its chance, or if drawn, −log(1 − chance).</param>
/// <param name="IsDrawn">Whether the nodes draw it independently. Otherwise the size of the class is fixed.</param>
/// <param name="Labelled">The labelled nodes if all are alike, or else 0.</param>
internal sealed record Placement(double[] Chances, double[] Loads, bool IsDrawn, int Labelled)
{
    // e to the minus this is near the least double.
    private const double Unthinkable = 700;

    public double Size { get; } = IsDrawn ? Chances.Sum() : Math.Round(Chances.Sum());

    public double TotalLoad { get; } = Loads.Sum();

    /// <summary>Of independent draws, with room for their loads.</summary>
    public static Placement OfDraws(double[] chances, double[] loads, int labelled)
    {
        // Most rows repeat the chance before them, and so its logarithm.
        for (int row = 0; row < chances.Length; row++)
        {
            loads[row] =
                row > 0 && chances[row] == chances[row - 1]
                    ? loads[row - 1]
                    : -Math.Log(Math.Max(1 - chances[row], 1e-30));
        }

        return new(chances, loads, IsDrawn: true, labelled);
    }

    /// <summary>
    /// The chance that a set of the given load has none of the class, given that some other node has.
    /// </summary>
    public double Misses(double load)
    {
        if (load > Unthinkable)
        {
            return 0;
        }

        if (IsDrawn)
        {
            return Math.Exp(-load) * (1 - Math.Exp(Math.Min(0, load - TotalLoad))) / (1 - Math.Exp(-TotalLoad));
        }

        if (Labelled == 0 || load > 100)
        {
            return Math.Pow(Math.Max(0, 1 - (load / Size)), Size);
        }

        // Hypergeometric, and symmetric in the sizes of the set and of the class. Few factors are nearly equal.
        double nodes = Math.Round(load / Size * Labelled),
            chance = 1;
        if (1000 * Math.Min(nodes, Size) < Labelled - Math.Max(nodes, Size))
        {
            return Math.Pow(1 - (Math.Max(nodes, Size) / Labelled), Math.Min(nodes, Size));
        }

        for (int k = 0; k < Math.Min(nodes, Size) && chance > 0; k++)
        {
            chance *= Math.Max(0, 1 - (Math.Max(nodes, Size) / (Labelled - k)));
        }

        return chance;
    }
}
