namespace Cmfpt.Solvers;

/// <summary>CHOLMOD's nested dissection, which beats minimum degree where the fill is heavy.</summary>
internal static unsafe class Dissection
{
    // With fewer operations for each node and edge, the ordering would cost more than a few factorisations save.
    private const double LeastOperations = 500;

    // A factor with less fill than this, as of a dense graph, has little to lose.
    private const double LeastFill = 5;

    // METIS draws from one generator for the whole process.
    private static readonly Lock Gate = new();

    /// <summary>The dissection if its factor is both smaller and cheaper, and else the given order.</summary>
    public static int[] Improve(SparseRows links, int[] order, SuiteSparseLibrary library)
    {
        var given = FactorSize.Of(links, order);
        double size = given.Nodes + given.Edges;
        if (library.Dissect is null || given.Operations < LeastOperations * size || given.Entries < LeastFill * size)
        {
            return order;
        }

        int[] dissected = new int[order.Length];
        lock (Gate)
        {
            fixed (
                int* starts = links.Starts,
                    columns = links.Columns,
                    found = dissected
            )
            {
                // CHOLMOD can be built without METIS.
                if (library.Dissect(links.Size, starts, columns, found) != 0)
                {
                    return order;
                }
            }
        }

        var other = FactorSize.Of(links, dissected);
        return other.Entries <= given.Entries && other.Operations < given.Operations ? dissected : order;
    }
}
