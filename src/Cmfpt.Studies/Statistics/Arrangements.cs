using Cmfpt.Solvers;
using MathNet.Numerics;

namespace Cmfpt.Studies;

/// <summary>
/// The ways to deal labels anew, each within its block: all of them if they are few, and else a seeded sample.
/// </summary>
/// <param name="blocks">The labels as they were observed, block by block.</param>
/// <param name="most">The most arrangements to go through.</param>
/// <param name="seed">Of the sample.</param>
internal sealed class Arrangements(int[][] blocks, int most, ulong seed)
{
    /// <summary>The logarithm of the number of distinct arrangements.</summary>
    public double LogCount { get; } =
        blocks.Sum(block =>
            SpecialFunctions.FactorialLn(block.Length)
            - block.CountBy(label => label).Sum(same => SpecialFunctions.FactorialLn(same.Value))
        );

    public bool AreAll => LogCount < Math.Log(most + 0.5);

    /// <summary>
    /// Something of each arrangement, the observed one first. A share of these is a p-value, even if sampled.
    /// </summary>
    public T[] Select<T>(Func<int[], T> of, CancellationToken cancellation)
    {
        int[] labels = [.. blocks.SelectMany(block => block)];
        var found = new T[AreAll ? (int)Math.Round(Math.Exp(LogCount)) : most];
        var random = new SeededRandom(seed, Streams.Groups, 0);
        for (int index = 0; index < found.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            found[index] = of(labels);
            for (int block = 0, start = 0; block < blocks.Length; start += blocks[block++].Length)
            {
                Span<int> own = labels.AsSpan(start, blocks[block].Length);
                if (!AreAll)
                {
                    random.Shuffle(own);
                    continue;
                }

                // As on an odometer, the next block moves when this one has come full circle.
                Advance(own);
                if (!own.SequenceEqual(blocks[block]))
                {
                    break;
                }
            }
        }

        return found;
    }

    /// <summary>To the next order as in a dictionary, and from the last to the first.</summary>
    private static void Advance(Span<int> labels)
    {
        int tail = labels.Length - 1;
        while (tail > 0 && labels[tail - 1] >= labels[tail])
        {
            tail--;
        }

        labels[tail..].Reverse();
        if (tail > 0)
        {
            int larger = tail + labels[tail..].IndexOfAnyExceptInRange(int.MinValue, labels[tail - 1]);
            (labels[tail - 1], labels[larger]) = (labels[larger], labels[tail - 1]);
        }
    }
}
