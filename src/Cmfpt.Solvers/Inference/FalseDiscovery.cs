using System.Runtime.InteropServices;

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

        // Permutation tests have few distinct p-values, and only those are sorted.
        Dictionary<long, int> places = [];
        List<int> counts = [];
        foreach (double p in q)
        {
            ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, Bits(p), out bool isKnown);
            if (!isKnown)
            {
                place = counts.Count;
                counts.Add(0);
            }

            counts[place]++;
        }

        double[] distinct = new double[counts.Count];
        foreach (var (bits, place) in places)
        {
            distinct[place] = BitConverter.Int64BitsToDouble(bits);
        }

        Adjust(distinct, [.. counts]);
        for (int test = 0; test < q.Length; test++)
        {
            q[test] = distinct[places[Bits(q[test])]];
        }

        return q;

        static long Bits(double p) => BitConverter.DoubleToInt64Bits(p);
    }

    /// <summary>Turns p-values into q-values in place, where each stands for a number of tests.</summary>
    internal static void Adjust(double[] values, int[] counts)
    {
        double[] rising = new double[values.Length];
        int[] places = new int[values.Length];
        int distinct = 0,
            tests = 0;
        for (int place = 0; place < values.Length; place++)
        {
            if (counts[place] > 0 && !double.IsNaN(values[place]))
            {
                (rising[distinct], places[distinct]) = (values[place], place);
                (distinct, tests) = (distinct + 1, tests + counts[place]);
            }
        }

        Array.Sort(rising, places, 0, distinct);
        double least = 1;
        for (int at = distinct - 1, rank = tests; at >= 0; rank -= counts[places[at--]])
        {
            values[places[at]] = least = Math.Min(least, rising[at] * tests / rank);
        }
    }
}
