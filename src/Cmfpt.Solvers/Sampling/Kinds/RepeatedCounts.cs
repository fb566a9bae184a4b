namespace Cmfpt.Solvers;

/// <summary>
/// Small areas often have the same counts: on Europe's grid of square kilometres, 10,000 rows serve four fifths of
/// the cells. If one node stands for all those, the rows that a shuffle reads at random stay in the cache.
/// </summary>
internal static class RepeatedCounts
{
    private const int MostBits = 18;

    /// <summary>For each node, an earlier one with the same counts, or itself. A few repeats are missed.</summary>
    public static int[] StandIns(ClassCounts counts)
    {
        int bits = Math.Min(MostBits, int.Log2(counts.NodeCount) + 2);
        int[] standIns = LargeArrays.Unset<int>(counts.NodeCount),
            firstWithHash = LargeArrays.Filled(1 << bits, -1);
        for (int node = 0; node < standIns.Length; node++)
        {
            ReadOnlySpan<double> row = counts.Counts(node);
            ulong hash = 0;
            foreach (double count in row)
            {
                hash = ulong.RotateLeft(hash ^ BitConverter.DoubleToUInt64Bits(count), 29) * 0x9E3779B97F4A7C15;
            }

            ref int first = ref firstWithHash[hash >> (64 - bits)];
            first = first < 0 ? node : first;
            standIns[node] = row.SequenceEqual(counts.Counts(first)) ? first : node;
        }

        return standIns;
    }
}
