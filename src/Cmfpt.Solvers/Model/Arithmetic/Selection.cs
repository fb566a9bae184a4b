namespace Cmfpt.Solvers;

/// <summary>Order statistics in linear time (Hoare's FIND).</summary>
internal static class Selection
{
    /// <summary>The value that sorting would put at an index. The values are reordered, and none may be NaN.</summary>
    public static double At(Span<double> values, int index)
    {
        // Pivots that keep failing leave the rest to a sort, so that no order of the values takes quadratic time.
        for (int tries = 64; values.Length > 1 && tries > 0; tries--)
        {
            double pivot = values[index];
            int below = Partition(values, pivot),
                upTo = index < below ? below : below + Partition(values[below..], Math.BitIncrement(pivot));
            if (index >= below && index < upTo)
            {
                return pivot;
            }

            values = index < below ? values[..below] : values[upTo..];
            index -= index < below ? 0 : upTo;
        }

        values.Sort();
        return values[index];
    }

    /// <summary>Moves the values under a bound to the front, without a branch to mispredict, and counts them.</summary>
    private static int Partition(Span<double> values, double bound)
    {
        int under = 0;
        for (int at = 0; at < values.Length; at++)
        {
            double value = values[at];
            (values[at], values[under]) = (values[under], value);
            under += value < bound ? 1 : 0;
        }

        return under;
    }
}
