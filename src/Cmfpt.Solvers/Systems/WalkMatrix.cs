namespace Cmfpt.Solvers;

/// <summary>
/// The matrix behind every solve. On the nodes that are not fixed at zero,
/// Leaving[i] · T_i − Σ_j w_ij T_j = Strength[i], where w holds no self-loops.
/// </summary>
/// <remarks>
/// A horizon H is one more edge from every node, to a sink at zero, which takes 1 / H of the node's strength. Then
/// T = 1 + (1 − 1/H) Π T, and return times, second moments and annealed times follow as for any other edge.
/// </remarks>
internal sealed class WalkMatrix
{
    private const double UnevenRatio = 1e6;

    // So many rows of a block fill a second-level cache.
    private const int NearRows = 8192;

    private readonly Lazy<SparseRows> transposed;

    /// <param name="graph">The graph.</param>
    /// <param name="order">The graph's node at each row of this matrix.</param>
    public WalkMatrix(Graph graph, int[] order)
    {
        Order = order;
        IsSymmetric = !graph.IsDirected;
        Weights = graph.Rows.Select(order, keepDiagonal: false);
        Leaving = new double[Size];
        Strength = new double[Size];

        // Scaling by a power of two is exact, and keeps sums and products of extreme weights in range.
        int common = IsSymmetric ? MiddleExponent(graph.Rows.Values) : 0;
        for (int row = 0; row < Size; row++)
        {
            int exponent = IsSymmetric ? common : MiddleExponent(graph.Weights(order[row]));
            foreach (ref double weight in Weights.Values.AsSpan(Weights.Starts[row], Weights.Degree(row)))
            {
                weight = Math.ScaleB(weight, -exponent);
            }

            // Summed from the edges that leave, since strength minus self-loop would cancel.
            int loop = graph.Neighbours(order[row]).BinarySearch(order[row]);
            Leaving[row] = CompensatedSum.Of(Weights.ValuesOf(row));
            Strength[row] = Leaving[row] + (loop < 0 ? 0 : Math.ScaleB(graph.Weights(order[row])[loop], -exponent));
        }

        int far = 0;
        for (int row = 0; row < Size; row++)
        {
            foreach (int column in Weights.ColumnsOf(row))
            {
                far += Math.Abs(column - row) > NearRows ? 1 : 0;
            }
        }

        while (IsSymmetric && Leading < Size && !(Weights.ColumnsOf(Leading) is [int least, ..] && least < Leading))
        {
            Leading++;
        }

        IsUneven = Weights.EntryCount > 0 && Weights.Values.Max() > UnevenRatio * Weights.Values.Min();
        IsScattered = 4L * far > Weights.EntryCount;
        transposed = new(() => IsSymmetric ? Weights : Weights.Transpose());
    }

    private WalkMatrix(WalkMatrix plain, double horizon)
    {
        (Order, Weights, transposed, Horizon) = (plain.Order, plain.Weights, plain.transposed, horizon);
        (IsSymmetric, IsUneven, IsScattered) = (plain.IsSymmetric, plain.IsUneven, plain.IsScattered);
        Leading = plain.Leading;

        // A walker at a dead end waits there, as if on a self-loop.
        double[] stepping = Array.ConvertAll(plain.Strength, strength => strength > 0 ? strength : 1);
        Quitting = Array.ConvertAll(stepping, strength => strength / (horizon - 1));
        Leaving = [.. plain.Leaving.Zip(Quitting, (edges, sink) => edges + sink)];
        Strength = [.. stepping.Zip(Quitting, (edges, sink) => edges + sink)];
    }

    public int Size => Weights.Size;

    /// <summary>H; infinite for a walker that never gives up.</summary>
    public double Horizon { get; } = double.PositiveInfinity;

    public bool HasHorizon => Quitting.Length > 0;

    /// <summary>Each node's weight to the sink, which its diagonal and its strength include. Empty for none.</summary>
    public double[] Quitting { get; } = [];

    public bool IsSymmetric { get; }

    /// <summary>The first rows of an undirected graph, so far as no two of them are joined.</summary>
    public int Leading { get; }

    /// <summary>Whether so many pairs are joined that products are faster without indices.</summary>
    public bool IsDense => Size >= 16 && Weights.EntryCount >= 0.6 * Size * Size;

    /// <summary>Whether the weights span nearly as many digits as floats hold.</summary>
    public bool IsUneven { get; }

    /// <summary>Whether so many edges reach far in memory that it pays to fetch their ends ahead of time.</summary>
    public bool IsScattered { get; }

    /// <summary>The graph's node at each row.</summary>
    public int[] Order { get; }

    /// <summary>The positive weights between different nodes.</summary>
    public SparseRows Weights { get; }

    /// <summary>The transpose of <see cref="Weights"/>: row j lists the edges into j.</summary>
    public SparseRows Transposed => transposed.Value;

    /// <summary>The diagonal: each node's weight to other nodes. Zero only on nodes that are always fixed.</summary>
    public double[] Leaving { get; }

    /// <summary>Each node's weight to all nodes, itself included.</summary>
    public double[] Strength { get; }

    /// <summary>The plain walk's matrix with a horizon, if there is one. The two share their weights.</summary>
    public WalkMatrix With(double? horizon) => horizon is { } steps ? new(this, steps) : this;

    private static int MiddleExponent(ReadOnlySpan<double> weights)
    {
        double least = double.MaxValue,
            most = 0;
        foreach (double weight in weights)
        {
            (least, most) = (Math.Min(least, weight), Math.Max(most, weight));
        }

        return weights.IsEmpty ? 0 : (Math.ILogB(least) + Math.ILogB(most)) / 2;
    }
}
