namespace Cmfpt.Solvers;

/// <summary>
/// Cuts ordered brackets, such as those of income, anew at their own quantiles. Bracket b holds the stretch from F_b−1
/// to F_b of the whole population, and quantile q that from (q − 1) / Q to q / Q. Every node gives q the part of its
/// count in b that the two stretches share.
/// </summary>
/// <example>Of brackets with 25% and 75% of everyone, the lower half is the first and a third of the second.</example>
public static class QuantileCut
{
    /// <summary>Classes that each hold as many of all the people. Each node keeps its total.</summary>
    /// <param name="brackets">The counts, with the classes in their order.</param>
    /// <param name="names">A name for each quantile, in the same order.</param>
    /// <exception cref="InvalidInputException">There are no names, or two are the same.</exception>
    public static ClassCounts Of(ClassCounts brackets, IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(brackets);
        ArgumentNullException.ThrowIfNull(names);
        int count = names.Count;
        double[] cut = new double[checked(brackets.NodeCount * count)];
        double start = 0;
        foreach ((int bracket, double share) in brackets.OverallShares().Index())
        {
            // In units of one quantile.
            double end = start + (share * count);
            for (int quantile = (int)start; start < end && quantile < Math.Min(end, count); quantile++)
            {
                double part = (Math.Min(end, quantile + 1) - Math.Max(start, quantile)) / (end - start);
                for (int node = 0; node < brackets.NodeCount; node++)
                {
                    cut[(node * count) + quantile] += part * brackets.Counts(node)[bracket];
                }
            }

            start = end;
        }

        return ClassCounts.FromRows(cut, names);
    }
}
