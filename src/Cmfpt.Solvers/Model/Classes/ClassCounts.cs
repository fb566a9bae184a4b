using static Cmfpt.Wording;

namespace Cmfpt.Solvers;

/// <summary>
/// A mixed population on each node, such as households by income. A realisation draws each node's class from its own
/// shares. A node whose counts are all zero has no class.
/// </summary>
public sealed class ClassCounts : Membership
{
    private readonly double[] counts;
    private readonly double[] totals;
    private readonly int width;

    private ClassCounts(double[] counts, IEnumerable<string> names)
        : base(names)
    {
        int classes = width = Names.Count;
        if (classes == 0 || counts.Length % classes != 0)
        {
            throw new InvalidInputException(
                Text($"{counts.Length} counts do not make whole rows of {classes} classes.")
            );
        }

        this.counts = counts;
        totals = LargeArrays.Unset<double>(counts.Length / classes);
        for (int node = 0; node < totals.Length; node++)
        {
            totals[node] = CompensatedSum.Of(Counts(node));
            if (!double.IsFinite(totals[node]) || HasNegative(Counts(node)))
            {
                throw new InvalidInputException(Text($"The counts of node {node} must be finite and not negative."));
            }
        }
    }

    /// <inheritdoc/>
    public override int NodeCount => totals.Length;

    /// <summary>Whether the rows seem to be shares: all that hold anyone add up to about 1, or 100.</summary>
    public bool LooksLikeShares => AllNear(1) || AllNear(100);

    internal double[] Table => counts;

    internal double[] Totals => totals;

    /// <summary>What these were made from, if by <see cref="WithWorkers"/>.</summary>
    internal Commutes? Commutes { get; private init; }

    /// <summary>Takes a row of counts or shares for each node, with one column for each name.</summary>
    /// <exception cref="InvalidInputException">The rows are not whole, or a count is negative or not finite.</exception>
    public static ClassCounts FromRows(ReadOnlySpan<double> counts, IEnumerable<string> names) =>
        new(LargeArrays.From(counts, counts.Length), names);

    /// <summary>
    /// These residents plus those who come to work, each with the classes of their home. The result remembers both, so
    /// that its tests can shuffle the residents: see <see cref="AnalysisOptions.CommutingNull"/>.
    /// </summary>
    /// <param name="flows">A directed graph whose weight from i to j is the number who live on i and work on j.</param>
    /// <exception cref="InvalidInputException">The flows are not directed, or are between other nodes.</exception>
    public ClassCounts WithWorkers(Graph flows)
    {
        ArgumentNullException.ThrowIfNull(flows);
        if (!flows.IsDirected)
        {
            throw new InvalidInputException("Commuting flows must be a directed graph, from home to work.");
        }

        if (flows.NodeCount != NodeCount)
        {
            throw new InvalidInputException(
                $"The flows join {Count(flows.NodeCount, "node")}, "
                    + $"but residents are given for {Count(NodeCount, "node")}."
            );
        }

        var commutes = new Commutes(this, flows.Rows);
        return new(commutes.Population(), Names) { Commutes = commutes };
    }

    /// <summary>The count of each class on <paramref name="node"/>.</summary>
    public ReadOnlySpan<double> Counts(int node) => counts.AsSpan(node * width, width);

    /// <summary>The whole population of <paramref name="node"/>.</summary>
    public double Total(int node) => totals[node];

    /// <summary>Each class's share of everyone on all the nodes; 0 if there is no one.</summary>
    public IReadOnlyList<double> OverallShares()
    {
        double[] sums = new double[Names.Count];
        for (int slot = 0; slot < counts.Length; slot++)
        {
            sums[slot % sums.Length] += counts[slot];
        }

        double everyone = sums.Sum();
        return Array.ConvertAll(sums, sum => everyone > 0 ? sum / everyone : 0);
    }

    /// <inheritdoc/>
    public override double Share(int node, int index) => totals[node] > 0 ? Counts(node)[index] / totals[node] : 0;

    /// <inheritdoc/>
    public override int ClassOf(int node)
    {
        ReadOnlySpan<double> row = Counts(node);
        int largest = 0;
        for (int index = 1; index < row.Length; index++)
        {
            largest = row[index] > row[largest] ? index : largest;
        }

        return totals[node] > 0 ? largest : -1;
    }

    internal override bool AreAlike(int one, int other) =>
        Enumerable.Range(0, Names.Count).All(index => Share(one, index) == Share(other, index));

    internal override ClassCounts Select(int[] nodes, int[] classes)
    {
        double[] kept = LargeArrays.Unset<double>(nodes.Length * classes.Length);
        int slot = 0;
        foreach (int node in nodes)
        {
            foreach (int index in classes)
            {
                kept[slot++] = counts[(node * width) + index];
            }
        }

        return new(kept, classes.Select(index => Names[index]))
        {
            Commutes = Commutes is var (residents, flows)
                ? new(residents.Select(nodes, classes), flows.Select(nodes))
                : null,
        };
    }

    private protected override double[] CountSizes()
    {
        double[] sizes = new double[width];
        for (int node = 0; node < NodeCount; node++)
        {
            for (int index = 0; index < sizes.Length; index++)
            {
                sizes[index] += totals[node] > 0 ? counts[(node * width) + index] / totals[node] : 0;
            }
        }

        return sizes;
    }

    // Published shares are rounded, so their sums miss by a little.
    private bool AllNear(double whole) =>
        totals.Count(total => total > 0) > 1 && totals.All(total => total == 0 || Math.Abs((total / whole) - 1) < 0.02);

    private static bool HasNegative(ReadOnlySpan<double> row)
    {
        foreach (double count in row)
        {
            if (count < 0)
            {
                return true;
            }
        }

        return false;
    }
}
