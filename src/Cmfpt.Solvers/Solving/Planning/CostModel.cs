namespace Cmfpt.Solvers;

/// <summary>
/// What a block of 16 solves costs each solver, from counts alone. The unit is about a nanosecond of one AVX-512 core;
/// only ratios matter, and they change little with the vector width.
/// </summary>
internal sealed class CostModel(WalkMatrix matrix, Lazy<Elimination> elimination)
{
    /// <summary>What the multilevel solver takes on lattices, triangulations and roads, to within a half.</summary>
    public const int MultilevelProducts = 250;

    private const int MostProducts = 200_000;
    private const double LeastForFloats = 1e6;

    /// <summary>
    /// Whether the graph is large, and has the cycles of a lattice or more. Roads have fewer, and a far smaller factor.
    /// </summary>
    public bool IsLargeMesh => matrix.Size >= 1 << 18 && matrix.Weights.EntryCount >= 3.5 * matrix.Size;

    /// <summary>Whether ordering takes as long as hundreds of products, and the factor is seldom of use.</summary>
    public bool DefersOrdering => matrix.IsSmallWorld || IsLargeMesh;

    /// <summary>The products that are spent before the graph is ordered to see what a factor would cost.</summary>
    public int FreeProducts =>
        matrix.IsSmallWorld ? 400
        : IsLargeMesh ? 160
        : 80;

    private int Triangles => matrix.IsSymmetric ? 1 : 2;

    /// <summary>Sweeps over a block slow down as its vectors outgrow the caches.</summary>
    private double Spill => Math.Clamp(1 + (matrix.Size / 60_000.0), 1, 1.6);

    /// <summary>One product with the matrix and the preconditioner.</summary>
    private double Product =>
        matrix.IsDense && matrix.IsSymmetric
            ? (4.0 * matrix.Size) + (0.15 * matrix.Size * matrix.Size)
            : Spill
                * (
                    ((matrix.IsSymmetric ? 5.0 : 5.5) * matrix.Size)
                    - (3.0 * matrix.Leading)
                    + (0.4 * matrix.Weights.EntryCount)
                );

    private double Check =>
        (10.0 * matrix.Size) + (matrix.IsDense ? 0.35 * matrix.Size * matrix.Size : 0.7 * matrix.Weights.EntryCount);

    // One pass of the direct solver, over eight lanes of doubles or sixteen of floats.
    private double Factorising =>
        (Triangles * ((0.33 * elimination.Value.Operations) + (4.5 * elimination.Value.FactorEntries)))
        + (45.0 * matrix.Size);

    private double Substituting => (2.5 * Triangles * elimination.Value.FactorEntries) + (20.0 * matrix.Size);

    public double Iterative(double products) => ((products + 3) * Product) + (2 * Check);

    /// <summary>
    /// Whether the direct solver should factorise in floats. A small factor costs too little to be worth the digits.
    /// </summary>
    public bool FactorisesFloats => !matrix.IsUneven && Factorising > LeastForFloats;

    /// <summary>Floats take twice the lanes in a pass, and a second round.</summary>
    public double Direct() =>
        Spill
        * (FactorisesFloats ? Factorising + (2 * (Substituting + Check)) : (2 * (Factorising + Substituting)) + Check);

    public double DirectInProducts => Direct() / Product;

    /// <summary>The kept factor, for targets of a given size, with its set-up shared among so many blocks.</summary>
    public double Kept(double size, bool storesInverse, double blocks)
    {
        double substitution = (1.3 * elimination.Value.FactorEntries) + (20.0 * matrix.Size * Spill);
        double dense = 2 * Triangles * 0.55 * size * size * size / 6;
        double setUp = (Direct() / 3) + (storesInverse ? matrix.Size / 8.0 * substitution : 0);
        double entries = storesInverse
            ? 16 * Triangles * Math.Min(4, 1.2 + (matrix.Size / 1000.0)) * size * size
            : 16 * Triangles * Paths(size);
        return (2 * substitution) + dense + entries + Check + (setUp / blocks);
    }

    /// <summary>The products after which a lane is better off with another solver.</summary>
    /// <param name="rescue">That solver, if there is one.</param>
    /// <param name="isForced">
    /// Whether iteration was asked for by name, and should be given up only when hopeless.
    /// </param>
    public int StallLimit(SolverKind? rescue, bool isForced)
    {
        double products = rescue switch
        {
            SolverKind.LanesDirect => DirectInProducts,
            SolverKind.LanesMultilevel => MultilevelProducts,
            _ => MostProducts,
        };
        return (int)Math.Clamp((isForced ? 10 : 1.5) * products, FreeProducts, MostProducts);
    }

    /// <summary>
    /// Forward solves and their inner products, for groups of eight random targets that are neighbours in the tree.
    /// A column with k nodes beneath it is on the paths of about the groups that those nodes belong to.
    /// </summary>
    private double Paths(double size)
    {
        int[] parent = elimination.Value.Parent,
            beneath = new int[matrix.Size];
        double cost = 0;
        for (int step = 0; step < matrix.Size; step++)
        {
            double targets = size * ++beneath[step] / matrix.Size,
                groups = Math.Min(targets, (targets + 7) / 8);
            cost += groups * ((0.6 * elimination.Value.ColumnCounts[step]) + 15 + (3 * groups));
            if (parent[step] >= 0)
            {
                beneath[parent[step]] += beneath[step];
            }
        }

        return cost + (2 * size * size);
    }
}
