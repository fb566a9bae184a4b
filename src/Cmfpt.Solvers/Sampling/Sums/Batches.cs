using System.Numerics;

namespace Cmfpt.Solvers;

/// <summary>
/// One target's samples, cut into a bounded number of runs. Every sample is in one, so together they show how the means
/// go with their controls and with each other, however rare the samples that rule them. Immutable.
/// </summary>
/// <param name="Most">The number of batches to keep to, near enough.</param>
/// <param name="Sizes">The samples in each.</param>
/// <param name="Sums">For each: Σa and Σb of every slot, and then the sum of every control less its mean.</param>
internal sealed record Batches(int Most, int[] Sizes, double[][] Sums)
{
    /// <summary>Fewer where each takes much memory.</summary>
    public static int MostFor(int classes, int slots) => Math.Clamp((1 << 20) / (classes * slots), 2, 128);

    /// <summary>The samples to a batch, a power of two.</summary>
    public static int SizeFor(long samples, int most) =>
        (int)BitOperations.RoundUpToPowerOf2((ulong)((samples + most - 1) / most));

    /// <summary>Controls that either lacks, as format 1 does, are lost to both.</summary>
    public Batches Then(Batches later)
    {
        int[] sizes = [.. Sizes, .. later.Sizes];
        double[][] sums = [.. Sums, .. later.Sums];
        int limit = SizeFor(sizes.Sum(), Most),
            width = sums.Length == 0 ? 0 : Math.Min(sums[0].Length, sums[^1].Length),
            count = 0;
        for (int k = 0; k < sizes.Length; k++)
        {
            if (count == 0 || sizes[count - 1] + sizes[k] > limit)
            {
                (sizes[count], sums[count]) = (sizes[k], sums[k].Length == width ? sums[k] : sums[k][..width]);
                count++;
                continue;
            }

            double[] joined = [.. sums[count - 1]];
            for (int at = 0; at < width; at++)
            {
                joined[at] += sums[k][at];
            }

            (sizes[count - 1], sums[count - 1]) = (sizes[count - 1] + sizes[k], joined);
        }

        return new(Most, sizes[..count], sums[..count]);
    }
}
