namespace Cmfpt.Solvers;

/// <summary>Benjamini and Hochberg's control of the false discovery rate.</summary>
public static class FalseDiscovery
{
    /// <summary>
    /// The q-value of each p-value: of those with q ≤ 0.05, at most a twentieth are expected to be chance. NaN is no test.
    /// </summary>
    public static double[] Adjust(IEnumerable<double> pValues)
    {
        double[] q = [.. pValues];
        int[] rising = [.. Enumerable.Range(0, q.Length).Where(k => !double.IsNaN(q[k]))];
        Array.Sort(Array.ConvertAll(rising, k => q[k]), rising);
        double least = 1;
        for (int rank = rising.Length; rank > 0; rank--)
        {
            q[rising[rank - 1]] = least = Math.Min(least, q[rising[rank - 1]] * rising.Length / rank);
        }

        return q;
    }
}
