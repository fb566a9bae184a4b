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
    /// <param name="threads">The threads that build it.</param>
    public WalkMatrix(Graph graph, int[] order, int threads = 1)
    {
        Order = order;
        IsSymmetric = !graph.IsDirected;
        Weights = graph.Rows.Select(order, keepDiagonal: false, threads);
        Stripes = new(Weights, Stripes.Even(Size), threads);
        Leaving = LargeArrays.Unset<double>(Size);

        // Without self-loops the two are the same.
        Strength = Weights.EntryCount == graph.Rows.EntryCount ? Leaving : LargeArrays.Unset<double>(Size);
        int? common = IsSymmetric ? MiddleExponent(graph.Rows.Values) : null;
        long far = 0;
        Stripes.Each(threads, stripe => Interlocked.Add(ref far, Scale(graph, stripe, common)));
        while (IsSymmetric && Leading < Size && !(Weights.ColumnsOf(Leading) is [int least, ..] && least < Leading))
        {
            Leading++;
        }

        var (lightest, heaviest) = Extremes(Weights.Values);
        IsUneven = heaviest > UnevenRatio * lightest;
        IsScattered = 4 * far > Weights.EntryCount;
        IsSmallWorld = Size > NearRows && 10L * Frontier() > Size - Leading;
        transposed = new(() => IsSymmetric ? Weights : Weights.Transpose());
    }

    private WalkMatrix(WalkMatrix plain, double horizon)
    {
        (Order, Weights, transposed, Horizon) = (plain.Order, plain.Weights, plain.transposed, horizon);
        (IsSymmetric, IsUneven, IsScattered) = (plain.IsSymmetric, plain.IsUneven, plain.IsScattered);
        (Leading, Stripes, IsSmallWorld) = (plain.Leading, plain.Stripes, plain.IsSmallWorld);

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

    public Stripes Stripes { get; }

    /// <summary>Whether so many pairs are joined that products are faster without indices.</summary>
    public bool IsDense => Size >= 16 && Weights.EntryCount >= 0.6 * Size * Size;

    /// <summary>Whether the weights span nearly as many digits as floats hold.</summary>
    public bool IsUneven { get; }

    /// <summary>Whether so many edges reach far in memory that it pays to fetch their ends ahead of time.</summary>
    public bool IsScattered { get; }

    /// <summary>
    /// Whether a large graph has no short cut through its middle, as maps do. Its factor then fills in, and its
    /// coarse graphs keep most of the edges.
    /// </summary>
    public bool IsSmallWorld { get; }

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

    /// <summary>The largest diagonal, or strength of a node that has only a self-loop.</summary>
    public double LargestDiagonal
    {
        get
        {
            double largest = 0;
            for (int row = 0; row < Size; row++)
            {
                largest = Math.Max(largest, Leaving[row] > 0 ? Leaving[row] : Strength[row]);
            }

            return largest;
        }
    }

    /// <summary>The plain walk's matrix with a horizon, if there is one. The two share their weights.</summary>
    public WalkMatrix With(double? horizon) => horizon is { } steps ? new(this, steps) : this;

    private static int MiddleExponent(ReadOnlySpan<double> weights)
    {
        var (least, most) = Extremes(weights);
        return weights.IsEmpty ? 0 : (Math.ILogB(least) + Math.ILogB(most)) / 2;
    }

    public static (double Least, double Most) Extremes(ReadOnlySpan<double> weights)
    {
        double least = double.MaxValue,
            most = 0;
        foreach (double weight in weights)
        {
            (least, most) = (weight < least ? weight : least, weight > most ? weight : most);
        }

        return (least, most);
    }

    /// <summary>The rows in the first half of those after the leading ones that have an edge into the second.</summary>
    private int Frontier()
    {
        int middle = Leading + ((Size - Leading) / 2),
            count = 0;
        for (int row = Leading; row < middle; row++)
        {
            count += Weights.ColumnsOf(row) is [.., int last] && last >= middle ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Scales some rows by a power of two, which is exact and keeps sums and products of extreme weights in range.
    /// </summary>
    /// <returns>Their entries that reach far.</returns>
    private int Scale(Graph graph, Stripe stripe, int? common)
    {
        int far = 0;
        for (int row = stripe.Start; row < stripe.End; row++)
        {
            int node = Order[row],
                exponent = common ?? MiddleExponent(graph.Weights(node));
            for (int entry = Weights.Starts[row]; entry < Weights.Starts[row + 1]; entry++)
            {
                far += Math.Abs(Weights.Columns[entry] - row) > NearRows ? 1 : 0;
                if (exponent != 0)
                {
                    Weights.Values[entry] = Math.ScaleB(Weights.Values[entry], -exponent);
                }
            }

            // Summed from the edges that leave, since strength minus self-loop would cancel.
            int loop = Strength == Leaving ? -1 : graph.Neighbours(node).BinarySearch(node);
            Leaving[row] = CompensatedSum.Of(Weights.ValuesOf(row));
            Strength[row] = Leaving[row] + (loop < 0 ? 0 : Math.ScaleB(graph.Weights(node)[loop], -exponent));
        }

        return far;
    }
}
