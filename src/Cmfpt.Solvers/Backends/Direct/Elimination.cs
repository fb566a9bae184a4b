using CSparse;
using CSparse.Double;
using CSparse.Ordering;
using static Cmfpt.Solvers.DisjointSets;

namespace Cmfpt.Solvers;

/// <summary>
/// A fill-reducing order of the whole graph and the size of its factor, found in near-linear time and memory without
/// building that factor. Steps are numbered in postorder of the elimination tree.
/// </summary>
internal sealed class Elimination
{
    public Elimination(WalkMatrix matrix, CancellationToken cancellation)
        : this(LinksOf(matrix), links => MinimumDegree(links, cancellation)) { }

    /// <param name="links">A symmetric pattern.</param>
    /// <param name="orderOf">Gives an order of its rows.</param>
    public Elimination(SparseRows links, Func<SparseRows, int[]> orderOf)
    {
        int[] order = orderOf(links);
        Order = Array.ConvertAll(Postorder(Tree(links, order)), step => order[step]);
        Parent = Tree(links, Order);
        ColumnCounts = CountColumns(links, Order, Parent);
        foreach (int count in ColumnCounts)
        {
            FactorEntries += count;
            Operations += count * (count - 1.0) / 2;
        }
    }

    /// <summary>The matrix row eliminated at each step.</summary>
    public int[] Order { get; }

    /// <summary>The first later step that each step changes, or −1.</summary>
    public int[] Parent { get; }

    /// <summary>The entries in each step's column of the factor, the diagonal included.</summary>
    public int[] ColumnCounts { get; }

    /// <summary>The entries of one triangular factor.</summary>
    public long FactorEntries { get; }

    /// <summary>The multiply-adds that one triangular factor takes.</summary>
    public double Operations { get; }

    /// <summary>The edges with their directions ignored.</summary>
    public static SparseRows LinksOf(WalkMatrix matrix) =>
        matrix.IsSymmetric ? matrix.Weights : matrix.Weights.PlusTranspose();

    /// <summary>The library's ordering cannot be interrupted, so it is left to finish on its own if need be.</summary>
    private static int[] MinimumDegree(SparseRows links, CancellationToken cancellation) =>
        links.Size < 10_000
            ? MinimumDegree(links)
            : Task.Run(() => MinimumDegree(links), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();

    private static int[] MinimumDegree(SparseRows links)
    {
        if (links.Size < 3 || links.EntryCount == 0)
        {
            return [.. Enumerable.Range(0, links.Size)];
        }

        var pattern = new SparseMatrix(links.Size, links.Size, links.Values, links.Columns, links.Starts);
        return AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA)[..links.Size];
    }

    /// <summary>Liu's elimination tree: each step adopts the current roots above its earlier neighbours.</summary>
    private static int[] Tree(SparseRows links, int[] order)
    {
        int[] stepOf = SparseRows.Positions(order, links.Size),
            parent = new int[links.Size];
        int[] joined = [.. Enumerable.Range(0, links.Size)];
        for (int step = 0; step < order.Length; step++)
        {
            parent[step] = -1;
            foreach (int neighbour in links.ColumnsOf(order[step]))
            {
                if (stepOf[neighbour] < step && Root(joined, stepOf[neighbour]) is int root && root != step)
                {
                    parent[root] = joined[root] = step;
                }
            }
        }

        return parent;
    }

    /// <summary>Gives each subtree a run of positions that ends in its root, keeping siblings in their order.</summary>
    private static int[] Postorder(int[] parent)
    {
        int[] size = new int[parent.Length],
            end = new int[parent.Length],
            order = new int[parent.Length];
        for (int step = 0; step < parent.Length; step++)
        {
            size[step]++;
            if (parent[step] >= 0)
            {
                size[parent[step]] += size[step];
            }
        }

        int forestEnd = parent.Length;
        for (int step = parent.Length - 1; step >= 0; step--)
        {
            ref int free = ref parent[step] < 0 ? ref forestEnd : ref end[parent[step]];
            end[step] = free - 1;
            order[end[step]] = step;
            free -= size[step];
        }

        return order;
    }

    /// <summary>
    /// Row i of the factor is the union of the tree paths from its earlier neighbours up to i. Marking +1 at each of
    /// those, −1 where consecutive paths meet and −1 above i makes a column's count the sum of the marks beneath it
    /// (Gilbert, Ng and Peyton).
    /// </summary>
    private static int[] CountColumns(SparseRows links, int[] order, int[] parent)
    {
        int[] stepOf = SparseRows.Positions(order, links.Size),
            counts = new int[links.Size],
            latest = new int[links.Size];
        int[] joined = [.. Enumerable.Range(0, links.Size)];
        Array.Fill(latest, -1);
        for (int step = 0; step < order.Length; step++)
        {
            Mark(step, step);
            foreach (int neighbour in links.ColumnsOf(order[step]))
            {
                if (stepOf[neighbour] > step)
                {
                    Mark(stepOf[neighbour], step);
                }
            }

            if (parent[step] >= 0)
            {
                joined[step] = parent[step];
                counts[parent[step]] += counts[step] - 1;
            }
        }

        return counts;

        void Mark(int row, int step)
        {
            counts[step]++;
            if (latest[row] >= 0)
            {
                counts[Root(joined, latest[row])]--;
            }

            latest[row] = step;
        }
    }
}
