using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>The sums of one pair's estimator over the samples of a batch that have a finite a.</summary>
internal readonly record struct BatchSum(double A, double B, double Count);

/// <summary>
/// A series cut into a bounded number of runs of samples. Every sample is in one, so together they show how the errors
/// of different pairs go together, however rare the samples that rule them. Immutable.
/// </summary>
/// <param name="Sizes">The samples in each.</param>
/// <param name="Sums">Their sums, as [batch][source][target].</param>
internal sealed record Batches(int[] Sizes, BatchSum[][] Sums)
{
    public static Batches None { get; } = new([], []);

    /// <summary>The samples to a batch, a power of two, where there are so many samples and pairs.</summary>
    public static int SizeFor(long samples, int pairs)
    {
        int most = Math.Clamp((1 << 20) / pairs, 2, 128);
        return (int)BitOperations.RoundUpToPowerOf2((ulong)((samples + most - 1) / most));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Batches Then(Batches later)
    {
        int[] sizes = [.. Sizes, .. later.Sizes];
        BatchSum[][] sums = [.. Sums, .. later.Sums];
        int limit = sizes.Length == 0 ? 0 : SizeFor(sizes.Sum(), sums[0].Length),
            count = 0;
        for (int k = 0; k < sizes.Length; k++)
        {
            if (count == 0 || sizes[count - 1] + sizes[k] > limit)
            {
                (sizes[count], sums[count]) = (sizes[k], sums[k]);
                count++;
                continue;
            }

            BatchSum[] joined = [.. sums[count - 1]];
            for (int pair = 0; pair < joined.Length; pair++)
            {
                var (left, right) = (joined[pair], sums[k][pair]);
                joined[pair] = new(left.A + right.A, left.B + right.B, left.Count + right.Count);
            }

            (sizes[count - 1], sums[count - 1]) = (sizes[count - 1] + sizes[k], joined);
        }

        return new(sizes[..count], sums[..count]);
    }
}
