namespace Cmfpt.Solvers;

/// <summary>The exact null of fixed classes: each distinct labelling of a shuffle once, in dictionary order.</summary>
/// <param name="sampled">The shuffle.</param>
/// <param name="strata">The given labels of each of its strata.</param>
/// <param name="counts">The distinct arrangements of each.</param>
internal sealed class Enumeration(NullModel sampled, int[][] strata, int[] counts) : NullModel(sampled.Nodes)
{
    private readonly int classes = strata.Max(labels => labels.Max()) + 1;

    public int Count { get; } = counts.Aggregate(1, (product, count) => product * count);

    public NullModel Sampled => sampled;

    public override Placing Placing => sampled.Placing;

    public override int StratumCount => sampled.StratumCount;

    public override IEnumerable<AnalysisWarning> Warnings => sampled.Warnings;

    /// <summary>Null if there are more labellings than the limit.</summary>
    public static Enumeration? Of(NullModel sampled, int[][] strata, int limit)
    {
        int[] counts = new int[strata.Length];
        for (int stratum = 0; stratum < strata.Length; limit /= counts[stratum++])
        {
            if ((counts[stratum] = Multinomial(strata[stratum], limit)) == 0)
            {
                return null;
            }
        }

        return new(sampled, strata, counts);
    }

    public override void Draw<T>(int sample, SeededRandom random, Span<T> held)
    {
        for (int stratum = 0, start = 0; stratum < strata.Length; start += strata[stratum++].Length)
        {
            (sample, int rank) = Math.DivRem(sample, counts[stratum]);
            Unrank(rank, counts[stratum], strata[stratum], held.Slice(start, strata[stratum].Length));
        }
    }

    public override void Chances(int target, int[] wanted, double[] chances) =>
        sampled.Chances(target, wanted, chances);

    /// <summary>The number of distinct arrangements of some labels, or 0 if it is over the limit.</summary>
    private static int Multinomial(int[] labels, int limit)
    {
        long count = 1,
            placed = 0;
        foreach (int size in labels.CountBy(label => label).Select(kind => kind.Value).OrderDescending())
        {
            for (long k = 1; k <= size; k++)
            {
                count = count * ++placed / k;
                if (count > limit)
                {
                    return 0;
                }
            }
        }

        return (int)count;
    }

    /// <summary>Of the so many arrangements of some labels, takes the one of a given rank.</summary>
    private void Unrank<T>(long rank, long completions, int[] labels, Span<T> held)
    {
        var kinds = new (T Held, long Left)[classes];
        for (int k = 0; k < labels.Length; k++)
        {
            kinds[labels[k]] = (held[k], kinds[labels[k]].Left + 1);
        }

        for (int k = 0; k < held.Length; k++)
        {
            int label = 0;
            for (long starting; rank >= (starting = completions * kinds[label].Left / (held.Length - k)); label++)
            {
                rank -= starting;
            }

            completions = completions * kinds[label].Left-- / (held.Length - k);
            held[k] = kinds[label].Held;
        }
    }
}
